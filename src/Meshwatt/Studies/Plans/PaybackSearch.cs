using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>A payback limit ties every step to the investment and slows the search, so it is only imposed where the best plan without it is too slow to pay back.</summary>
internal static class PaybackSearch
{
    private const double FirstShare = 0.3;

    /// <inheritdoc cref="Solver.Solve"/>
    public static Solved Solve(Solver solver, string stage, Site site, Schedule schedule, double share, ModelSettings settings)
    {
        if (
            site.Goals.MaxPaybackYears is { } most
            && settings.Baseline?.Accounts is { } baseline
            && solver.Solve(stage, site, schedule, FirstShare * share, settings with { Baseline = null })
                is { Outcome.Termination: Termination.GapReached, Readout: { } plan } free
            && Profitability.Of(Appraisal.AccountsOf(site, plan.Sizes, plan.Purchases, plan.Cost), baseline).PaybackYears <= most
        )
        {
            return free;
        }

        return solver.Solve(stage, site, schedule, share, settings);
    }
}
