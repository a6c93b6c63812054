using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Solving;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;
using Meshwatt.Studies.Bills;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Sampling;
using Meshwatt.Studies.Solving;
using NodaTime;

namespace Meshwatt.Studies.Plans;

/// <summary>Chooses, sizes and sites equipment: the baseline, the plan, the year that tests a plan made on sampled days, and the checks.</summary>
internal sealed partial class Planning
{
    /// <summary>After this many stricter goals for the sampled days have failed the year, every day is planned.</summary>
    private const int MostTightenings = 4;

    /// <summary>About what the audit and the AC check take for each node and step.</summary>
    private const double CheckingSeconds = 1e-5;

    private readonly Site site;
    private readonly Solver solver;
    private readonly SortedSet<LocalDate> added = [];
    private readonly Dictionary<string, (double Margin, double Excess)> missed = [];
    private int tightenings;

    private Planning(Site site, Solver solver) => (this.site, this.solver) = (site, solver);

    private bool PicksDays => site.Time.Days is DayChoice.Picked;

    private bool HasStorage =>
        site
            .Nodes.Values.SelectMany(node => node.Existing.Keys.Concat(node.Candidates.Keys))
            .Any(name => site.Technologies[name].Store is not null);

    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
    public static PlanResult Run(
        Site site,
        PlanOptions options,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation,
        IReadOnlyList<PlannedSize>? start = null
    )
    {
        var solver = new Solver(options, progress, cancellation);
        RequireMemory([site], options);
        return site.Stages.Count > 0
            ? new InStages(site, InStages.Prepared(site, options), solver).Run()
            : new OneYear(new(Prepare(site, options), solver), start ?? []).Run();
    }

    /// <summary>The design that comes nearest to one of the yearly goals while it keeps the others, whatever it costs.</summary>
    public static Solved Nearest(Site site, string goal, PlanOptions options, CancellationToken cancellation) =>
        new Solver(options, null, cancellation).Solve(
            "the far end",
            Prepare(site, options),
            ScheduleOf(site, new HashSet<LocalDate>()),
            1,
            new() { Objective = Objective.Least(goal) }
        );

    public static void WriteMps(Site site, PlanOptions options, TextWriter writer) =>
        MpsWriter.Write(
            ModelOf(site, options, Dispatching.UnitCommitment.IsNeeded(site) ? SolveMethod.Whole : SolveMethod.Decomposed).Problem,
            new(options.Gap, new(options.TimeLimit.TotalSeconds)) { Threads = options.Threads },
            writer
        );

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
        return new(
            target,
            schedule,
            method,
            new()
            {
                Baseline = site.Goals.MaxPaybackYears is null
                    ? null
                    : BaselineStudy.Run(target, schedule, new(options, null, default)).Report,
            }
        );
    }

    private static Schedule ScheduleOf(Site site, IReadOnlySet<LocalDate> added)
    {
        var timeline = site.Timeline;
        Stretch Given(Day day, double weight) => new(day.First, day.Count, weight, [day.First]);
        return site.Time.Days switch
        {
            DayChoice.Typical => TypicalDays.Pick(site, added),
            DayChoice.Medoids medoids => MedoidDays.Pick(site, medoids, added),
            DayChoice.Given given => new(
                timeline,
                [.. given.Days.Join(timeline.Days, each => each.Date, day => day.Date, (each, day) => Given(day, each.Weight))],
                reportsYear: true
            ),
            _ => Schedule.Year(timeline),
        };
    }

    private bool Replays(Trial trial) => trial.Schedule.IsSampled && (PicksDays || solver.Options.Replay);

    /// <summary>What to plan on next, after the year has failed a design; null where there is nothing left to learn from it.</summary>
    private Trial? Widen(YearRun year, Trial last)
    {
        var days = year.DaysToAdd(site.Timeline, added);
        added.UnionWith(days);
        if (days.Count > 0)
        {
            return last with { Schedule = ScheduleOf(site, added) };
        }

        if (
            year.Failures.Any(failure => !failure.IsPriced)
            || year.Outages.Count > 0
            || year.Readout is null
            || (year.Excesses.Count > 0 && ++tightenings > MostTightenings)
        )
        {
            return WholeYear();
        }

        // Sampled days flatter the sun, so they are held inside a goal by a little more than the year was outside it.
        var margins = new Dictionary<string, double>(last.Margins);
        foreach (var (key, excess) in year.Excesses)
        {
            // The year may have gained less than the sample from the last tightening, and will again.
            var margin = margins.GetValueOrDefault(key);
            var gain = missed.TryGetValue(key, out var before)
                ? Math.Clamp((before.Excess - excess) / (margin - before.Margin), 0.1, 1)
                : 1;
            (missed[key], margins[key]) = ((margin, excess), margin + (1.2 * excess / gain));
        }

        return year.Excesses.Count > 0 ? last with { Margins = margins } : null;
    }

    private Trial WholeYear() => new(Schedule.Year(site.Timeline));

    private PlanResult Finish(Readout plan, Proof proof, BaselineStudy baseline, Trial trial, YearRun? year)
    {
        var built = plan.AsBuilt(site);
        var (check, state) = (new AcCheck(built), PlannedState.Of((year?.Readout ?? plan).Dispatch));
        var usual = baseline.Readout is not { } before
            ? baseline.Report
            : baseline.Report with
            {
                Energy = before.Energy,
                Supply = Supplies.Of(baseline.Site, before.Sizes, before.Dispatch),
            };
        var (supply, flow) = (Supplies.Of(built, plan.Sizes, plan.Dispatch), check.Report(plan.Sizes, plan.Dispatch));
        var result = new PlanResult(built, proof, plan.Cost, plan.Energy, supply, flow, usual)
        {
            Sizes = plan.Sizes,
            Purchases = plan.Purchases,
            Co2Kg = plan.Co2Kg,
            Operation = plan.Dispatch,
            Demand = Demand.DemandSummary.Of(built, plan.Dispatch),
            Reserve = ReserveAudit.Report(built, plan.Dispatch, plan.Sizes),
            Year = year?.Readout is { } run
                ? new(
                    run.Cost.Total + plan.Cost[CostCategory.Interruption],
                    run.Energy.UnservedKwh,
                    run.Co2Kg,
                    [.. added.Select(date => Invariant($"{date:uuuu-MM-dd}"))],
                    check.Report(plan.Sizes, run.Dispatch)
                )
                : null,
            State = state,
            Reliability = ContingencyStudy.OfPlan(built, plan, (year?.Readout ?? plan).Dispatch, solver.Options.Threads),
            Survival = site.Goals.IslandHours is > 0 and var hours
                ? SurvivalStudy.Run(
                    built,
                    plan.Sizes,
                    state,
                    state.PlannedDays(site.Timeline),
                    hours,
                    new() { MaxDegreeOfParallelism = solver.Options.Threads }
                )
                : null,
            MissedInYear = [.. year?.Misses(site) ?? []],
            StudyWarnings =
            [
                .. Caveats.OfYear(site, trial.Margins, year, Replays(trial), solver.Budget.IsCancelled),
                .. Caveats.Of(built, plan),
            ],
        };
        result = Appraisal.Add(PlanBills.Add(result, baseline), baseline);
        return result with
        {
            Goals = GoalStandings.Of(result, plan.GoalPrices),
            Audit = Audit.Run(result),
            Seconds = solver.Budget.Elapsed.TotalSeconds,
        };
    }
}
