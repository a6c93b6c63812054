using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Tuning;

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

        mip.Set("mip_rel_gap", MipTuning.HighsShareOfGap * options.Gap);
        mip.Set("mip_abs_gap", Tolerance.MipGap);
        var status = mip.Solve(options.Budget, report);
        return status == LpStatus.Optimal && mip.MipSolution is null
            ? (status, mip.Values(), mip.Objective)
            : (status, mip.MipSolution, mip.MipBound);
    }
}
