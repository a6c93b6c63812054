using Meshwatt.Optimization.Lp.Highs;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>One call of HiGHS's mixed-integer solver.</summary>
internal static class MipRun
{
    public static (LpStatus Status, double[]? Values, double Bound) Solve(
        LinearModel model,
        SolveOptions options,
        Action<double, double> report
    )
    {
        using var mip = new HighsSolver(model, integers: true);

        // The solution is polished afterwards, which can cost a little.
        mip.Set("mip_rel_gap", 0.9 * options.Gap);
        mip.Set("mip_abs_gap", 0.5 * Tolerance.Zero);
        var status = mip.Solve(options.Budget, report);
        return status == LpStatus.Optimal && mip.MipSolution is null
            ? (status, mip.Values(), mip.Objective)
            : (status, mip.MipSolution, mip.MipBound);
    }
}
