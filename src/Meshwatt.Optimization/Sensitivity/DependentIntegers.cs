using Meshwatt.Optimization.Benders.Core;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>The whole numbers that cost nothing and only follow from a design, such as whether its branches reach a node. They must move when the design does.</summary>
internal sealed class DependentIntegers
{
    private readonly IntegerVariables integers;
    private readonly ILookup<int, Row> rows;

    public DependentIntegers(Problem problem, IntegerVariables integers, IReadOnlyList<UnusedOption> offers)
    {
        this.integers = integers;
        var (offered, amounts) = (
            offers.SelectMany(offer => offer.Columns).ToHashSet(),
            problem.Indicators.ToLookup(indicator => indicator.Binary, indicator => indicator.Amount)
        );
        bool IsFree(int column) => problem.Shared.Columns[column].Cost == 0 && !offered.Contains(column);
        var columns = integers
            .Columns.Where(column =>
                integers.IsIndicator(column) ? integers.IsPurchase(column) : problem.Details[column].Role == SharedRole.Capacity
            )
            .Where(column => amounts[column].Append(column).All(IsFree))
            .ToHashSet();
        rows = problem
            .Shared.Rows.SelectMany(row => row.Columns.Where(columns.Contains).Select(column => (column, row)))
            .ToLookup(each => each.column, each => each.row);
        Columns = [.. columns.Order()];
    }

    public IReadOnlyList<int> Columns { get; }

    /// <summary>The design with its followers whole. A switch is on wherever the rows allow, since off would forbid what a new purchase may need.</summary>
    public double[] Round(double[] shared)
    {
        var settled = shared.ToArray();
        foreach (var column in Columns)
        {
            settled[column] = integers.IsIndicator(column) ? Math.Floor(shared[column] + 1e-4) : Math.Round(shared[column]);
        }

        foreach (var column in Columns.Where(column => integers.IsIndicator(column) && settled[column] == 0))
        {
            settled[column] = 1;
            settled[column] = rows[column]
                .All(row => row.Activity(settled) is var level && level >= row.Lower - 1e-4 && level <= row.Upper + 1e-4)
                ? 1
                : 0;
        }

        return settled;
    }
}
