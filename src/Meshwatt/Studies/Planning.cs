using Meshwatt.Auditing;
using Meshwatt.Cases;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Sampling;
using NodaTime;

namespace Meshwatt.Studies;

/// <summary>Chooses, sizes and sites equipment: the baseline, the plan, the year that tests a plan made on sampled days, and the checks.</summary>
internal sealed partial class Planning
{
    /// <summary>The share of the remaining time that a plan may take when a run through the year must follow it.</summary>
    private const double ShareBeforeYear = 0.5;

    /// <summary>After this many stricter goals for the sampled days have failed the year, every day is planned.</summary>
    private const int MostTightenings = 4;

    /// <summary>About what the audit and the AC check take for each node and step.</summary>
    private const double CheckingSeconds = 1e-5;

    private readonly Site site;
    private readonly Solver solver;
    private readonly SortedSet<LocalDate> added = [];
    private readonly List<string> warnings = [];
    private readonly Dictionary<string, (double Margin, double Excess)> missed = [];
    private int tightenings;

    private Planning(Site site, Solver solver) => (this.site, this.solver) = (site, solver);

    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
    public static StudyResult Run(Site site, PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation, IReadOnlyList<EquipmentSize>? start = null)
    {
        var solver = new Solver(options, progress, cancellation);
        RequireMemory([site], options);
        return site.Stages.Count > 0 ? new InStages(site, solver, progress).Run() : new Planning(Prepare(site, options), solver).Run(start ?? []);
    }

    /// <summary>The design that comes nearest to one of the yearly goals while it keeps the others, whatever it costs.</summary>
    public static Solved Nearest(Site site, string goal, PlanOptions options, CancellationToken cancellation) =>
        new Solver(options, null, cancellation).Solve("the far end", Prepare(site, options), ScheduleOf(site, new HashSet<LocalDate>()), 1, new() { CountsCosts = false, Minimised = goal });

    public static void WriteMps(Site site, PlanOptions options, TextWriter writer) =>
        MpsWriter.Write(ModelOf(site, options, Dispatching.Committing.IsNeeded(site) ? SolveMethod.Whole : SolveMethod.Decomposed).Problem, new(options.Gap, new(options.TimeLimit.TotalSeconds)) { Threads = options.Threads }, writer);

    private static Site Prepare(Site site, PlanOptions options)
    {
        site = site.Goals.IslandAllYear ? AllYearIsland.Of(site) : site;
        return options.SingleNode ? OneNode.Collapse(NoiseLimit.AsCandidateLimits(site)) : site;
    }

    private static SiteModel ModelOf(Site site, PlanOptions options, SolveMethod method)
    {
        if (site.Stages.Count > 0)
        {
            RequireMemory([site], options);
            return InStages.ModelOf(site, options, method);
        }

        var (target, schedule) = (Prepare(site, options), ScheduleOf(site, new HashSet<LocalDate>()));
        return new(target, schedule, method, new() { Baseline = site.Goals.MaxPaybackYears is null ? null : BaselineStudy.Run(target, schedule, new(options, null, default)).Report });
    }

    private static Schedule ScheduleOf(Site site, IReadOnlySet<LocalDate> added)
    {
        var timeline = site.Timeline;
        Stretch Given(Day day, double weight) => new(day.First, day.Count, weight, [day.First]);
        return site.Time.Days switch
        {
            DayChoice.Typical => TypicalDays.Pick(site, added),
            DayChoice.Medoids medoids => MedoidDays.Pick(site, medoids, added),
            DayChoice.Given given => new(timeline, [.. given.Days.Join(timeline.Days, each => each.Date, day => day.Date, (each, day) => Given(day, each.Weight))], reportsYear: true),
            _ => Schedule.Year(timeline),
        };
    }

    private StudyResult Run(IReadOnlyList<EquipmentSize> start)
    {
        Causes.Stranding.Refuse(site);
        var trial = new Trial(ScheduleOf(site, added), new Dictionary<string, double>());
        var replays = site.Time.Days is DayChoice.Picked || solver.Options.Replay;
        var baseline = BaselineStudy.IsThePlan(site) ? null : BaselineStudy.Run(site, trial.Schedule, solver);
        var plan = Plan(ref trial, replays, start, ref baseline);
        YearRun? year = null;
        while (replays && trial.Schedule.IsSampled && (year = solver.Budget.IsSpent ? null : YearRun.Of(site, plan.Readout, solver)) is { Passed: false }
            && site.Time.Days is DayChoice.Picked && !solver.Budget.IsSpent && Widen(year, trial) is { } next)
        {
            var nextBaseline = baseline is null ? null : BaselineStudy.Run(site, next.Schedule, solver);
            try
            {
                plan = Plan(ref next, replays, plan.Readout.Sizes, ref nextBaseline);
            }
            catch (NoPlanException stopped) when (stopped.Reason == NoPlanReason.Stopped)
            {
                break;
            }

            (trial, baseline, year) = (next, nextBaseline, null);
        }

        warnings.AddRange(Caveats.Of(plan.Readout.AsBuilt(site), trial.Margins, plan.Readout, year, expectsYear: replays && trial.Schedule.IsSampled));
        var result = Finish(plan.Readout, plan.Proof, baseline ?? BaselineStudy.Of(site, plan.Readout), year);
        return result with { Why = Why.Explanation.Of(plan.Search, result, solver), Seconds = solver.Budget.Elapsed.TotalSeconds };
    }

