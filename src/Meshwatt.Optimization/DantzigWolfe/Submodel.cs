using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>
/// Some subsystems of a partition as a flat model of their own. It is that model's one lazy constraint, and stands for all of theirs.
/// </summary>
internal sealed class Submodel : LazyConstraint
{
    private readonly Partition partition;

    /// <summary>For each of the full model's columns that it has, its own.</summary>
    private readonly Dictionary<int, int> local;
    private readonly List<LazyBlock> lazyBlocks;

    public Submodel(Partition partition, params int[] subsystems)
    {
        this.partition = partition;
        var full = partition.Flat;
        Columns = [.. subsystems.SelectMany(subsystem => partition.Columns[subsystem])];
        local = Columns.Index().ToDictionary(each => each.Item, each => each.Index);
        var lazyByBlock = subsystems
            .SelectMany(subsystem => partition.LazyConstraints[subsystem])
            .Distinct()
            .GroupBy(each => each.Part, each => each.Constraint);
        lazyBlocks = [.. lazyByBlock.Select(block => new LazyBlock(block.Key, [.. block], ColumnsIn(block.Key)))];
        var model = new LinearModel
        {
            Columns = [.. Columns.Select(column => full.Model.Columns[column])],
            Rows = [.. subsystems.SelectMany(subsystem => partition.Rows[subsystem]).Select(row => Within(row, null))],
        };
        var own = new Block(partition.Problem, "", 1, 0);
        own.Require(this);
        foreach (var pair in subsystems.SelectMany(subsystem => partition.Complementarities[subsystem]))
        {
            own.RequireComplementary(pair.Label.Group, Linear.Of([local[pair.First]]), Linear.Of([local[pair.Second]]));
        }

        var indicators = full
            .Indicators.Where(each => local.ContainsKey(each.Amount))
            .Select(each => new IndicatorConstraint(local[each.Amount], local[each.Binary]))
            .ToList();
        BigM.Write(model, indicators, []);
        Flat = new(model, [new(own, [.. Enumerable.Range(0, Columns.Length)])], indicators, [.. Locals(full.Capacities)])
        {
            IntegerTotals = Locals(full.IntegerTotals).ToHashSet(),
            ScaleOf = column => full.ScaleOf(Columns[column]),
            Thresholds = [.. full.Thresholds.Where(each => local.ContainsKey(each.Above)).Select(Local)],
        };
    }

    /// <summary>For each of its columns, the column of the full model.</summary>
    public int[] Columns { get; }

    public FlatModel Flat { get; }

    /// <summary>A row of the full model in its own columns. The others are fixed at <paramref name="values"/>, or else at 0.</summary>
    public Row Within(Row row, double[]? values)
    {
        var (terms, outside) = (new List<(int, double)>(row.Columns.Length), 0.0);
        for (var i = 0; i < row.Columns.Length; i++)
        {
            if (local.TryGetValue(row.Columns[i], out var own))
            {
                terms.Add((own, row.Factors[i]));
            }
            else
            {
                outside += row.Factors[i] * (values?[row.Columns[i]] ?? 0);
            }
        }

        return Row.Of(row.Label, terms, row.Lower - outside, row.Upper - outside);
    }

    public double[] Gather(double[] values) => Array.ConvertAll(Columns, column => values[column]);

    public void Scatter(double[] own, double[] values)
    {
        for (var i = 0; i < Columns.Length; i++)
        {
            values[Columns[i]] = own[i];
        }
    }

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        var (found, shared) = (new List<Row>(), new double[partition.Flat.SharedCount]);
        foreach (var (part, constraints, columns) in lazyBlocks)
        {
            var values = new double[part.Map.Length];
            Array.ForEach(columns, column => values[column.InBlock] = point.Values[column.Local]);
            found.Clear();
            Array.ForEach(constraints, lazy => lazy.Separate(new(part.Block, values, shared), accuracy, found));
            var inside = found.Select(row => row.Mapped(part.Map)).Where(row => Array.TrueForAll(row.Columns, local.ContainsKey));
            rows.AddRange(inside.Select(row => Within(row, null)));
        }
    }

    private (int InBlock, int Local)[] ColumnsIn(BlockMap part) =>
        [.. part.Map.Index().Where(each => local.ContainsKey(each.Item)).Select(each => (each.Index, local[each.Item]))];

    private IEnumerable<int> Locals(IEnumerable<int> columns) => columns.Where(local.ContainsKey).Select(column => local[column]);

    private Threshold Local(Threshold threshold) =>
        new(threshold.Excess, local[threshold.Above], local[threshold.Below], local[threshold.IsAbove], local[threshold.IsBelow]);

    /// <summary>A block's lazy constraints, and those of its columns that are in the submodel.</summary>
    private sealed record LazyBlock(BlockMap Part, LazyConstraint[] Constraints, (int InBlock, int Local)[] Columns);
}
