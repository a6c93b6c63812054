using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Causes;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

internal sealed partial class Planning
{
    /// <summary>A design with its dispatch, the search that found it, and the baseline on the same steps where that is another design.</summary>
    private sealed record YearPlan(Readout Readout, Solved Search, BaselineStudy? Baseline);

    /// <summary>Plans one site for one year that stands for all.</summary>
    private sealed class OneYear(Planning planning, IReadOnlyList<PlannedSize> firstSizes) : Rounds<YearPlan>(planning.solver, [planning])
    {
        private Site Site => planning.site;

        public PlanResult Run()
        {
            Causes.UnsuppliableLoad.Refuse(Site);
            var (round, proof) = Settle();
            var (readout, search, baseline) = round.Plan;
            var result = planning.Finish(readout, proof, baseline ?? BaselineStudy.Of(Site, readout), round.Trials[0], round.Years[0]);
            return result with { Why = Why.Explanation.Of(search, result, Solver), Seconds = Solver.Budget.Elapsed.TotalSeconds };
        }

        protected override (Site Site, Readout Readout) PartOf(YearPlan plan, int site) => (Site, plan.Readout);

        protected override Search<YearPlan> Search(IReadOnlyList<Trial> trials, Round<YearPlan>? last, Func<double> share)
        {
            var (schedule, start) = (trials[0].Schedule, last?.Plan.Readout.Sizes ?? firstSizes);
            var baseline =
                last?.HasDaysOf(trials) == true ? last.Plan.Baseline
                : BaselineStudy.IsThePlan(Site) ? null
                : BaselineStudy.Run(Site, schedule, Solver);
            var settings = trials[0].Settings with
            {
                WarmStart = start.Count > 0 ? new(start) : new(FirstDesign.For(Site, schedule, Solver), IsRough: true),
                Baseline = baseline?.Report,
            };
            var solved = PaybackSearch.Solve(Solver, "plan", Site, schedule, share(), settings);

            // Buying nothing more than the baseline does is a plan too.
            var best = new[] { solved.Readout, baseline?.AsPlan }.OfType<Readout>().MinBy(readout => readout.Cost.Total);
            NoPlanException? Explain() =>
                solved.Outcome.Termination == Termination.Unbounded
                    ? Diagnosis.Unbounded(solved)
                    : Diagnosis.Infeasible(Site, schedule, solved, Solver);
            return new(
                best is null ? null : new(best, solved, baseline),
                best?.Cost.Total ?? double.PositiveInfinity,
                solved.Outcome,
                solved.Model.Method,
                Explain
            );
        }
    }
}
