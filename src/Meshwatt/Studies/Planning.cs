using Meshwatt.Auditing;
using Meshwatt.Cases;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using NodaTime;

namespace Meshwatt.Studies;

/// <summary>Chooses, sizes and sites equipment: the baseline, the plan, the year that tests a plan made on sampled days, and the checks.</summary>
internal sealed class Planning
{
    /// <summary>The share of the remaining time that a plan may take when a run through the year must follow it.</summary>
    private const double ShareBeforeYear = 0.5;

    private readonly Site site;
    private readonly Solver solver;
    private readonly SortedSet<LocalDate> added = [];
    private readonly List<string> warnings = [];

    private Planning(Site site, Solver solver) => (this.site, this.solver) = (site, solver);

    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
    public static StudyResult Run(Site site, PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation) =>
        new Planning(Prepare(site, options), new(options, progress, cancellation)).Run();

    public static ModelSize Measure(Site site, PlanOptions options)
    {
        var model = ModelOf(site, options, options.Method);
        var problem = model.Problem;
        return new(model.Design.Schedule.Steps.Count, problem.Blocks.Count, problem.RowCount, problem.ColumnCount, problem.Shared.Columns.Count(column => column.IsInteger), model.Method);
    }

    public static void WriteMps(Site site, PlanOptions options, TextWriter writer) =>
        MpsWriter.Write(ModelOf(site, options, SolveMethod.Decomposed).Problem, new(options.Gap, new(options.TimeLimit.TotalSeconds)) { Threads = options.Threads }, writer);

    private static Site Prepare(Site site, PlanOptions options) => options.SingleNode ? OneNode.Collapse(site) : site;

