using Meshwatt.Cases;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Futures;

namespace Meshwatt.Studies;

internal sealed partial class Planning
{
    /// <summary>Plans one design for several futures, at the least expected cost, or with a weight on the dearest. Each future picks its own days, is run through its own year, and is checked by itself.</summary>
    /// <exception cref="NoPlanException">No design serves them all, or the search was stopped before it had one.</exception>
    public static StudyResult Run(IReadOnlyList<Future> futures, Risk? risk, PlanOptions options, IProgress<PlanProgress>? progress, CancellationToken cancellation) =>
        new AcrossFutures(futures, risk, new(options, progress, cancellation), progress).Run();

    private sealed partial class AcrossFutures(IReadOnlyList<Future> futures, Risk? risk, Solver solver, IProgress<PlanProgress>? progress)
    {
        private readonly List<Planning> each = [.. futures.Select(future => new Planning(Prepare(future.Site, solver.Options), solver))];

        public StudyResult Run()
        {
            foreach (var (future, planning) in futures.Zip(each))
            {
                Causes.Stranding.Refuse(planning.site, $" in scenario {future.Name}");
            }

            RequireMemory(futures.Select(future => future.Site), solver.Options);
            var round = Plan([.. each.Select(future => new Trial(ScheduleOf(future.site, future.added), new Dictionary<string, double>()))], []);
            var years = RunYears(round);
            while (!solver.Budget.IsSpent
                && years.Select((year, i) => year is { Passed: false } && each[i].site.Time.Days is DayChoice.Picked ? each[i].Widen(year, round.Trials[i]) : null).ToList() is var wider
                && wider.Exists(trial => trial is not null))
            {
                try
                {
                    round = Plan([.. wider.Zip(round.Trials, (next, last) => next ?? last)], round.Runs[0].Sizes);
                }
                catch (NoPlanException stopped) when (stopped.Reason == NoPlanReason.Stopped)
                {
                    break;
                }

                years = RunYears(round);
            }

            List<StudyResult> results = [.. each.Select((_, i) => Finish(round, i, years[i]))];
            var (designs, foresight) = Rivals(round);
            List<FutureResult> fates = [.. futures.Select((future, i) => new FutureResult(future.Name, future.Weight, results[i], foresight[i]))];
            return ExpectedResult.Of(fates, round.Proof) with { Designs = designs, Risk = risk, Seconds = solver.Budget.Elapsed.TotalSeconds };
        }

        private bool Replays(int i, Trial trial) => trial.Schedule.IsSampled && (each[i].site.Time.Days is DayChoice.Picked || solver.Options.Replay);

        private List<YearRun?> RunYears(Round round) =>
            [.. round.Runs.Select((run, i) => Replays(i, round.Trials[i]) && !solver.Budget.IsSpent ? YearRun.Of(each[i].site, run, solver) : null)];

        private Round Plan(List<Trial> trials, IReadOnlyList<EquipmentSize> start)
        {
            List<BaselineStudy> baselines = [.. each.Select((future, i) => BaselineStudy.Run(future.site, trials[i].Schedule, solver))];
            List<ModelSettings> settings = [.. trials.Select((trial, i) => new ModelSettings { StartSizes = start, Margins = trial.Margins, Baseline = baselines[i].Report })];
            var budget = solver.Budget.Part(ShareBeforeYear);
            var joint = new JointModel(solver.Options.Method, budget, isOneDesign: true);
            foreach (var (i, future) in each.Index())
            {
                // Units are switched on and off once the design is fixed. Leaving that out here keeps the bound valid.
                var relaxed = settings[i] with { Commitment = Dispatching.Committing.IsNeeded(future.site) ? new CommitmentSettings { IsRelaxed = true } : null };
                var ready = Demand.Thermostats.FindWaysBack(future.site, trials[i].Schedule, relaxed, new(0, budget) { Threads = solver.Options.Threads });
                joint.Add(futures[i].Name, future.site, trials[i].Schedule, ready, _ => futures[i].Weight);
            }

            SharedDesign.Tie(joint);
            WorstCases.Weigh(joint, futures, risk);
            var outcome = joint.Solve(new(solver.Options.Gap, budget) { Threads = solver.Options.Threads, Report = progress is null ? null : (cost, bound) => solver.Report("plan", cost, bound) });
            if (outcome.Best is not { } best)
            {
                return outcome.Ending is Ending.Infeasible or Ending.Exhausted && each.Exists(future => future.site.Time.Days is DayChoice.Picked) && trials.Exists(trial => trial.Schedule.IsSampled)
                    ? Plan(each.ConvertAll(future => future.WholeYear()), start)
                    : throw Explain(joint, outcome, trials, settings);
            }

            List<Readout> runs = [.. each.Select((_, i) => RunOf(i, joint.ReadoutOf(i, best), trials[i], settings[i]))];
            List<(double, double)> costs = [.. runs.Select((run, i) => (futures[i].Weight, run.Cost.Total))];
            return new(trials, runs, baselines, solver.ProofOf(outcome, risk?.Objective(costs) ?? Risk.Mean(costs), joint.Method));
        }

