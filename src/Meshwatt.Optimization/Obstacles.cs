using Meshwatt.Optimization.Exact;
using Meshwatt.Optimization.Native;

namespace Meshwatt.Optimization;

/// <summary>Names the limits that keep a cost from being lower.</summary>
internal static class Obstacles
{
    /// <summary>Solves one block's relaxation with the shared columns free, and gives its solution and the limits that have a price in it.</summary>
    public static (Point Point, IReadOnlyList<(string Limit, int Step)> Limits)? Of(Problem problem, Block block, Budget budget)
    {
        using var relaxation = new Relaxation(FlatModel.Of(problem, [block]));
        if (relaxation.Solve(1e-3, budget) != LpStatus.Optimal)
        {
            return null;
        }

        var (model, map) = (relaxation.Flat.Model, relaxation.Flat.Parts[0].Map);
        var bounds = block.BoundLimits.ToDictionary(each => map[each.Key], each => each.Value);
        var rows = model.Rows.Concat(relaxation.Added).Zip(relaxation.Lp.Duals()).Where(each => Math.Abs(each.Second) > 1e-7).Select(each => each.First.Label);
        var reduced = relaxation.Lp.ReducedCosts();
        var columns = Enumerable.Range(0, reduced.Length)
            .Where(column => reduced[column] < -1e-7 || (reduced[column] > 1e-7 && model.Columns[column].Lower != 0))
            .Select(column => model.Columns[column].Label with { Family = bounds.GetValueOrDefault(column, model.Columns[column].Label.Family) });
        return (relaxation.Points[0], [.. rows.Concat(columns).Where(label => label.Family.Limit is not null).Select(label => (label.Family.Limit!, label.Step))]);
    }

    /// <summary>The limits on shared columns that a solution has reached.</summary>
    public static IEnumerable<string> Reached(Problem problem, Solution solution)
    {
        static bool IsAt(double value, double limit) => double.IsFinite(limit) && value >= limit - (1e-3 * Math.Abs(limit));
        var columns = problem.Shared.Columns.Where((column, index) => IsAt(solution.Shared[index], column.Upper)).Select(column => column.Label);
        var rows = problem.Shared.Rows.Where(row => IsAt(row.Activity(solution.Shared), row.Upper)).Select(row => row.Label);
        return columns.Concat(rows).Select(label => label.Family.Limit).OfType<string>().Distinct();
    }
}
