using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Modeling.Demand;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Causes;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

internal sealed partial class Planning
{
    /// <summary>Plans one design for several futures, at the least expected cost, or with a weight on the dearest. Each future picks its own days, is run through its own year, and is checked by itself.</summary>
    /// <exception cref="NoPlanException">No design serves them all, or the search was stopped before it had one.</exception>
    public static PlanResult Run(
        IReadOnlyList<Future> futures,
        Risk? risk,
        PlanOptions options,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation
    ) => new AcrossFutures(futures, risk, new(options, progress, cancellation)).Run();

    /// <summary>How one design runs in each future, and each future's baseline.</summary>
    private sealed record SharedPlan(List<Readout> Runs, List<BaselineStudy> Baselines);

    private sealed partial class AcrossFutures(IReadOnlyList<Future> futures, Risk? risk, Solver solver)
        : Rounds<SharedPlan>(solver, [.. futures.Select(future => new Planning(Prepare(future.Site, solver.Options), solver))])
    {
        /// <summary>Each future is run by itself after the joint search.</summary>
        private const double MostJointShare = 0.8;

        protected override bool IsFollowed => true;

        public PlanResult Run()
        {
            foreach (var (future, planning) in futures.Zip(Each))
            {
                Causes.UnsuppliableLoad.Refuse(planning.site, $" in scenario {future.Name}");
            }

            RequireMemory(futures.Select(future => future.Site), Solver.Options);
            var (round, proof) = Settle();
            var (runs, baselines) = round.Plan;
            List<PlanResult> results =
            [
                .. Each.Select((future, i) => future.Finish(runs[i], proof.OfOnePart, baselines[i], round.Trials[i], round.Years[i])),
            ];
            var (designs, foresight) = Rivals(round, proof);
            List<FutureResult> fates =
            [
                .. futures.Select((future, i) => new FutureResult(future.Name, future.Weight, results[i], foresight[i])),
            ];
            return ExpectedResult.Of(fates, proof, risk) with { Designs = designs, Seconds = Solver.Budget.Elapsed.TotalSeconds };
        }

        protected override (Site Site, Readout Readout) PartOf(SharedPlan plan, int site) => (Each[site].site, plan.Runs[site]);

        protected override Search<SharedPlan> Search(IReadOnlyList<Trial> trials, Round<SharedPlan>? last, Func<double> share)
        {
            var baselines =
                last?.HasDaysOf(trials) == true
                    ? last.Plan.Baselines
                    : [.. Each.Select((future, i) => BaselineStudy.Run(future.site, trials[i].Schedule, Solver))];
            List<ModelSettings> settings =
            [
                .. trials.Select(
                    (trial, i) => trial.Settings with { WarmStart = new(last?.Plan.Runs[0].Sizes ?? []), Baseline = baselines[i].Report }
                ),
            ];
            var budget = Solver.Budget.Part(Math.Min(share(), MostJointShare));
            List<int> ageing = [.. Enumerable.Range(0, Each.Count).Where(i => WeakestYear.Matters(Each[i].site, settings[i]))];
            var (joint, outcome) = SolveJointly(
                trials,
                settings,
                ageing.Count > 0 ? budget.Part(WeakestYear.MeanShare) : budget,
                isAtWeakest: false
            );
            var fallsShort =
                outcome.Best is { } mean
                && ageing.Exists(i =>
                    WeakestYear.FallsShort(Solver, Each[i].site, joint.ReadoutOf(i, mean), Solver.ShareOf(budget) / (1 + ageing.Count))
                );
            if (fallsShort)
            {
                (joint, var larger) = SolveJointly(trials, settings, budget, isAtWeakest: true);
                outcome = WeakestYear.Unproved(larger, outcome);
            }

            List<Readout>? runs = outcome.Best is { } best
                ? [.. Each.Select((_, i) => RunOf(i, joint.ReadoutOf(i, best), trials[i], settings[i], isAsBuilt: !fallsShort))]
                : null;
            List<(double, double)> costs =
            [
                .. runs?.Select((run, i) => (futures[i].Weight, run.Cost.Total)) ?? [(1, double.PositiveInfinity)],
            ];
            return new(runs is null ? null : new(runs, baselines), risk?.Objective(costs) ?? Risk.Mean(costs), outcome, joint.Method, () =>
                Explain(joint, outcome, trials, settings)
            );
        }

        private (JointModel Joint, Outcome Outcome) SolveJointly(
            IReadOnlyList<Trial> trials,
            List<ModelSettings> settings,
            Budget budget,
            bool isAtWeakest
        )
        {
            var joint = new JointModel(Solver.Options.Method, budget, isOneDesign: true);
            foreach (var (i, site) in Each.Select(future => isAtWeakest ? WeakestYear.Of(future.site) : future.site).Index())
            {
                // Units are switched on and off once the design is fixed. Leaving that out here keeps the bound valid.
                var relaxed = settings[i] with
                {
                    Commitment = Dispatching.UnitCommitment.IsNeeded(site) ? new CommitmentSettings { IsRelaxed = true } : null,
                };
                var ready = Thermostats.FindWaysBack(
                    site,
                    trials[i].Schedule,
                    relaxed,
                    new(0, budget) { Threads = Solver.Options.Threads }
                );
                joint.Add(futures[i].Name, site, trials[i].Schedule, ready, _ => futures[i].Weight);
            }

            SharedDesign.Tie(joint);
            WorstCases.Weigh(joint, futures, risk);
            return (joint, joint.Solve(Solver.OptionsFor("plan", settings, Solver.Options.Gap, budget)));
        }

        /// <summary>
        /// The joint search has little reason to run a future well that counts for little, so each is run again by itself.
        /// The search's own dispatch counts only where it is that of the design as built.
        /// </summary>
        private Readout RunOf(int i, Readout chosen, Trial trial, ModelSettings settings, bool isAsBuilt)
        {
            var joint =
                !isAsBuilt || Dispatching.UnitCommitment.IsNeeded(Each[i].site)
                    ? null
                    : Interruptions.Reprice(Each[i].site, chosen, Solver.Options.Threads);
            var alone =
                joint is not null && Solver.Budget.IsSpent
                    ? null
                    : Operate($"the design in {futures[i].Name}", i, chosen, trial, settings, 0.5 / (Each.Count - i)).Readout;
            return new[] { joint, alone is null ? null : alone with { GoalPrices = chosen.GoalPrices } }
                .OfType<Readout>()
                .MinBy(run => run.Cost.Total)
                ?? throw WhyNotAlone(i, trial, settings)
                    ?? new NoPlanException(
                        NoPlanReason.Stopped,
                        $"The shared design could not be run in {futures[i].Name} with whole units. Price shortfalls with lost_load_per_kwh, or offer storage."
                    );
        }

        private Solved Operate(string stage, int i, Readout design, Trial trial, ModelSettings settings, double share) =>
            Solver.Solve(
                stage,
                SharedDesign.BuiltIn(Each[i].site, design),
                trial.Schedule,
                share,
                settings with
                {
                    FixedSizes = design.Sizes,
                },
                Solver.Options.Gap / 2
            );

        private NoPlanException? Explain(JointModel joint, Outcome outcome, IReadOnlyList<Trial> trials, List<ModelSettings> settings)
        {
            if (outcome.Termination == Termination.Unbounded)
            {
                return Diagnosis.Unbounded(new(joint.Models[0], outcome, null));
            }

            if (trials.Select((trial, i) => WhyNotAlone(i, trial, settings[i])).FirstOrDefault(why => why is not null) is { } cause)
            {
                return cause;
            }

            return outcome.Termination != Termination.Infeasible
                ? null
                : new(
                    NoPlanReason.Infeasible,
                    "The case is infeasible: no one design keeps the limits and goals of every scenario. Look for a budget or a limit on a size in one that another must pass."
                );
        }

        /// <summary>Null where a future has a plan by itself, or no cause is found.</summary>
        private NoPlanException? WhyNotAlone(int i, Trial trial, ModelSettings settings) =>
            Solver.Solve($"{futures[i].Name} alone", Each[i].site, trial.Schedule, 0.5, settings, gap: 0.5) is { Readout: null } alone
            && Diagnosis.Infeasible(Each[i].site, trial.Schedule, alone, Solver) is { } why
                ? new(why.Reason, $"In scenario {futures[i].Name}: {why.Message}")
                : null;
    }
}