    /// <summary>What to plan on next, after the year has failed a design; null where there is nothing left to learn from it.</summary>
    private Trial? Widen(YearRun year, Trial last)
    {
        var days = year.DaysToAdd(site.Timeline, added);
        added.UnionWith(days);
        if (days.Count > 0)
        {
            return last with { Schedule = ScheduleOf(site, added) };
        }

        if (year.Failures.Any(failure => !failure.IsPriced) || year.Outages.Count > 0 || (year.Excesses.Count > 0 && ++tightenings > MostTightenings))
        {
            return WholeYear();
        }

        // Sampled days flatter the sun, so they are held inside a goal by a little more than the year was outside it.
        var margins = new Dictionary<string, double>(last.Margins);
        foreach (var (key, excess) in year.Excesses)
        {
            // The year may have gained less than the sample from the last tightening, and will again.
            var margin = margins.GetValueOrDefault(key);
            var gain = missed.TryGetValue(key, out var before) ? Math.Clamp((before.Excess - excess) / (margin - before.Margin), 0.1, 1) : 1;
            (missed[key], margins[key]) = ((margin, excess), margin + (1.2 * excess / gain));
        }

        return year.Excesses.Count > 0 ? last with { Margins = margins } : null;
    }

    private Trial WholeYear() => new(Schedule.Year(site.Timeline), new Dictionary<string, double>());

    private (Readout Readout, Proof Proof, Solved Search) Plan(ref Trial trial, bool replays, IReadOnlyList<EquipmentSize> start, ref BaselineStudy? baseline)
    {
        var schedule = trial.Schedule;
        var settings = new ModelSettings { StartSizes = start.Count > 0 ? start : FirstDesign.For(site, schedule, solver), IsStartRough = start.Count == 0, Baseline = baseline?.Report, Margins = trial.Margins };
        var solved = PaybackSearch.Solve(solver, "plan", site, schedule, replays && schedule.IsSampled ? ShareBeforeYear : ShareBeforeChecks(schedule), settings);
        var stores = solved.Model.Design.Assets.Any(asset => asset.Technology is StorageTechnology);
        if (solved.Outcome is { Best: null, Ending: Ending.Infeasible or Ending.Exhausted } && site.Time.Days is DayChoice.Picked && schedule.IsSampled && (stores || trial.Margins.Count > 0))
        {
            // A day that cannot stand alone may still be met with energy stored on the days before it, and a margin may ask too much.
            trial = WholeYear();
            baseline = baseline is null ? null : BaselineStudy.Run(site, trial.Schedule, solver);
            return Plan(ref trial, replays, start, ref baseline);
        }

        if (solved.Outcome.Ending == Ending.Unbounded)
        {
            throw Diagnosis.Unbounded(solved);
        }

        // Buying nothing more than the baseline does is a plan too.
        if (new[] { solved.Readout, baseline?.AsPlan }.OfType<Readout>().MinBy(readout => readout.Cost.Total) is not { } best)
        {
            throw solved.Outcome.Ending == Ending.Stopped ? Stopped() : Diagnosis.Infeasible(site, schedule, solved, solver) ?? Stopped();
        }

        return (best, solver.ProofOf(solved.Outcome, best.Cost.Total, solved.Model.Method), solved);
    }

    private double ShareBeforeChecks(Schedule schedule) =>
        Failures.ContingencyStudy.ShareBefore([site], solver) * Math.Max(0.8, 1 - (CheckingSeconds * site.Nodes.Count * schedule.Steps.Count / (solver.Budget.SecondsLeft + 1)));

    private NoPlanException Stopped() => new(NoPlanReason.Stopped, solver.Budget.IsCancelled ? "The search was cancelled before it had found a plan."
        : solver.Budget.SecondsLeft < 0.6 * solver.Options.TimeLimit.TotalSeconds ? "No plan was found within the time limit. Raise --time-limit, or plan on fewer days with time.days: typical."
        : "No plan was found, though none is proved impossible. Try --method whole, or price shortfalls with lost_load_per_kwh.");

    private StudyResult Finish(Readout plan, Proof proof, BaselineStudy baseline, YearRun? year)
    {
        var built = plan.AsBuilt(site);
        var (check, state) = (new AcCheck(built), PlannedState.Of((year?.Readout ?? plan).Dispatch));
        var result = new StudyResult
        {
            Study = "plan",
            Site = built,
            Proof = proof,
            Cost = plan.Cost,
            Sizes = plan.Sizes,
            Purchases = plan.Purchases,
            Energy = plan.Energy,
            Co2Kg = plan.Co2Kg,
            Dispatch = plan.Dispatch,
            Ac = check.Report(plan.Sizes, plan.Dispatch),
            Baseline = baseline.Report,
            Year = year?.Readout is { } run
                ? new(run.Cost.Total + plan.Cost[CostCategory.Interruption], run.Energy.UnservedKwh, run.Co2Kg, [.. added.Select(date => Invariant($"{date:uuuu-MM-dd}"))], check.Report(plan.Sizes, run.Dispatch))
                : null,
            State = state,
            Reliability = Failures.ContingencyStudy.OfPlan(built, plan, (year?.Readout ?? plan).Dispatch, solver.Options.Threads),
            Survival = site.Goals.IslandHours is > 0 and var hours ? SurvivalStudy.Run(built, plan.Sizes, state, state.PlannedDays(site.Timeline), hours, new() { MaxDegreeOfParallelism = solver.Options.Threads }) : null,
            Warnings = warnings,
        };
        result = Appraisal.Add(Billing.Add(result, baseline), baseline);
        return result with { Goals = GoalStandings.Of(result, plan.GoalPrices), Audit = Audit.Run(result), Seconds = solver.Budget.Elapsed.TotalSeconds };
    }

    /// <summary>The steps to plan on, and by how much they are held inside each yearly goal.</summary>
    private sealed record Trial(Schedule Schedule, IReadOnlyDictionary<string, double> Margins);
}
