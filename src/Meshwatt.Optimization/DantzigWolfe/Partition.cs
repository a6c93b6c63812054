using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>A flat model's columns and rows in groups, of which the first is the hub and the others are districts, and the rows that join groups.</summary>
internal sealed class Partition
{
    private const int None = -1;

    private readonly int[] parent;
    private readonly int[] label;

    private Partition(Problem problem)
    {
        (Problem, Flat) = (problem, FlatModel.Of(problem, problem.Blocks));
        parent = [.. Enumerable.Range(0, Flat.Model.Columns.Count)];
        label = [.. parent.Select(_ => None)];
    }

    public Problem Problem { get; }

    public FlatModel Flat { get; }

    public List<int>[] Columns { get; private set; } = [];

    public List<Row>[] Rows { get; private set; } = [];

    public List<Complementarity>[] Complementarities { get; private set; } = [];

    /// <summary>The rules that may hold a group's columns, each with its block.</summary>
    public List<(BlockMap Part, LazyConstraint Rule)>[] LazyConstraints { get; private set; } = [];

    public List<Row> CouplingRows { get; } = [];

    /// <summary>Spreads the anchors' groups along the rows. Null where a choice would span two groups.</summary>
    public static Partition? Of(Problem problem, IReadOnlyList<PartitionSeed> seeds)
    {
        var partition = new Partition(problem);
        return partition.Spread(seeds) ? partition : null;
    }

    public int SubsystemOf(int column) => Math.Max(0, label[Find(column)]);

    private bool Spread(IReadOnlyList<PartitionSeed> seeds)
    {
        var maps = Flat.Parts.ToDictionary(part => part.Block, part => part.Map);
        foreach (var (subsystem, block, value) in seeds)
        {
            foreach (var column in value.Terms.SelectMany(term => term.Columns).Where(column => column >= 0))
            {
                label[maps[block][column]] = subsystem;
            }
        }

        var decisions = Flat
            .Complementarities.Select(pair => new[] { pair.First, pair.Second })
            .Concat(Flat.Indicators.Select(indicator => new[] { indicator.Amount, indicator.Binary }))
            .Concat(Flat.Thresholds.Select(threshold => new[] { threshold.Above, threshold.Below }));
        if (!decisions.All(Unite))
        {
            return false;
        }

        // The blocks' rows come first, since they are what ties a size to its place.
        var rows = Flat.Model.Rows.Skip(Problem.Shared.Rows.Count).Concat(Problem.Shared.Rows).ToLookup(row => Unite(row.Columns));
        CouplingRows.AddRange(rows[false]);
        var count = seeds.Max(anchor => anchor.Subsystem) + 1;
        List<T>[] Grouped<T>(IEnumerable<T> items, Func<T, int> subsystem) =>
            items.ToLookup(subsystem) is var subsystems ? [.. Enumerable.Range(0, count).Select(each => subsystems[each].ToList())] : [];
        Columns = Grouped(Enumerable.Range(0, parent.Length), SubsystemOf);
        Rows = Grouped(rows[true], row => row.Columns.Length > 0 ? SubsystemOf(row.Columns[0]) : 0);
        Complementarities = Grouped(Flat.Complementarities, pair => SubsystemOf(pair.First));
        var lazyConstraints = Flat
            .Parts.SelectMany(part => part.Block.LazyConstraints.Select(lazy => (Rule: (part, lazy), Groups: SubsystemsOf(part, lazy))))
            .ToList();
        LazyConstraints =
        [
            .. Enumerable
                .Range(0, count)
                .Select(subsystem =>
                    lazyConstraints
                        .Where(each => each.Groups.Count == 0 || each.Groups.Contains(subsystem))
                        .Select(each => each.Rule)
                        .ToList()
                ),
        ];
        return lazyConstraints.TrueForAll(each => each.Groups.Count <= 1);
    }

    /// <summary>The rows with which a rule answers a point far outside show whose columns it holds.</summary>
    private HashSet<int> SubsystemsOf(BlockMap part, LazyConstraint lazy)
    {
        var (rows, far) = (new List<Row>(), new double[part.Map.Length]);
        Array.Fill(far, 1e9);
        foreach (var copy in part.Block.Copies)
        {
            far[copy.Local] = 0;
        }

        lazy.Separate(new(part.Block, far, new double[Flat.SharedCount]), 1, rows);
        return [.. rows.SelectMany(row => row.Columns).Select(column => SubsystemOf(part.Map[column]))];
    }

    /// <summary>Puts columns into one group, unless they are in two already.</summary>
    private bool Unite(int[] columns)
    {
        var subsystem = None;
        foreach (var own in columns.Select(column => label[Find(column)]).Where(own => own != None))
        {
            if (subsystem != None && own != subsystem)
            {
                return false;
            }

            subsystem = own;
        }

        foreach (var column in columns)
        {
            var root = Find(columns[0]);
            (parent[Find(column)], label[root]) = (root, subsystem);
        }

        return true;
    }

    private int Find(int column)
    {
        while (parent[column] != column)
        {
            column = parent[column] = parent[parent[column]];
        }

        return column;
    }
}
