using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;
using Meshwatt.Studies.Bills;
using Meshwatt.Studies.Demand;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// Turns a plan in one future into a result.
/// Each year gets its AC check, outages, contingencies, bills, finance and audit.
/// </summary>
/// <param name="solver">The study's options and clock.</param>
/// <param name="proof">What is proved about the future's cost.</param>
internal sealed class FutureFinisher(Solver solver, Proof proof)
{
    /// <param name="years">What was asked of each year.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="baseline">The same future without it.</param>
    /// <param name="runs">Each year's replay, where it has one.</param>
    public PlanResult Finish(IReadOnlyList<OperatingYear> years, SolvedFuture plan, BaselineStudy baseline, IReadOnlyList<YearRun?> runs)
    {
        if (plan.Schedule is null)
        {
            return Finish(years[0], plan.Years[0], baseline, runs[0]);
        }

        PlanResult Stage(Solver part, int i) =>
            new FutureFinisher(part, proof.OfOnePart).Finish(years[i], plan.Years[i], baseline.InStage(i), runs[i]);
        return ExpansionResult.Of(years[0].Future.Site, plan, solver.SideBySide(years.Count, Stage), proof, baseline, runs);
    }

    /// <summary>A replay leaves interruptions to the plan.</summary>
    private static YearReport Replayed(Readout run, Readout plan, AcCheck check) =>
        new(
            run.Cost.Total + plan.Cost[CostCategory.Interruption],
            run.Energy.UnservedKwh,
            run.Co2Kg,
            [],
            check.Report(plan.Sizes, run.Dispatch)
        );

    /// <summary>Where the days were Meshwatt's to pick, the plan's own figures, which are the year's.</summary>
    private YearReport? OwnYear(OperatingYear year, PlanResult plan)
    {
        var addedDays = year.AddedDays.Select(date => Invariant($"{date:uuuu-MM-dd}"));
        return solver.Options.SampleOnly || year.Site.Time.Days is DayChoice.Picked
            ? new(plan.Cost.Total, plan.Energy.UnservedKwh, plan.Co2Kg, [.. addedDays], plan.AcFlow)
            : null;
    }

    private PlanResult Finish(OperatingYear year, SolvedYear solved, BaselineStudy baseline, YearRun? run)
    {
        var (_, site, plan) = solved;
        var (built, operated) = (plan.AsBuilt(site), (run?.Readout ?? plan).Dispatch);
        var (check, state) = (new AcCheck(built), PlannedState.Of(operated));
        var (supply, flow) = (Supplies.Of(built, plan.Sizes, plan.Dispatch), check.Report(plan.Sizes, plan.Dispatch));
        var result = new PlanResult(built, proof, plan.Cost, plan.Energy, supply, flow, baseline.Report)
        {
            Sizes = plan.Sizes,
            Purchases = plan.Purchases,
            Co2Kg = plan.Co2Kg,
            Operation = plan.Dispatch,
            Demand = DemandSummary.Of(built, plan.Dispatch),
            Reserve = ReserveAudit.Report(built, plan.Dispatch, plan.Sizes),
            Finance = Appraisal.Of(new([solved], null), baseline.Plan),
            State = state,
            Reliability = ContingencyStudy.OfPlan(built, plan, operated, solver.Options.Threads),
            Survival = SurvivalOf(built, plan, state),
            MissedInYear = [.. run?.Misses(site) ?? []],
            StudyWarnings = [.. PlanCaveats.OfReplay(year, run, solver), .. PlanCaveats.Of(built, plan)],
        };
        var before = baseline.Plan?.Years[0];
        result = PlanBills.Add(result, before is null ? null : (before.Site, before.Readout));
        result = result with
        {
            Year = run?.Readout is { } wholeYear ? Replayed(wholeYear, plan, check) : OwnYear(year, result),
            Goals = GoalStandings.Of(result, plan.GoalPrices),
            StudyWarnings = [.. result.StudyWarnings, .. PlanCaveats.OfRetirements(result), .. PlanCaveats.OfReturns(result.Finance!)],
        };
        return result with { Audit = Audit.Run(result) };
    }

    private SurvivalReport? SurvivalOf(Site built, Readout plan, PlannedState state)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = solver.Options.Threads };
        return built.Goals.IslandHours is > 0 and var hours
            ? SurvivalStudy.Run(built, plan.Sizes, state, state.PlannedDays(built.Timeline), hours, parallel)
            : null;
    }
}
