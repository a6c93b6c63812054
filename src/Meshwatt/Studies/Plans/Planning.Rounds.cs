using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

internal sealed partial class Planning
{
    /// <summary>The steps to plan a site on, and by how much they are held inside each yearly goal.</summary>
    private sealed record Trial(Schedule Schedule, IReadOnlyDictionary<string, double> Margins)
    {
        public Trial(Schedule schedule)
            : this(schedule, new Dictionary<string, double>()) { }

        /// <summary>False in the last resort, which looks for the plan that the linear model allows though the exact flow refuses it.</summary>
        public bool ConfirmsAc { get; init; } = true;

        public ModelSettings Settings =>
            new()
            {
                GoalTightening = Margins,
                Omitted = ConfirmsAc ? Omissions.None : Omissions.AcCheck,
                KeepsCuts = Schedule.IsSampled,
            };
    }

    /// <summary>One search over the trials of all sites.</summary>
    /// <param name="Plan">Its best plan, if it has one.</param>
    /// <param name="Cost">What the search minimises, for that plan.</param>
    /// <param name="Outcome">How it ended.</param>
    /// <param name="Method">How it searched.</param>
    /// <param name="Explain">Says why there is no plan, where a cause can be found.</param>
    private sealed record Search<TPlan>(TPlan? Plan, double Cost, Outcome Outcome, SolveMethod Method, Func<NoPlanException?> Explain)
        where TPlan : class;

    /// <summary>A plan, the bound for the case's own goals on its steps, and each site's run through the whole year.</summary>
    private sealed record Round<TPlan>(
        IReadOnlyList<Trial> Trials,
        TPlan Plan,
        double Cost,
        double Bound,
        Termination Ending,
        SolveMethod Method
    )
    {
        public IReadOnlyList<YearRun?> Years { get; init; } = [];

        public bool HasDaysOf(IReadOnlyList<Trial> trials) =>
            Trials.Zip(trials).All(pair => ReferenceEquals(pair.First.Schedule, pair.Second.Schedule));
    }

