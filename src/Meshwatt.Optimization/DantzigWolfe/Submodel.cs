using Meshwatt.Optimization.Mip;
using Meshwatt.Optimization.Spatial;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>Some subsystems of a partition as a problem of their own, which keeps their blocks.</summary>
internal sealed class Submodel
{
    private readonly Partition partition;
    private readonly Func<int, double> costOf;

    /// <summary>The values of the columns that it does not have.</summary>
    private readonly double[] outside;

    /// <summary>By the partition's numbers, its own shared columns, and the columns of the block that is being written.</summary>
    private readonly Dictionary<int, int> shared = [];
    private readonly Dictionary<int, int> own = [];

    /// <summary>How many columns each of its blocks has before the copies.</summary>
    private readonly List<int> ownCounts = [];

    /// <param name="partition">The whole.</param>
    /// <param name="subsystems">What it has of that.</param>
    /// <param name="costOf">The cost of each column, by its number in the partition.</param>
    /// <param name="others">
    /// Values at which all other columns are fixed. With them it has the coupling constraints, and without them not.
    /// </param>
    public Submodel(Partition partition, IReadOnlyList<Subsystem> subsystems, Func<int, double> costOf, double[]? others = null)
    {
        (this.partition, this.costOf, outside) = (partition, costOf, others ?? partition.Constants);
        Columns = [.. subsystems.SelectMany(subsystem => subsystem.Columns).Order()];
        var coupling = (others is null ? [] : partition.CouplingRows).ToLookup(row => row.Block);
        SharedRows = [.. subsystems.SelectMany(subsystem => subsystem.SharedRows), .. coupling[null].Select(row => row.Index)];
        WriteShared();
        foreach (var index in Enumerable.Range(0, partition.Numbers.Length))
        {
            WriteBlock(index, [.. subsystems.Select(subsystem => subsystem.Blocks[index])], coupling[index]);
        }
    }

    public Problem Problem { get; } = new();

    /// <summary>The partition's number of each of its columns, in the order of its flat model.</summary>
    public int[] Columns { get; }

    /// <summary>The whole problem's number of each of its shared rows.</summary>
    public int[] SharedRows { get; }

    /// <summary>Solves it by the method that suits its size.</summary>
    public Outcome Solve(SolveOptions options) =>
        Problem.Blocks.Count <= 1 || Problem.RowCount <= DantzigWolfeTuning.MostMonolithicRows
            ? MonolithicSolver.Solve(Problem, options)
            : SpatialBranching.Solve(Problem, options, null);

    /// <summary>A solution's value for each of its <see cref="Columns"/>.</summary>
    public double[] ValuesIn(Solution solution) =>
        [.. solution.Shared, .. solution.Points.Zip(ownCounts, (point, count) => point.Values[..count]).SelectMany(values => values)];

    private void WriteShared()
    {
        var whole = partition.Problem;
        foreach (var number in Columns.TakeWhile(number => number < partition.SharedCount))
        {
            var (column, detail) = (whole.Shared.Columns[number], whole.Details[number]);
            if (detail.Role == SharedRole.IntegerTotal)
            {
                // Its terms make it whole, and keep it within its bounds. Without those, its row never has a price.
                (column, detail) = (new(column.Label, double.NegativeInfinity, double.PositiveInfinity), new(SharedRole.Auxiliary, 1));
            }

            shared[number] = Problem.ColumnOf(Problem.Variable(column.Label.Group, detail, column.Lower, column.Upper, column.IsInteger));
            Problem.Shared.AddCost(shared[number], costOf(number));
        }

        Problem.Shared.Rows.AddRange(SharedRows.Select(index => Within(whole.Shared.Rows[index], null, null)));
        Problem.TakeStructureOf(whole, shared, SharedRows.Index().ToDictionary(row => row.Item, row => row.Index));
    }

    private void WriteBlock(int index, List<BlockPart> parts, IEnumerable<CouplingRow> coupling)
    {
        var (whole, numbers) = (partition.Problem.Blocks[index], partition.Numbers[index]);
        if (!coupling.Any() && parts.TrueForAll(part => part.Columns.Count + part.Rows.Count + part.LazyConstraints.Count == 0))
        {
            return;
        }

        var block = Problem.AddBlock(whole.Name, whole.Steps, whole.FirstStep);
        own.Clear();
        foreach (var local in parts.SelectMany(part => part.Columns).Order())
        {
            own[numbers[local]] = block.Model.Add(whole.Model.Columns[local] with { Cost = costOf(numbers[local]) });
        }

        ownCounts.Add(own.Count);
        int Own(int local) => own[numbers[local]];
        int NumberOf(int column) => column < 0 ? ~column : numbers[column];
        Linear Rewritten(Linear expression) => expression.Rewritten(column => Find(NumberOf(column)), column => outside[NumberOf(column)]);
        foreach (var part in parts)
        {
            part.Rows.ForEach(row => block.Add(Within(row, numbers, block)));
            part.LazyConstraints.ForEach(lazy => lazy.RequireIn(block, Rewritten));
            part.Complementarities.ForEach(pair => block.Complementarities.Add(new(pair.Label, Own(pair.First), Own(pair.Second))));
            part.NetFlows.ForEach(flow =>
                block.NetFlows.Add(new(Own(flow.Inflow), Own(flow.Outflow), Within(flow.Surplus, numbers, block)))
            );
        }

        foreach (var row in coupling)
        {
            block.Add(Within(row.Row, null, block));
        }
    }

    /// <summary>A column as an expression of the current block holds it; null if it has no such column.</summary>
    private int? Find(int number) =>
        number < partition.SharedCount ? (shared.TryGetValue(number, out var column) ? ~column : null)
        : own.TryGetValue(number, out var local) ? local
        : null;

    /// <summary>A row in its own columns.</summary>
    /// <param name="row">The row.</param>
    /// <param name="numbers">The partition's numbers of the row's columns, where it has others.</param>
    /// <param name="block">The block that the row is for; null for a shared row.</param>
    private Row Within(Row row, int[]? numbers, Block? block)
    {
        var (terms, constant) = (new List<(int, double)>(row.Columns.Length), 0.0);
        for (var i = 0; i < row.Columns.Length; i++)
        {
            var number = numbers?[row.Columns[i]] ?? row.Columns[i];
            if (Find(number) is { } column)
            {
                terms.Add((block?.Local(column) ?? ~column, row.Factors[i]));
            }
            else
            {
                constant += row.Factors[i] * outside[number];
            }
        }

        return Row.Of(row.Label, terms, row.Lower - constant, row.Upper - constant);
    }
}
