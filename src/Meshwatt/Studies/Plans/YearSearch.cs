using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Causes;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// Searches the problem as the case states it: on every step of each year, or on the days of a file. It holds the best plan from any
/// source, which is the baseline at first, and goes on until the gap is met, the search is exhausted or the time is used.
/// </summary>
internal sealed class YearSearch
{
    private const string Task = "plan";

    /// <summary>Until a replay has been timed, it is taken to need as long as the search.</summary>
    private const double ShareBeforeReplay = 0.5;

    /// <summary>However long the checks will take, there must be a plan for them.</summary>
    private const double LeastFirstShare = 0.25;

    /// <summary>A study that is cancelled with a design but no plan gets this long to run the design through the year.</summary>
    private const double OvertimeSeconds = 15;

    private readonly Solver solver;
    private readonly StudyClock clock;
    private readonly SampleDesign? sample;
    private StudyYears years;
    private IReadOnlyList<BaselineStudy> baselines;

    /// <summary>The sample's design, until it has been run through the year.</summary>
    private SolvedPlan? fallback;
    private SolvedPlan? best;
    private double bound = double.NegativeInfinity;
    private (SolvedPlan? Plan, IReadOnlyList<YearRun?> Runs) replayed = (null, []);

    /// <param name="solver">The study's options and clock.</param>
    /// <param name="years">The study, with any design to start from.</param>
    /// <param name="baselines">Those of these years.</param>
    /// <param name="sample">A design to start from in place of that, and to fall back on.</param>
    public YearSearch(Solver solver, StudyYears years, IReadOnlyList<BaselineStudy> baselines, SampleDesign? sample)
    {
        (this.solver, this.baselines, this.sample, fallback) = (solver, baselines, sample, sample?.Plan);
        this.years = BaselineStudy.Against(fallback is null ? years : years.StartingFrom(fallback), baselines);
        clock = new(solver, years);
    }

    private bool IsBrief => years.All[0].Settings.IsBrief;

    private bool IsReplayed => years.All.Any(year => year.IsReplayed(solver.Options));

    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
    public BestPlan Run()
    {
        Offer(BaselineStudy.AsPlan(baselines, years));
        var found = Search(IsReplayed ? ShareBeforeReplay : Math.Max(clock.ShareLeft, LeastFirstShare));
        while (found.Outcome.Termination == Termination.Stopped && clock.HasTimeToResume && !IsBrief)
        {
            found = Resume(found);
        }

        var termination = found.Outcome.Termination;
        if (best is null && termination == Termination.Exhausted && HasAcCheck())
        {
            // The last resort is a plan that the linear model allows, though the exact AC power flow refuses it.
            years = years.WithSettings(settings => settings with { Omitted = Omissions.AcCheck });
            bound = double.NegativeInfinity;
            return Run();
        }

        if (best is null || termination == Termination.Unbounded)
        {
            throw (termination == Termination.Stopped ? null : PlanDiagnosis.Of(years, found, solver)) ?? solver.NoPlan(termination);
        }

        ProveBaselines();
        return Conclude(best, found);
    }

    private bool HasAcCheck() => !years.All[0].Settings.Omits(Omissions.AcCheck) && years.All.Any(year => year.Site.Network.HasVoltages);

    private PlanOutcome Search(double share)
    {
        var knownCost = best?.ObjectiveIn(years) ?? double.PositiveInfinity;
        var watch = new SearchWatch(solver, Task, knownCost, fallback is null ? 0 : clock.SecondsForFallback);
        var found = PaybackSearch.Solve(watch.Solver, Task, years, share, isKnownToBind: sample?.IsPaybackBinding ?? false);
        bound = Math.Max(bound, found.Outcome.Bound);
        Offer(found.Plan);

        var mayHavePlan = found.Outcome.Termination is Termination.Stopped or Termination.Exhausted;
        if (fallback is { } design && mayHavePlan && (found.Plan is null || watch.HasGivenUp))
        {
            fallback = null;
            var isLastChance = best is null && solver.Budget.IsCancelled;
            var (runner, runShare) = isLastChance ? (solver.Overtime(OvertimeSeconds), 1) : (solver, clock.ShareLeft);
            Offer(ThroughTheYear(design, runner, runShare));
        }

        Replay();
        return found;
    }

    /// <summary>A second search that finds nothing leaves the first to explain the plan.</summary>
    private PlanOutcome Resume(PlanOutcome last)
    {
        years = last.Plan is null ? years : years.StartingFrom(last.Plan);
        var found = Search(clock.ShareLeft);
        return found.Plan is null && last.Plan is not null
            ? last with
            {
                Outcome = last.Outcome with { Termination = found.Outcome.Termination },
            }
            : found;
    }

    private void Offer(SolvedPlan? plan)
    {
        SolvedPlan?[] both = [plan, best];
        best = both.OfType<SolvedPlan>().MinBy(each => (PaybackSearch.IsLate(each, years), each.ObjectiveIn(years)));
    }

    /// <summary>Null unless it serves every load and keeps every goal.</summary>
    private SolvedPlan? ThroughTheYear(SolvedPlan design, Solver runner, double share)
    {
        var budget = runner.Budget.Part(share);
        SolvedFuture? RunIn(Solver part, int future)
        {
            var own = runner.ShareOf(budget) * runner.FairShare(future, years.FutureCount);
            return DesignRun.Of(part, "the sample's design", design.Futures[future], years.ByFuture[future], own, part.Options.Gap).Plan;
        }

        var plan = new SolvedPlan([.. runner.SideBySide(years.FutureCount, RunIn).OfType<SolvedFuture>()]);
        var isRun = plan.Futures.Count == years.FutureCount;
        return isRun && !PaybackSearch.IsLate(plan, years) && !WeakestYear.FallsShort(runner, years, plan, budget) ? plan : null;
    }

    private void Replay()
    {
        if (best is null || ReferenceEquals(best, replayed.Plan))
        {
            return;
        }

        var plans = best.Years.ToList();
        YearRun? RunOf(Solver part, int year) =>
            years.All[year].IsReplayed(part.Options) && !part.Budget.IsSpent
                ? YearRun.Of(plans[year], Omissions.Interruptions, part)
                : null;
        replayed = (best, clock.TimeReplays(() => solver.SideBySide(plans.Count, RunOf)));
    }

    /// <summary>The time that the plan has left goes to any baseline that is still missing, or further from its bound than the gap.</summary>
    private void ProveBaselines()
    {
        if (clock.HasTimeToResume && baselines.Any(baseline => baseline.IsUnfinished))
        {
            baselines = BaselineStudy.Finish(baselines, years, solver, clock.ShareLeft);
            var plan = BaselineStudy.AsPlan(baselines, years);
            Offer(plan?.ObjectiveIn(years) < best!.ObjectiveIn(years) ? plan : null);
            Replay();
        }
    }

    private BestPlan Conclude(SolvedPlan plan, PlanOutcome found)
    {
        var proof = solver.ProofOf(found.Outcome.Termination, bound, plan.ObjectiveIn(years), found.Model.Method);
        var lacksReplay = years.All.Zip(replayed.Runs).Any(each => each.Second is null && each.First.IsReplayed(solver.Options));
        return new(years, plan, baselines, lacksReplay ? proof with { IsOptimal = false, Stop = solver.Interruption } : proof)
        {
            Search = found with { Plan = plan },
            Sample = sample?.Report,
            Replays = replayed.Runs,
        };
    }
}
