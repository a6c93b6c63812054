using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>One solve of a mixed-integer programme: by HiGHS, unless dives may come first and are enough.</summary>
internal static class MipRun
{
    public static (LpStatus Status, double[]? Values, double Bound) Solve(
        LinearModel model,
        SolveOptions options,
        Action<double, double> report,
        Basis? relaxed,
        bool presolves
    )
    {
        var dives = options.DivesFirst ? DivingSearch.Run(model, options, relaxed) : null;
        if (dives is { IsWithinGap: true })
        {
            return (LpStatus.Optimal, dives.Best, dives.Bound);
        }

        using var mip = new HighsSolver(model, integers: true);
        if (dives?.Best is { } start)
        {
            mip.SetStart(start);
        }

        mip.Set("presolve", presolves ? "choose" : "off");
        mip.Set("mip_rel_gap", MipTuning.HighsShareOfGap * options.Gap);
        mip.Set("mip_abs_gap", Math.Max(Tolerance.MipGap, MipTuning.HighsShareOfGap * options.AbsoluteGap));
        var status = mip.Solve(options.Budget, report);
        return status == LpStatus.Optimal && mip.MipSolution is null
            ? (status, mip.Values(), mip.Objective)
            : (status, mip.MipSolution ?? dives?.Best, mip.MipBound);
    }
}
