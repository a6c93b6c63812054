using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>One future without the plan: no goals but its reserve, and only the purchases that it cannot do without.</summary>
/// <param name="description">What it is, or why there is none.</param>
/// <param name="plan">Its solution, if it has one.</param>
internal sealed class BaselineStudy(string description, SolvedFuture? plan)
{
    /// <summary>Any error in the baseline's cost is an error in the saving, so it is solved at least this closely.</summary>
    private const double WidestGap = 0.002;

    /// <summary>A plan could spend several years of that error and still seem to pay back.</summary>
    private const double WidestGapForPayback = WidestGap / 10;

    /// <summary>A plan's model holds its baseline's, so where that takes more of the time than this, the limit cuts the study short.</summary>
    private const double MostShare = 0.5;

    public SolvedFuture? Plan => plan;

    public BaselineReport Report => field ??= plan is null ? new(description, null, null, []) : ReportOf(plan);

    /// <summary>Whether its search was stopped without a solution, or with one that is not within the study's gap.</summary>
    public bool IsUnfinished { get; private init; }

    /// <summary>Whether it also keeps every goal of the case.</summary>
    private bool IsValidPlan { get; init; }

    /// <summary>One for each future; none where there is nothing to decide, so that the plan is its own.</summary>
    /// <exception cref="NoPlanException">A future has no baseline, and a goal is measured against it.</exception>
    public static IReadOnlyList<BaselineStudy> RunAll(StudyYears years, Solver solver) =>
        years.FutureCount == 1 && years.All.All(year => IsThePlan(year.Site))
            ? []
            : Each(years, solver, MostShare, (part, future, share) => Run(years.ByFuture[future], part, share, isFirst: true));

    /// <summary>Searches again, and to the end, for those that are unfinished.</summary>
    public static IReadOnlyList<BaselineStudy> Finish(IReadOnlyList<BaselineStudy> baselines, StudyYears years, Solver solver, double share)
    {
        BaselineStudy Finished(Solver part, int future, double own)
        {
            var first = baselines[future];
            var second = first.IsUnfinished ? Run(years.ByFuture[future], part, own, isFirst: false) : first;
            return first.Plan is null || second.Plan?.Cost.Total <= first.Plan.Cost.Total ? second : first;
        }

        return Each(years, solver, share, Finished);
    }

    /// <summary>The years, each with its future's baseline in its settings.</summary>
    public static StudyYears Against(StudyYears years, IReadOnlyList<BaselineStudy> baselines)
    {
        OperatingYear Measured(OperatingYear year, int i) =>
            year with
            {
                Settings = year.Settings with { Baseline = baselines.ElementAtOrDefault(i / years.StageCount)?.Report },
            };
        return years with { All = [.. years.All.Select(Measured)] };
    }

    /// <summary>The years with their baselines, which are solved only where a payback limit needs them.</summary>
    /// <exception cref="NoPlanException">There is none to measure that limit against.</exception>
    public static StudyYears ForPayback(StudyYears years, Solver solver) =>
        years.All.Any(year => year.Site.Goals.MaxPaybackYears is not null) ? Against(years, RunAll(years, solver)) : years;

    /// <summary>
    /// The baselines as a plan, where they keep every goal.
    /// Those of several futures share a design only if they buy nothing.
    /// </summary>
    public static SolvedPlan? AsPlan(IReadOnlyList<BaselineStudy> baselines, StudyYears years) =>
        baselines.Count > 0 && baselines.All(each => each.IsValidPlan && (baselines.Count == 1 || each.Plan!.ChangesNothing))
            ? new([.. baselines.Zip(years.ByFuture, (each, future) => AsPlanOf(each.Plan!, future))])
            : null;

    /// <summary>For a plan that had nothing to decide.</summary>
    public static BaselineStudy Of(SolvedFuture plan) => new(BaselineAttempt.AsItIs.Describe(plan.Years[0].Site), plan);

    /// <summary>One stage of it, as the baseline of a plan of one year.</summary>
    public BaselineStudy InStage(int stage) => new(description, plan is null ? null : new([plan.Years[stage]], null));

    /// <summary>A baseline is solved without the case's goals and candidates. As a plan it is reported and audited with them.</summary>
    private static SolvedFuture AsPlanOf(SolvedFuture baseline, IReadOnlyList<OperatingYear> future)
    {
        var schedule = baseline.Schedule is { } own ? own with { Stages = [.. future.Select(year => year.Stage)] } : null;
        SolvedYear In(OperatingYear year, SolvedYear solved) =>
            schedule is null ? new(year.Stage, year.Site, solved.Readout) : SolvedYear.OfStage(year.Stage, solved.Readout, schedule);
        return new([.. future.Zip(baseline.Years, In)], schedule);
    }

