using Meshwatt.Optimization.Exact;

namespace Meshwatt.Optimization.Districts;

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

    public List<EitherOr>[] Pairs { get; private set; } = [];

    /// <summary>The rules that may hold a group's columns, each with its block.</summary>
    public List<(Part Part, Rule Rule)>[] Rules { get; private set; } = [];

    public List<Row> Joints { get; } = [];

    /// <summary>Spreads the anchors' groups along the rows. Null where a choice would span two groups.</summary>
    public static Partition? Of(Problem problem, IReadOnlyList<Anchor> anchors)
    {
        var partition = new Partition(problem);
        return partition.Spread(anchors) ? partition : null;
    }

    public int GroupOf(int column) => Math.Max(0, label[Find(column)]);

    private bool Spread(IReadOnlyList<Anchor> anchors)
    {
        var maps = Flat.Parts.ToDictionary(part => part.Block, part => part.Map);
        foreach (var (group, block, value) in anchors)
        {
            foreach (var column in value.Terms.SelectMany(term => term.Columns).Where(column => column >= 0))
            {
                label[maps[block][column]] = group;
            }
        }

        var choices = Flat
            .Pairs.Select(pair => new[] { pair.First, pair.Second })
            .Concat(Flat.Purchases.Select(purchase => new[] { purchase.Amount, purchase.Switch }))
            .Concat(Flat.Thresholds.Select(threshold => new[] { threshold.Above, threshold.Below }));
        if (!choices.All(Unite))
        {
            return false;
        }

        // The blocks' rows come first, since they are what ties a size to its place.
        var rows = Flat.Model.Rows.Skip(Problem.Shared.Rows.Count).Concat(Problem.Shared.Rows).ToLookup(row => Unite(row.Columns));
        Joints.AddRange(rows[false]);
        var count = anchors.Max(anchor => anchor.Group) + 1;
        List<T>[] Grouped<T>(IEnumerable<T> items, Func<T, int> group) =>
            items.ToLookup(group) is var groups ? [.. Enumerable.Range(0, count).Select(each => groups[each].ToList())] : [];
        Columns = Grouped(Enumerable.Range(0, parent.Length), GroupOf);
        Rows = Grouped(rows[true], row => row.Columns.Length > 0 ? GroupOf(row.Columns[0]) : 0);
        Pairs = Grouped(Flat.Pairs, pair => GroupOf(pair.First));
        var rules = Flat
            .Parts.SelectMany(part => part.Block.Rules.Select(rule => (Rule: (part, rule), Groups: GroupsOf(part, rule))))
            .ToList();
        Rules =
        [
            .. Enumerable
                .Range(0, count)
                .Select(group =>
                    rules.Where(each => each.Groups.Count == 0 || each.Groups.Contains(group)).Select(each => each.Rule).ToList()
                ),
        ];
        return rules.TrueForAll(each => each.Groups.Count <= 1);
    }

    /// <summary>The rows with which a rule answers a point far outside show whose columns it holds.</summary>
    private HashSet<int> GroupsOf(Part part, Rule rule)
    {
        var (rows, far) = (new List<Row>(), new double[part.Map.Length]);
        Array.Fill(far, 1e9);
        foreach (var copy in part.Block.Copies)
        {
            far[copy.Local] = 0;
        }

        rule.Separate(new(part.Block, far, new double[Flat.SharedCount]), 1, rows);
        return [.. rows.SelectMany(row => row.Columns).Select(column => GroupOf(part.Map[column]))];
    }

    /// <summary>Puts columns into one group, unless they are in two already.</summary>
    private bool Unite(int[] columns)
    {
        var group = None;
        foreach (var own in columns.Select(column => label[Find(column)]).Where(own => own != None))
        {
            if (group != None && own != group)
            {
                return false;
            }

            group = own;
        }

        foreach (var column in columns)
        {
            var root = Find(columns[0]);
            (parent[Find(column)], label[root]) = (root, group);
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
