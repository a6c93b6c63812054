using Meshwatt.Cases;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Stages;
using NodaTime;

namespace Meshwatt.Studies;

internal sealed partial class Planning
{
    /// <summary>Plans an expansion. The stages are solved together; each picks its own days, is run through its own year, and is checked like a plan of one year.</summary>
    private sealed class InStages
    {
        private readonly Site site;
        private readonly Solver solver;
        private readonly StagedSolver staged;
        private readonly List<Stage> stages;
        private readonly List<Planning> each;
        private readonly bool replays;

        public InStages(Site site, Solver solver, IProgress<PlanProgress>? progress)
        {
            (this.site, this.solver, stages) = (site, solver, Prepared(site, solver.Options));
            staged = new(solver, progress);
            each = stages.ConvertAll(stage => new Planning(stage.Site, solver));
            replays = site.Time.Days is DayChoice.Picked || solver.Options.Replay;
        }

        public static SiteModel ModelOf(Site site, PlanOptions options, SolveMethod method) =>
            StagedSolver.Named(Prepared(site, options).Select(stage => new StageTrial(stage, ScheduleOf(stage.Site, new HashSet<LocalDate>()), new())), method);

        public StudyResult Run()
        {
            stages.ForEach(stage => Causes.Stranding.Refuse(stage.Site, Invariant($" in year {stage.Year}")));
            var round = Plan([.. each.Select(stage => new Trial(ScheduleOf(stage.site, stage.added), new Dictionary<string, double>()))], null);
            var years = RunYears(round);
            while (site.Time.Days is DayChoice.Picked && !solver.Budget.IsSpent
                && years.Select((year, i) => year is { Passed: false } ? each[i].Widen(year, round.Trials[i]) : null).ToList() is var wider && wider.Exists(trial => trial is not null))
            {
                try
                {
                    round = Plan([.. wider.Zip(round.Trials, (next, last) => next ?? last)], round.Plan);
                }
                catch (NoPlanException stopped) when (stopped.Reason == NoPlanReason.Stopped)
                {
                    break;
                }

                years = RunYears(round);
            }

            List<StageResult> results = [.. stages.Select((_, i) => Finish(round, i, years[i]))];
            return StagedResult.Of(site, round.Plan, results, round.Proof, round.Baseline, years) with { Seconds = solver.Budget.Elapsed.TotalSeconds };
        }

        private static List<Stage> Prepared(Site site, PlanOptions options) => [.. site.Stages.Select(stage => stage with { Site = Prepare(stage.Site, options) })];

        private List<YearRun?> RunYears(Round round) =>
            [.. round.Plan.Years.Zip(round.Trials, (year, trial) => replays && trial.Schedule.IsSampled && !solver.Budget.IsSpent ? YearRun.Of(year.Site, year.Readout, solver) : null)];

        private Round Plan(List<Trial> trials, StagedPlan? start)
        {
            List<StageTrial> asked = [.. trials.Select((trial, i) => new StageTrial(stages[i], trial.Schedule, new() { Margins = trial.Margins, StartSizes = start?.Years[i].Readout.Sizes ?? [] }))];
            var isSampled = trials.Exists(trial => trial.Schedule.IsSampled);
            var baseline = stages.TrueForAll(stage => BaselineStudy.IsThePlan(stage.Site)) ? null : StagedBaseline.Run(asked, staged);
            var solved = staged.Solve("plan", asked, replays && isSampled ? ShareBeforeYear : Failures.ContingencyStudy.ShareBefore(stages.Select(stage => stage.Site), solver), solver.Options.Gap);
            var (outcome, stores) = (solved.Outcome, site.Technologies.Values.Any(technology => technology is StorageTechnology));
            if (outcome is { Best: null, Ending: Ending.Infeasible or Ending.Exhausted } && site.Time.Days is DayChoice.Picked && isSampled && (stores || trials.Exists(trial => trial.Margins.Count > 0)))
            {
                return Plan(each.ConvertAll(stage => stage.WholeYear()), start);
            }

            if (outcome.Ending == Ending.Unbounded)
            {
                throw StagedDiagnosis.Unbounded(solved);
            }

            if (new[] { solved.Plan, baseline?.AsPlanOf(stages) }.OfType<StagedPlan>().MinBy(plan => plan.Cost.Total) is not { } best)
            {
                throw (outcome.Ending == Ending.Stopped ? null : StagedDiagnosis.Infeasible(asked, outcome, staged)) ?? each[0].Stopped();
            }

            return new(trials, best, solver.ProofOf(outcome, best.Cost.Total, solved.Model.Joint.Method), baseline ?? new(BaselineAttempt.AsItIs.Describe(site), best));
        }

        private StageResult Finish(Round round, int i, YearRun? year)
        {
            var (stage, trial, run) = (stages[i], round.Trials[i], round.Plan.Years[i]);
            var alone = new Planning(run.Site, solver);
            alone.added.UnionWith(each[i].added);
            alone.warnings.AddRange(Caveats.Of(run.Readout.AsBuilt(run.Site), trial.Margins, run.Readout, year, expectsYear: replays && trial.Schedule.IsSampled));
            var result = alone.Finish(run.Readout, round.Proof with { Bound = null, Gap = null }, round.Baseline.In(i, run.Site), year);
            return new(stage, result, [.. round.Plan.Builds.Where(build => build.Year >= stage.Year && build.Year <= stage.LastYear)]) { Sizes = round.Plan.SizesIn(run) };
        }

        private sealed record Round(List<Trial> Trials, StagedPlan Plan, Proof Proof, StagedBaseline Baseline);
    }
}
