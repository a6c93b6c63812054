using Meshwatt.Optimization.Lp.Highs;

namespace Meshwatt.Optimization.Lp;

/// <summary>
/// Minimises the sum of an LP's violations. That always has an optimum, so it settles an LP that is only just infeasible, where the dual
/// values grow until HiGHS gives up.
/// </summary>
internal static class PhaseOne
{
    /// <summary>Whether every point violates the rows by more than their tolerances together.</summary>
    public static bool ProvesInfeasible(LinearModel model, Budget budget)
    {
        var elastic = new LinearModel { Columns = [.. model.Columns.Select(column => column with { Cost = 0 })] };
        foreach (var row in model.Rows)
        {
            elastic.Rows.Add(elastic.Elastic(row, new(row.Label, 0, double.PositiveInfinity, Cost: 1)));
        }

        using var highs = new HighsSolver(elastic);
        return highs.TrySolve(budget) == LpStatus.Optimal && highs.Objective > Tolerance.Zero * model.Rows.Count;
    }
}