        /// <summary>The joint search has little reason to run a future well that counts for little, so each is run again by itself.</summary>
        private Readout RunOf(int i, Readout chosen, Trial trial, ModelSettings settings)
        {
            var joint = Dispatching.Committing.IsNeeded(each[i].site) ? null : Failures.Interruptions.Reprice(each[i].site, chosen, solver.Options.Threads);
            var alone = joint is not null && solver.Budget.IsSpent ? null : Operate($"the design in {futures[i].Name}", i, chosen, trial, settings, 0.5 / (each.Count - i)).Readout;
            return new[] { joint, alone is null ? null : alone with { GoalPrices = chosen.GoalPrices } }.OfType<Readout>().MinBy(run => run.Cost.Total)
                ?? throw WhyNotAlone(i, trial, settings) ?? new NoPlanException(
                    NoPlanReason.Stopped,
                    $"The shared design could not be run in {futures[i].Name} with whole units. Price shortfalls with lost_load_per_kwh, or offer storage.");
        }

        private Solved Operate(string stage, int i, Readout design, Trial trial, ModelSettings settings, double share) =>
            solver.Solve(stage, SharedDesign.BuiltIn(each[i].site, design), trial.Schedule, share, settings with { FixedSizes = design.Sizes }, solver.Options.Gap / 2);

        private NoPlanException Explain(JointModel joint, Outcome outcome, List<Trial> trials, List<ModelSettings> settings)
        {
            if (outcome.Ending is Ending.Unbounded or Ending.Stopped)
            {
                return outcome.Ending == Ending.Stopped ? each[0].Stopped() : Diagnosis.Unbounded(new(joint.Models[0], outcome, null));
            }

            if (trials.Select((trial, i) => WhyNotAlone(i, trial, settings[i])).FirstOrDefault(why => why is not null) is { } cause)
            {
                return cause;
            }

            return outcome.Ending != Ending.Infeasible ? each[0].Stopped()
                : new(NoPlanReason.Infeasible, "The case is infeasible: no one design keeps the limits and goals of every scenario. Look for a budget or a limit on a size in one that another must pass.");
        }

        /// <summary>Null where a future has a plan by itself, or no cause is found.</summary>
        private NoPlanException? WhyNotAlone(int i, Trial trial, ModelSettings settings) =>
            solver.Solve($"{futures[i].Name} alone", each[i].site, trial.Schedule, 0.5, settings, gap: 0.5) is { Readout: null } alone
            && Diagnosis.Infeasible(each[i].site, trial.Schedule, alone, solver) is { } why
                ? new(why.Reason, $"In scenario {futures[i].Name}: {why.Message}")
                : null;

        private StudyResult Finish(Round round, int i, YearRun? year)
        {
            var (future, trial, run) = (each[i], round.Trials[i], round.Runs[i]);
            future.warnings.AddRange(Caveats.Of(run.AsBuilt(future.site), trial.Margins, run, year, Replays(i, trial)));
            return future.Finish(run, round.ProofOfOne, round.Baselines[i], year);
        }

        private sealed record Round(List<Trial> Trials, List<Readout> Runs, List<BaselineStudy> Baselines, Proof Proof)
        {
            /// <summary>The bound is for all futures together, and says nothing of one.</summary>
            public Proof ProofOfOne => Proof with { Bound = null, Gap = null };
        }
    }
}
