using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>A flat model's columns and rows by subsystem, and the rows that couple subsystems. Subsystem 0 stays in the master.</summary>
internal sealed class Partition
{
    private const int None = -1;

    /// <summary>Columns that must be in one subsystem.</summary>
    private readonly DisjointSets connected;

    /// <summary>For the column that stands for each set, its subsystem.</summary>
    private readonly int[] subsystems;

    private Partition(Problem problem)
    {
        (Problem, Flat) = (problem, FlatModel.Of(problem, problem.Blocks));
        connected = new(Flat.Model.Columns.Count);
        subsystems = [.. Enumerable.Repeat(None, Flat.Model.Columns.Count)];
    }

    public Problem Problem { get; }

    public FlatModel Flat { get; }

    public List<int>[] Columns { get; private set; } = [];

    public List<Row>[] Rows { get; private set; } = [];

    public List<Complementarity>[] Complementarities { get; private set; } = [];

    /// <summary>The lazy constraints that may hold a subsystem's columns, each with its block.</summary>
    public List<(BlockMap Part, LazyConstraint Constraint)>[] LazyConstraints { get; private set; } = [];

    public List<Row> CouplingRows { get; } = [];

    /// <summary>Spreads the seeds' subsystems along the rows. Null where a disjunction or a lazy constraint would span two.</summary>
    public static Partition? Of(Problem problem, IReadOnlyList<PartitionSeed> seeds)
    {
        var partition = new Partition(problem);
        return partition.Spread(seeds) ? partition : null;
    }

    private int SubsystemOf(int column) => Math.Max(0, subsystems[connected.Find(column)]);

    private bool Spread(IReadOnlyList<PartitionSeed> seeds)
    {
        var maps = Flat.Parts.ToDictionary(part => part.Block, part => part.Map);
        foreach (var (subsystem, block, value) in seeds)
        {
            foreach (var column in value.OwnColumns)
            {
                subsystems[maps[block][column]] = subsystem;
            }
        }

        var disjunctions = Flat
            .Complementarities.Select(pair => new[] { pair.First, pair.Second })
            .Concat(Flat.Indicators.Select(indicator => new[] { indicator.Amount, indicator.Binary }))
            .Concat(Flat.Thresholds.Select(threshold => new[] { threshold.Above, threshold.Below }));
        if (!disjunctions.All(TryUnite))
        {
            return false;
        }

        // The blocks' rows come first, since they are what ties a capacity to its subsystem.
        var ownRows = new List<Row>();
        foreach (var row in Flat.Model.Rows.Skip(Problem.Shared.Rows.Count).Concat(Problem.Shared.Rows))
        {
            (TryUnite(row.Columns) ? ownRows : CouplingRows).Add(row);
        }

        var all = Enumerable.Range(0, seeds.Max(seed => seed.Subsystem) + 1).ToList();
        List<T>[] Grouped<T>(IEnumerable<T> items, Func<T, int> subsystemOf)
        {
            var groups = items.ToLookup(subsystemOf);
            return [.. all.Select(subsystem => groups[subsystem].ToList())];
        }

        Columns = Grouped(Enumerable.Range(0, subsystems.Length), SubsystemOf);
        Rows = Grouped(ownRows, row => row.Columns.Length > 0 ? SubsystemOf(row.Columns[0]) : 0);
        Complementarities = Grouped(Flat.Complementarities, pair => SubsystemOf(pair.First));
        var placed = Flat
            .Parts.SelectMany(part => part.Block.LazyConstraints, (part, lazy) => (Lazy: (part, lazy), In: SubsystemsOf(part, lazy)))
            .ToList();
        List<(BlockMap, LazyConstraint)> LazyIn(int subsystem) =>
            [.. placed.Where(each => each.In.Count == 0 || each.In.Contains(subsystem)).Select(each => each.Lazy)];
        LazyConstraints = [.. all.Select(LazyIn)];
        return placed.TrueForAll(each => each.In.Count <= 1);
    }

    /// <summary>The rows with which a lazy constraint cuts off a point far outside show whose columns it holds.</summary>
    private HashSet<int> SubsystemsOf(BlockMap part, LazyConstraint lazy)
    {
        var (rows, far) = (new List<Row>(), new double[part.Map.Length]);
        Array.Fill(far, DantzigWolfeTuning.FarOutside);
        foreach (var copy in part.Block.Copies)
        {
            far[copy.Local] = 0;
        }

        lazy.Separate(new(part.Block, far, new double[Flat.SharedCount]), 1, rows);
        return [.. rows.SelectMany(row => row.Columns).Select(column => SubsystemOf(part.Map[column]))];
    }

    /// <summary>Puts columns into one subsystem, unless they are in two already.</summary>
    private bool TryUnite(int[] columns)
    {
        var subsystem = None;
        foreach (var own in columns.Select(column => subsystems[connected.Find(column)]).Where(own => own != None))
        {
            if (subsystem != None && own != subsystem)
            {
                return false;
            }

            subsystem = own;
        }

        if (columns.Length > 0)
        {
            connected.Unite(columns);
            subsystems[connected.Find(columns[0])] = subsystem;
        }

        return true;
    }
}
