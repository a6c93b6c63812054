using Meshwatt.Accounting;
using Meshwatt.Modeling.Limits;
using Meshwatt.Optimization;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Search;

/// <summary>
/// A payback limit ties every step to the investment and slows the search, so it is only imposed where the best plan without it pays back
/// too late. Each future is held to its own limit, against its own baseline.
/// </summary>
internal static class PaybackSearch
{
    private const double FirstShare = 0.3;

    /// <summary>In years: what the rounding of costs may add to a payback that the model holds to its limit.</summary>
    private const double Rounding = 5e-4;

    /// <summary>A plan that is late is sought again with a little more yearly saving than it lacked, up to this often.</summary>
    private const double Overshoot = 1.2;
    private const int MostTightenings = 3;

    /// <param name="solver">The study's options and clock.</param>
    /// <param name="task">What is being solved, for the progress report.</param>
    /// <param name="years">The study, with each future's baseline in its settings.</param>
    /// <param name="share">The share of the remaining time that it may take.</param>
    public static PlanOutcome Solve(Solver solver, string task, StudyYears years, double share)
    {
        var search = new PlanSolver(solver, task, solver.Options.Gap);
        if (!years.All.Any(HasLimit))
        {
            return search.Solve(years, share);
        }

        var free = search.Solve(years.WithSettings(settings => settings with { Baseline = null }), FirstShare * share);
        if (free is { Outcome.Termination: Termination.GapReached, Plan: { } best } && !IsLate(best, years, rounding: 0))
        {
            return free;
        }

        // Whole units and the design as built may cost more to run than the search counted, which delays the payback.
        var budget = solver.Budget.Part(share);
        var found = search.Solve(years, share);
        var bound = found.Outcome.Bound;
        for (var count = 0; count < MostTightenings && found.Plan is { } late && IsLate(late, years) && !budget.IsSpent; count++)
        {
            years = Tightened(years, late);
            if (search.Solve(years, solver.ShareOf(budget)) is not { Plan: { } plan } sooner)
            {
                break;
            }

            found = sooner.Under(bound, plan.ObjectiveIn(years), solver.Options.Gap, budget.IsSpent);
        }

        return found;
    }

    /// <summary>Whether a plan pays back later than some future's limit allows.</summary>
    public static bool IsLate(SolvedPlan plan, StudyYears years, double rounding = Rounding) =>
        plan.Futures.Zip(years.ByFuture).Any(pair => IsLate(pair.First, pair.Second[0], rounding));

    private static bool HasLimit(OperatingYear year) =>
        year is { Site.Goals.MaxPaybackYears: not null, Settings.Baseline.Accounts: not null };

    private static bool IsLate(SolvedFuture plan, OperatingYear first, double rounding) =>
        HasLimit(first)
        && !(
            Profitability.Of(plan.Accounts, first.Settings.Baseline!.Accounts!).PaybackYears <= first.Site.Goals.MaxPaybackYears + rounding
        );

    private static StudyYears Tightened(StudyYears years, SolvedPlan late)
    {
        static OperatingYear Tighten(OperatingYear year, SolvedFuture plan)
        {
            var missing = Profitability.MissingSaving(
                plan.Accounts,
                year.Settings.Baseline!.Accounts!,
                year.Site.Goals.MaxPaybackYears!.Value
            );
            var tightening = year.Settings.GoalTightening.ToDictionary();
            tightening[MoneyGoals.Payback] = tightening.GetValueOrDefault(MoneyGoals.Payback) + (Overshoot * missing);
            return year with { Settings = year.Settings with { GoalTightening = tightening } };
        }

        var all =
            from future in years.ByFuture.Zip(late.Futures)
            let isLate = IsLate(future.Second, future.First[0], Rounding)
            from year in future.First
            select isLate ? Tighten(year, future.Second) : year;
        return years with { All = [.. all] };
    }
}