    private static SiteModel ModelOf(Site site, PlanOptions options, SolveMethod method)
    {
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
            DayChoice.Given given => new(timeline, [.. given.Days.Join(timeline.Days, each => each.Date, day => day.Date, (each, day) => Given(day, each.Weight))], reportsYear: true),
            _ => Schedule.Year(timeline),
        };
    }

    private StudyResult Run()
    {
        var (schedule, target) = (ScheduleOf(site, added), site);
        var replays = site.Time.Days is DayChoice.Typical || solver.Options.Replay;
        var baseline = BaselineStudy.IsThePlan(site) ? null : BaselineStudy.Run(site, schedule, solver);
        var plan = Plan(target, ref schedule, replays, [], ref baseline);
        YearRun? year = null;
        while (replays && schedule.IsSampled && (year = solver.Budget.IsSpent ? null : YearRun.Of(site, plan.Readout, solver)) is { Passed: false }
            && site.Time.Days is DayChoice.Typical && !solver.Budget.IsSpent && Widen(year, target) is var (nextSchedule, nextTarget))
        {
            var nextBaseline = baseline is null ? null : BaselineStudy.Run(site, nextSchedule, solver);
            try
            {
                plan = Plan(nextTarget, ref nextSchedule, replays, plan.Readout.Sizes, ref nextBaseline);
            }
            catch (NoPlanException stopped) when (stopped.Reason == NoPlanReason.Stopped)
            {
                break;
            }

            (schedule, target, baseline, year) = (nextSchedule, nextTarget, nextBaseline, null);
        }

        warnings.AddRange(Caveats.Of(site, target, plan.Readout, year, expectsYear: replays && schedule.IsSampled));
        return Finish(plan.Readout, plan.Proof, baseline ?? BaselineStudy.Of(site, plan.Readout), year);
    }

    /// <summary>What to plan on next, after the year has failed a design; null where there is nothing left to learn from it.</summary>
    private (Schedule Schedule, Site Target)? Widen(YearRun year, Site target)
    {
        var days = year.DaysToAdd(site.Timeline, added);
        added.UnionWith(days);
        if (days.Count > 0)
        {
            return (ScheduleOf(site, added), target);
        }

        // Mean days flatter the sun, so the sample is held below the cap by what the year was above it.
        var cap = target.Goals.MaxCo2Kg - (1.2 * year.Co2Excess) - (1e-4 * site.Goals.MaxCo2Kg);
        return year.Failures.Any(failure => !failure.IsPriced) || (year.Co2Excess > 0 && cap < 0.5 * site.Goals.MaxCo2Kg) ? (Schedule.Year(site.Timeline), site)
            : year.Co2Excess > 0 ? (ScheduleOf(site, added), target with { Goals = target.Goals with { MaxCo2Kg = cap } })
            : null;
    }

    private (Readout Readout, Proof Proof) Plan(Site target, ref Schedule schedule, bool replays, IReadOnlyList<EquipmentSize> start, ref BaselineStudy? baseline)
    {
        var solved = solver.Solve("plan", target, schedule, replays && schedule.IsSampled ? ShareBeforeYear : 1, new ModelSettings { StartSizes = start, Baseline = baseline?.Report });
        var stores = solved.Model.Design.Assets.Any(asset => asset.Technology is StorageTechnology);
        if (solved.Outcome is { Best: null, Ending: Ending.Infeasible or Ending.Exhausted } && site.Time.Days is DayChoice.Typical && schedule.IsSampled && stores)
        {
            // A day that cannot stand alone may still be met with energy stored on the days before it.
            schedule = Schedule.Year(site.Timeline);
            baseline = baseline is null ? null : BaselineStudy.Run(site, schedule, solver);
            return Plan(site, ref schedule, replays, start, ref baseline);
        }

        if (solved.Outcome.Ending == Ending.Unbounded)
        {
            throw Diagnosis.Unbounded(solved);
        }

        // Buying nothing more than the baseline does is a plan too.
        if (new[] { solved.Readout, baseline?.AsPlan }.OfType<Readout>().MinBy(readout => readout.Cost.Total) is not { } best)
        {
            throw solved.Outcome.Ending == Ending.Stopped ? Stopped() : Diagnosis.Infeasible(target, schedule, solved, solver) ?? Stopped();
        }

        var bound = solved.Outcome.Ending == Ending.Infeasible ? double.NegativeInfinity : Math.Min(solved.Outcome.Bound, best.Cost.Total);
        var isOptimal = solved.Outcome.Ending == Ending.GapReached || Solver.GapOf(best.Cost.Total, bound) <= solver.Options.Gap;
        var stop = isOptimal ? StopReason.GapReached
            : solved.Outcome.Ending != Ending.Stopped ? StopReason.Exhausted
            : solver.Budget.IsCancelled ? StopReason.Cancelled : StopReason.TimeLimit;
        return (best, new(isOptimal, double.IsFinite(bound) ? bound : null, Solver.GapOf(best.Cost.Total, bound), solved.Model.Method.ToString().ToLowerInvariant(), stop));
    }

    private NoPlanException Stopped() => new(NoPlanReason.Stopped, solver.Budget.IsCancelled ? "The search was cancelled before it had found a plan."
        : solver.Budget.SecondsLeft < 0.6 * solver.Options.TimeLimit.TotalSeconds ? "No plan was found within the time limit. Raise --time-limit, or plan on fewer days with time.days: typical."
        : "No plan was found, though none is proved impossible. Try --method whole, or price shortfalls with lost_load_per_kwh.");

    private StudyResult Finish(Readout plan, Proof proof, BaselineStudy baseline, YearRun? year)
    {
        var check = new AcCheck(site);
        var result = new StudyResult
        {
            Study = "plan",
            Site = site,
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
                ? new(run.Cost.Total, run.Energy.UnservedKwh, run.Co2Kg, [.. added.Select(date => Invariant($"{date:uuuu-MM-dd}"))], check.Report(plan.Sizes, run.Dispatch))
                : null,
            Warnings = warnings,
        };
        result = Appraisal.Add(Billing.Add(result, baseline), baseline);
        return result with { Audit = Audit.Run(result), Seconds = solver.Budget.Elapsed.TotalSeconds };
    }
}

/// <summary>How large a plan's model is, and the method that would solve it.</summary>
internal sealed record ModelSize(int Steps, int Blocks, long Rows, long Columns, int Integers, SolveMethod Method);