    private static bool IsThePlan(Site site) =>
        site.Goals == site.Goals.ReserveAlone()
        && site.Baseline.Tariff is null
        && !site.Network.HasOpenChoices
        && site.Nodes.Values.All(node => node.Candidates.Count == 0);

    private static BaselineStudy[] Each(StudyYears years, Solver solver, double share, Func<Solver, int, double, BaselineStudy> run)
    {
        var (budget, count) = (solver.Budget.Part(share), years.FutureCount);
        return solver.SideBySide(count, (part, future) => run(part, future, solver.ShareOf(budget) * solver.FairShare(future, count)));
    }

    /// <summary>The first search is brief, so that the plan's can begin, unless a payback limit is measured against it.</summary>
    private static BaselineStudy Run(IReadOnlyList<OperatingYear> future, Solver solver, double share, bool isFirst)
    {
        var site = future[0].Site;
        var isFinal = !isFirst || site.Goals.MaxPaybackYears is not null;
        var (years, budget) = (StudyYears.Alone(future).WithSettings(_ => new() { IsBrief = !isFinal }), solver.Budget.Part(share));
        var attempts = BaselineAttempt.For(site, future.Any(year => year.Site.Goals.HoldsReserve));
        var gap = Math.Min(solver.Options.Gap, site.Goals.MaxPaybackYears is null ? WidestGap : WidestGapForPayback);
        foreach (var attempt in attempts)
        {
            var restricted = years.With(year => year.On(attempt.Restrict(year.Site)));
            var found = new PlanSolver(solver, "baseline", gap).Solve(restricted, solver.ShareOf(budget));
            var (what, termination) = (attempt.Describe(site), found.Outcome.Termination);
            if (found.Plan is { Futures: [var solved] })
            {
                var reached = Solver.GapOf(solved.Cost.Total, found.Outcome.Bound);
                var isProved = termination == Termination.GapReached || reached <= WidestGap;
                return new(isProved ? what : $"{what}, whose cost is not proved to be its least", solved)
                {
                    IsValidPlan = attempt.HoldsReserve && future.All(year => AsksNoMore(year.Site)) && solved.KeepsBudgetsOf(future),
                    IsUnfinished = !isFinal && termination == Termination.Stopped && !(reached <= solver.Options.Gap),
                };
            }

            if (termination == Termination.Stopped)
            {
                return solver.Budget.IsCancelled
                    ? None(future[0], "the study was stopped before the baseline was solved", NoPlanReason.Stopped, "Let it run")
                    : None(future[0], "the baseline was not solved within the time limit", NoPlanReason.Stopped, "Raise --time-limit");
            }

            if (termination == Termination.Unbounded)
            {
                return None(future[0], $"{what} has no least cost", NoPlanReason.Unbounded, "Limit its candidates with max_kw");
            }
        }

        var why = $"{attempts[^1].Buying(site)} cannot meet its loads within its limits{(years.IsExpansion ? " in every stage" : "")}";
        return None(future[0], why, NoPlanReason.Infeasible, "Name what it may buy in baseline.candidates");
    }

    /// <summary>
    /// Whether a case asks nothing of a plan that its baseline lacks, but for a budget.
    /// Against itself, that has always paid back.
    /// </summary>
    private static bool AsksNoMore(Site site) =>
        site.Baseline.Tariff is null && site.Goals with { MaxCapital = null, MaxPaybackYears = null } == site.Goals.ReserveAlone();

    private static BaselineStudy None(OperatingYear first, string why, NoPlanReason reason, string remedy)
    {
        var where = OperatingYear.InWords(null, first.Future.Scenario);
        return first.Site.Goals.MaxPaybackYears is null
            ? new(why, null) { IsUnfinished = reason == NoPlanReason.Stopped }
            : throw new NoPlanException(
                reason,
                $"goals.max_payback_years is measured against the baseline, and there is none{where}: {why}. {remedy}, or remove the goal."
            );
    }

    private BaselineReport ReportOf(SolvedFuture solved)
    {
        var (_, site, last) = solved.Years[^1];
        return new(description, solved.Cost, last.Co2Kg, solved.Sizes, solved.Accounts)
        {
            Energy = last.Energy,
            Supply = Supplies.Of(site, last.Sizes, last.Dispatch),
        };
    }
}
