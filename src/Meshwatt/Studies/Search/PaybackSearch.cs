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
    /// <summary>A plan that is late is sought again up to this often.</summary>
    public const int MostTightenings = 3;

    /// <summary>In years: what the rounding of costs may add to a payback that the model holds to its limit.</summary>
    private const double Rounding = 5e-4;

    /// <summary>A plan that is late is sought again with a little more yearly saving than it lacked.</summary>
    private const double Overshoot = 1.2;

    /// <param name="solver">The study's options and clock.</param>
    /// <param name="task">What is being solved, for the progress report.</param>
    /// <param name="years">The study, with each future's baseline in its settings.</param>
    /// <param name="share">The share of the remaining time that it may take.</param>
    /// <param name="isKnownToBind">Whether a sample has shown that the limit is needed.</param>
    public static PlanOutcome Solve(Solver solver, string task, StudyYears years, double share, bool isKnownToBind = false)
    {
        if (!years.All.Any(HasLimit))
        {
            return new PlanSolver(solver, task, solver.Options.Gap).Solve(years, share);
        }

        var budget = solver.Budget.Part(share);
        var binds = isKnownToBind || years.All.Any(year => year.Settings.GoalTightening.ContainsKey(MoneyGoals.Payback));
        return (binds ? null : WithoutLimit(solver, task, years, budget)) ?? WithLimit(solver, task, years, budget);
    }

    /// <summary>Whether a plan pays back later than some future's limit allows.</summary>
    public static bool IsLate(SolvedPlan plan, StudyYears years, double rounding = Rounding) =>
        plan.Futures.Zip(years.ByFuture).Any(pair => IsLate(pair.First, pair.Second[0], rounding));

    /// <summary>Asks each future in which a plan is late for the yearly saving that it lacks.</summary>
    /// <param name="years">What is searched next.</param>
    /// <param name="late">The plan.</param>
    /// <param name="measured">The years in which it was run, with their baselines.</param>
    public static StudyYears Tightened(StudyYears years, SolvedPlan late, StudyYears measured)
    {
        static OperatingYear Tighten(OperatingYear year, SolvedFuture plan, OperatingYear first)
        {
            var (baseline, limit) = (first.Settings.Baseline!.Accounts!, first.Site.Goals.MaxPaybackYears!.Value);
            var missing = Profitability.MissingSaving(plan.Accounts, baseline, limit);
            var tightening = year.Settings.GoalTightening.ToDictionary();
            tightening[MoneyGoals.Payback] = tightening.GetValueOrDefault(MoneyGoals.Payback) + (Overshoot * missing);
            return year with { Settings = year.Settings with { GoalTightening = tightening } };
        }

        var all =
            from future in years.ByFuture.Zip(late.Futures, measured.ByFuture)
            let isLate = IsLate(future.Second, future.Third[0], Rounding)
            from year in future.First
            select isLate ? Tighten(year, future.Second, future.Third[0]) : year;
        return years with { All = [.. all] };
    }

    /// <summary>
    /// A brief search without the limit; null where its plan is late, or is not proved and there is time for more.
    /// Its bound holds with the limit too, but its costs are not yet those of a plan.
    /// </summary>
    private static PlanOutcome? WithoutLimit(Solver solver, string task, StudyYears years, Budget budget)
    {
        var search = new PlanSolver(solver.Reporting(now => now with { Cost = null, Gap = null }), task, solver.Options.Gap);
        var free = search.Solve(years.WithSettings(settings => settings with { Baseline = null, IsBrief = true }), solver.ShareOf(budget));
        var isEnough = free.Outcome.Termination == Termination.GapReached || years.All[0].Settings.IsBrief || budget.IsSpent;
        return isEnough && free.Plan is { } plan && !IsLate(plan, years, rounding: 0) ? free : null;
    }

    private static PlanOutcome WithLimit(Solver solver, string task, StudyYears years, Budget budget)
    {
        var search = new PlanSolver(solver, task, solver.Options.Gap);
        var found = search.Solve(years, solver.ShareOf(budget));
        var bound = found.Outcome.Bound;

        // Whole units and the design as built may cost more to run than the search counted, which delays the payback.
        for (var count = 0; count < MostTightenings && found.Plan is { } late && IsLate(late, years) && !budget.IsSpent; count++)
        {
            years = Tightened(years, late, years);
            if (search.Solve(years, solver.ShareOf(budget)) is not { Plan: { } plan } sooner)
            {
                break;
            }

            found = sooner.Under(bound, plan.ObjectiveIn(years), solver.Options.Gap, budget.IsSpent);
        }

        return found with
        {
            HasPaybackLimit = true,
        };
    }

    private static bool HasLimit(OperatingYear year) =>
        year is { Site.Goals.MaxPaybackYears: not null, Settings.Baseline.Accounts: not null };

    private static bool IsLate(SolvedFuture plan, OperatingYear first, double rounding) =>
        HasLimit(first)
        && !(
            Profitability.Of(plan.Accounts, first.Settings.Baseline!.Accounts!).PaybackYears <= first.Site.Goals.MaxPaybackYears + rounding
        );
}
