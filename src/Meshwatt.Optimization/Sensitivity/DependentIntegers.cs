using Meshwatt.Optimization.Benders.Core;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>
/// The integers that cost nothing and only follow from the others, such as whether built branches reach a node. They must move with those.
/// </summary>
internal sealed class DependentIntegers
{
    private readonly IntegerVariables integers;
    private readonly ILookup<int, Row> rows;

    public DependentIntegers(Problem problem, IntegerVariables integers, IReadOnlyList<UnusedOption> unused)
    {
        this.integers = integers;
        var optional = unused.SelectMany(option => option.Columns).ToHashSet();
        var amounts = problem.Indicators.ToLookup(indicator => indicator.Binary, indicator => indicator.Amount);
        bool IsDecision(int column) =>
            integers.IsIndicator(column) ? integers.IsPurchase(column) : problem.RoleOf(column) == SharedRole.Capacity;
        bool IsFree(int column) => problem.Shared.Columns[column].Cost == 0 && !optional.Contains(column);
        var columns = integers.Columns.Where(column => IsDecision(column) && IsFree(column) && amounts[column].All(IsFree)).ToHashSet();
        rows = problem
            .Shared.Rows.SelectMany(row => row.Columns.Where(columns.Contains), (row, column) => (column, row))
            .ToLookup(each => each.column, each => each.row);
        Columns = [.. columns.Order()];
    }

    public IReadOnlyList<int> Columns { get; }

    /// <summary>
    /// The point with these rounded. An indicator is 1 wherever the constraints allow, since 0 would forbid what a new purchase may need.
    /// </summary>
    public double[] Round(double[] shared)
    {
        var rounded = shared.ToArray();
        foreach (var column in Columns)
        {
            rounded[column] = integers.IsIndicator(column)
                ? Math.Floor(shared[column] + Tolerance.SolvedValue)
                : Math.Round(shared[column]);
        }

        foreach (var column in Columns.Where(column => integers.IsIndicator(column) && rounded[column] == 0))
        {
            rounded[column] = 1;
            if (!rows[column].All(row => row.Allows(row.Activity(rounded), Tolerance.SolvedValue)))
            {
                rounded[column] = 0;
            }
        }

        return rounded;
    }
}
