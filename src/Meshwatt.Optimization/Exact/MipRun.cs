using Meshwatt.Optimization.Native;

namespace Meshwatt.Optimization.Exact;

/// <summary>One call of HiGHS's mixed-integer solver that returns on time.</summary>
internal static class MipRun
{
    /// <summary>On larger models HiGHS can go for minutes without looking at the clock.</summary>
    private const int PromptRows = 5_000;

    public static (LpStatus Status, double[]? Values, double Bound) Solve(LinearModel model, SolveOptions options, Action<double, double> report)
    {
        var mip = new Highs(model, integers: true);

        // The solution is polished afterwards, which can cost a little.
        mip.Set("mip_rel_gap", 0.9 * options.Gap);
        mip.Set("mip_abs_gap", 0.5 * Tolerance.Zero);
        if (double.IsFinite(options.Budget.SecondsLeft))
        {
            mip.Set("time_limit", Math.Max(0.01, options.Budget.SecondsLeft));
        }

        if (model.Rows.Count < PromptRows)
        {
            return Run(report);
        }

        var abandoned = false;
        var run = Task.Factory.StartNew(
            () => Run((cost, bound) =>
            {
                if (!Volatile.Read(ref abandoned))
                {
                    report(cost, bound);
                }
            }),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        while (Task.WaitAny([run], 50) < 0)
        {
            if (options.Budget.IsSpent)
            {
                // The solver stops at its next look at the budget, and frees itself.
                Volatile.Write(ref abandoned, true);
                return (LpStatus.Stopped, mip.MipSolution, mip.MipBound);
            }
        }

        return run.GetAwaiter().GetResult();

        (LpStatus, double[]?, double) Run(Action<double, double> progress)
        {
            using (mip)
            {
                var status = mip.Solve(options.Budget, progress);
                return status == LpStatus.Optimal && mip.MipSolution is null ? (status, mip.Values(), mip.Objective) : (status, mip.MipSolution, mip.MipBound);
            }
        }
    }
}