    /// <summary>Plans, runs the plan through the whole year, and plans again with what that taught, until a plan holds or the time is used.</summary>
    /// <param name="solver">The study's options and clock.</param>
    /// <param name="each">The sites that share the plan: one, or one for each stage or future.</param>
    private abstract class Rounds<TPlan>(Solver solver, IReadOnlyList<Planning> each)
        where TPlan : class
    {
        /// <summary>The share of the remaining time that a search may take when more work must follow it.</summary>
        private const double FirstShare = 0.5;

        /// <summary>A search that its share of the time has stopped goes on, if it can have at least this share of the time limit.</summary>
        private const double LeastResumedShare = 0.08;

        /// <summary>Time is kept for a run through the year that takes this many times as long as the last.</summary>
        private const double YearRoom = 1.3;

        private double checkingSeconds;
        private double yearSeconds;

        protected Solver Solver => solver;

        protected IReadOnlyList<Planning> Each => each;

        /// <summary>Whether other searches follow the plan's, which want time too.</summary>
        protected virtual bool IsFollowed => false;

        /// <summary>The share of the remaining time that a search can have, with the final checks still to come.</summary>
        private double ShareLeft =>
            Math.Max(0, 1 - ((checkingSeconds + (YearRoom * yearSeconds)) / Math.Max(solver.Budget.SecondsLeft, Tolerance.Zero)));

        private bool HasTimeToResume =>
            !solver.Budget.IsSpent && ShareLeft * solver.Budget.SecondsLeft > LeastResumedShare * solver.Options.TimeLimit.TotalSeconds;

        /// <param name="trials">The steps and margins of each site.</param>
        /// <param name="last">The round before, whose plan is a good start.</param>
        /// <param name="share">The share of the remaining time that it may take, once the baseline is solved.</param>
        protected abstract Search<TPlan> Search(IReadOnlyList<Trial> trials, Round<TPlan>? last, Func<double> share);

        /// <summary>One site's part of a plan.</summary>
        protected abstract (Site Site, Readout Readout) PartOf(TPlan plan, int site);

        /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
        protected (Round<TPlan> Round, Proof Proof) Settle()
        {
            List<Trial> trials = [.. each.Select(site => new Trial(ScheduleOf(site.site, site.added)))];
            checkingSeconds = CheckingSecondsOf(trials);
            var round = WithYears(Plan(trials, null, () => ShareOf(trials)));
            var held = Holds(round) ? round : null;
            while (!solver.Budget.IsSpent && round.Trials[0].ConfirmsAc && Next(round) is { } next)
            {
                round = next;
                held = Holds(round) ? round : held;
            }

            round = Holds(round) || held is null ? round : held with { Ending = Termination.Stopped };
            round = double.IsNegativeInfinity(round.Bound) && IsTightened(round.Trials) && HasTimeToResume ? WithOwnBound(round) : round;
            var lacksYear = round.Years.Where((year, i) => year is null && each[i].Replays(round.Trials[i])).Any();
            var proof = solver.ProofOf(round.Ending, round.Bound, round.Cost, round.Method);
            return (round, lacksYear ? proof with { IsOptimal = false, Stop = solver.Interruption } : proof);
        }

        private static bool IsTightened(IReadOnlyList<Trial> trials) => trials.Any(trial => trial.Margins.Count > 0);

        private bool Holds(Round<TPlan> round) =>
            round.Years.Select((year, i) => year?.Passed ?? !each[i].Replays(round.Trials[i])).All(passed => passed);

        private double ShareOf(IReadOnlyList<Trial> trials) =>
            IsFollowed || trials.Where((trial, i) => each[i].Replays(trial)).Any()
                ? FirstShare
                : Math.Max(ShareLeft, FirstShare * FirstShare);

        private double CheckingSecondsOf(List<Trial> trials)
        {
            var left = Math.Min(solver.Budget.SecondsLeft, TimeSpan.MaxValue.TotalSeconds);
            var flows =
                CheckingSeconds * each.Zip(trials, (site, trial) => (double)site.site.Nodes.Count * trial.Schedule.Steps.Count).Sum();
            return (left * (1 - ContingencyStudy.ShareBefore(each.Select(site => site.site), solver))) + Math.Min(flows, 0.2 * left);
        }

        /// <summary>Null where there is nothing left to learn, or no time to learn it in.</summary>
        private Round<TPlan>? Next(Round<TPlan> round)
        {
            try
            {
                var wider = round
                    .Years.Select((year, i) => year is { Passed: false } && each[i].PicksDays ? each[i].Widen(year, round.Trials[i]) : null)
                    .ToList();
                if (wider.Exists(trial => trial is not null))
                {
                    List<Trial> trials = [.. wider.Zip(round.Trials, (next, last) => next ?? last)];
                    return WithYears(Plan(trials, round, () => ShareOf(trials)));
                }

                return round.Ending == Termination.Stopped && HasTimeToResume ? Resumed(round) : null;
            }
            catch (NoPlanException stopped) when (stopped.Reason is NoPlanReason.Stopped or NoPlanReason.TooLarge)
            {
                return null;
            }
        }

        private Round<TPlan> Resumed(Round<TPlan> round)
        {
            var resumed = Plan(round.Trials, round, () => ShareLeft);
            return resumed.Cost < round.Cost || !resumed.HasDaysOf(round.Trials)
                ? WithYears(resumed)
                : round with
                {
                    Bound = resumed.Bound,
                    Ending = resumed.Ending,
                };
        }

        /// <summary>Margins help to find a plan that keeps its goals all year. The bound is that of a search without them.</summary>
        private Round<TPlan> WithOwnBound(Round<TPlan> round)
        {
            try
            {
                return round with
                {
                    Bound = Search([.. round.Trials.Select(trial => new Trial(trial.Schedule))], round, () => ShareLeft).Outcome.Bound,
                };
            }
            catch (NoPlanException stopped) when (stopped.Reason == NoPlanReason.Stopped)
            {
                return round;
            }
        }

        private Round<TPlan> WithYears(Round<TPlan> round)
        {
            var start = solver.Budget.Elapsed;
            YearRun? YearOf((Site Site, Readout Readout) part) =>
                solver.Budget.IsSpent ? null : YearRun.Of(part.Site, part.Readout, solver);
            List<YearRun?> years = [.. round.Trials.Select((trial, i) => each[i].Replays(trial) ? YearOf(PartOf(round.Plan, i)) : null)];
            yearSeconds = (solver.Budget.Elapsed - start).TotalSeconds;
            return round with { Years = years };
        }

        private Round<TPlan> Plan(IReadOnlyList<Trial> trials, Round<TPlan>? last, Func<double> share)
        {
            var search = Search(trials, last, share);
            var outcome = search.Outcome;
            if (outcome is { Best: null, Termination: Termination.Infeasible or Termination.Exhausted } && MayNeedWholeYear(trials))
            {
                List<Trial> years = [.. each.Select(site => site.WholeYear())];
                return Plan(years, last, () => ShareOf(years));
            }

            if (search.Plan is { } plan && outcome.Termination != Termination.Unbounded)
            {
                var earlier = last?.HasDaysOf(trials) == true ? last.Bound : double.NegativeInfinity;
                return new(
                    trials,
                    plan,
                    search.Cost,
                    IsTightened(trials) ? earlier : Math.Max(earlier, outcome.Bound),
                    outcome.Termination,
                    search.Method
                );
            }

            if (outcome.Termination == Termination.Stopped)
            {
                return last is null && HasTimeToResume ? Plan(trials, null, () => ShareLeft) : throw solver.NoPlan(outcome.Termination);
            }

            return outcome.Termination == Termination.Exhausted && trials[0].ConfirmsAc && each.Any(site => site.site.Network.HasVoltages)
                ? Plan([.. trials.Select(trial => trial with { ConfirmsAc = false })], last, share)
                : throw search.Explain() ?? solver.NoPlan(outcome.Termination);
        }

        /// <summary>A day that cannot stand alone may still be met with energy stored on the days before it, and a margin may ask too much.</summary>
        private bool MayNeedWholeYear(IReadOnlyList<Trial> trials) =>
            each.Zip(trials)
                .Any(pair =>
                    pair.First.PicksDays && pair.Second.Schedule.IsSampled && (pair.First.HasStorage || pair.Second.Margins.Count > 0)
                );
    }
}
