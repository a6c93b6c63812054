using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;
using Meshwatt.Studies.Stages;
using NodaTime;

namespace Meshwatt.Studies.Plans;

internal sealed partial class Planning
{
    private sealed record ExpansionPlan(StagedPlan Stages, StagedBaseline? Baseline);

    /// <summary>Plans an expansion. The stages are solved together; each picks its own days, is run through its own year, and is checked like a plan of one year.</summary>
    private sealed class InStages(Site site, List<Stage> stages, Solver solver)
        : Rounds<ExpansionPlan>(solver, stages.ConvertAll(stage => new Planning(stage.Site, solver)))
    {
        private readonly StagedSolver staged = new(solver);

        public static List<Stage> Prepared(Site site, PlanOptions options) =>
            [.. site.Stages.Select(stage => stage with { Site = Prepare(stage.Site, options) })];

        public static SiteModel ModelOf(Site site, PlanOptions options, SolveMethod method) =>
            StagedSolver.Named(
                Prepared(site, options).Select(stage => new StageTrial(stage, ScheduleOf(stage.Site, new HashSet<LocalDate>()), new())),
                method
            );

        public PlanResult Run()
        {
            stages.ForEach(stage => Causes.UnsuppliableLoad.Refuse(stage.Site, Invariant($" in year {stage.Year}")));
            var (round, proof) = Settle();
            var plan = round.Plan.Stages;
            var baseline = round.Plan.Baseline ?? new(BaselineAttempt.AsItIs.Describe(site), plan);
            List<StageResult> results = [.. stages.Select((_, i) => Finish(round, proof, baseline, i))];
            return StagedResult.Of(site, plan, results, proof, baseline, round.Years) with { Seconds = Solver.Budget.Elapsed.TotalSeconds };
        }

        protected override (Site Site, Readout Readout) PartOf(ExpansionPlan plan, int site) =>
            (plan.Stages.Years[site].Site, plan.Stages.Years[site].Readout);

        protected override Search<ExpansionPlan> Search(IReadOnlyList<Trial> trials, Round<ExpansionPlan>? last, Func<double> share)
        {
            StageTrial Asked(Trial trial, int i) =>
                new(stages[i], trial.Schedule, trial.Settings with { WarmStart = new(last?.Plan.Stages.Years[i].Readout.Sizes ?? []) });
            List<StageTrial> asked = [.. trials.Select(Asked)];
            var baseline =
                last?.HasDaysOf(trials) == true ? last.Plan.Baseline
                : stages.TrueForAll(stage => BaselineStudy.IsThePlan(stage.Site)) ? null
                : StagedBaseline.Run(asked, staged);
            var solved = staged.Solve("plan", asked, share(), Solver.Options.Gap);
            var best = new[] { solved.Plan, baseline?.AsPlanOf(stages) }.OfType<StagedPlan>().MinBy(plan => plan.Cost.Total);
            NoPlanException? Explain() =>
                solved.Outcome.Termination == Termination.Unbounded
                    ? StagedDiagnosis.Unbounded(solved)
                    : StagedDiagnosis.Infeasible(asked, solved.Outcome, staged);
            return new(
                best is null ? null : new(best, baseline),
                best?.Cost.Total ?? double.PositiveInfinity,
                solved.Outcome,
                solved.Model.Joint.Method,
                Explain
            );
        }

        private StageResult Finish(Round<ExpansionPlan> round, Proof proof, StagedBaseline baseline, int i)
        {
            var (stage, plan) = (stages[i], round.Plan.Stages);
            var (run, alone) = (plan.Years[i], new Planning(plan.Years[i].Site, Solver));
            alone.added.UnionWith(Each[i].added);
            var result = alone.Finish(run.Readout, proof.OfOnePart, baseline.In(i, run.Site), round.Trials[i], round.Years[i]);
            return new(stage, result, [.. plan.Builds.Where(build => build.Year >= stage.Year && build.Year <= stage.LastYear)])
            {
                Sizes = plan.SizesIn(run),
            };
        }
    }
}
