using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>The site without the plan: no goals but its reserve, and only the purchases that it cannot do without.</summary>
/// <param name="Report">For the result.</param>
/// <param name="Site">The case as the baseline has it.</param>
/// <param name="Readout">Its solution, if it has one.</param>
/// <param name="AsPlan">The same, where that is also a valid plan of the case.</param>
internal sealed record BaselineStudy(BaselineReport Report, Site Site, Readout? Readout, Readout? AsPlan)
{
    /// <summary>Any error in the baseline's cost is an error in the saving, so it is solved at least this closely.</summary>
    private const double WidestGap = 0.002;
    private const double TimeShare = 0.2;

    public static bool IsThePlan(Site site) =>
        site.Goals == site.Goals.ReserveAlone()
        && site.Baseline.Tariff is null
        && !site.Network.HasOpenChoices
        && site.Nodes.Values.All(node => node.Candidates.Count == 0);

    /// <exception cref="NoPlanException">There is no baseline, and a goal is measured against it.</exception>
    public static BaselineStudy Run(Site site, Schedule schedule, Solver solver)
    {
        var attempts = BaselineAttempt.For(site, site.Goals.HoldsReserve);

        // A plan could spend several years of that error and still seem to pay back.
        var gap = Math.Min(solver.Options.Gap, site.Goals.MaxPaybackYears is null ? WidestGap : WidestGap / 10);
        foreach (var attempt in attempts)
        {
            var solved = solver.Solve("baseline", attempt.Restrict(site), schedule, TimeShare, gap: gap);
            if (solved.Readout is { } readout)
            {
                var open = solved.Outcome.Termination == Termination.GapReached ? "" : ", whose cost is not proved to be its least";
                var report = ReportOf(site, attempt.Describe(site) + open, readout);
                return new(report, solved.Model.Design.Site, readout, attempt.HoldsReserve && IsValidPlan(site, report) ? readout : null);
            }

            if (solved.Outcome.Termination == Termination.Stopped)
            {
                return solver.Budget.IsCancelled
                    ? None(site, "the study was stopped before the baseline was solved", NoPlanReason.Stopped, "Let it run")
                    : None(site, "the baseline was not solved in its share of the time", NoPlanReason.Stopped, "Raise --time-limit");
            }

            if (solved.Outcome.Termination == Termination.Unbounded)
            {
                return None(
                    site,
                    $"{attempt.Describe(site)} has no least cost",
                    NoPlanReason.Unbounded,
                    "Limit its candidates with max_kw"
                );
            }
        }

        return None(
            site,
            $"{attempts[^1].Buying(site)} cannot meet its loads within its limits",
            NoPlanReason.Infeasible,
            "Name what it may buy in baseline.candidates"
        );
    }

    public static BaselineStudy Of(Site site, Readout plan) =>
        new(ReportOf(site, BaselineAttempt.AsItIs.Describe(site), plan), site, plan, plan);

    private static BaselineReport ReportOf(Site site, string description, Readout readout) =>
        new(
            description,
            readout.Cost,
            readout.Co2Kg,
            readout.Sizes,
            Appraisal.AccountsOf(site, readout.Sizes, readout.Purchases, readout.Cost)
        );

    /// <summary>Against itself, a baseline has always paid back.</summary>
    private static bool IsValidPlan(Site site, BaselineReport report) =>
        site.Baseline.Tariff is null
        && site.Goals with { MaxCapital = null, MaxPaybackYears = null } == site.Goals.ReserveAlone()
        && !(report.Accounts!.Investment > site.Goals.MaxCapital);

    private static BaselineStudy None(Site site, string why, NoPlanReason reason, string remedy) =>
        site.Goals.MaxPaybackYears is null
            ? new(new(why, null, null, []), site, null, null)
            : throw new NoPlanException(
                reason,
                $"goals.max_payback_years is measured against the baseline, and there is none: {why}. {remedy}, or remove the goal."
            );
}
