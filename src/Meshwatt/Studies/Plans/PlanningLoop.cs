using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Causes;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>
/// Plans, runs the plan through each whole year, and plans again with the days that failed or with tighter goals,
/// until a plan holds in every year or the time is used.
/// </summary>
/// <param name="solver">The study's options and clock.</param>
/// <param name="first">The years, on the days that are first sampled.</param>
/// <param name="firstSizes">Sizes from which a plan of one year starts, if any are known.</param>
internal sealed class PlanningLoop(Solver solver, StudyYears first, IReadOnlyList<PlannedSize> firstSizes)
{
    private readonly RoundClock clock = new(solver, first);
    private readonly RoundSearch search = new(solver, firstSizes);
    private readonly List<SampleRefinement> refinements = [.. first.All.Select(_ => new SampleRefinement())];

    /// <summary>The best round, and what is proved about its plan.</summary>
    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or the search was stopped before it had a plan.</exception>
    public (Round Round, Proof Proof) Run()
    {
        var round = WithYearRuns(Plan(first, null, () => clock.ShareOf(first)));
        var held = round.Holds(solver.Options) ? round : null;
        while (!solver.Budget.IsSpent && ChecksAc(round.Years) && Next(round) is { } next)
        {
            round = next;
            held = round.Holds(solver.Options) ? round : held;
        }

        if (held is not null && !round.Holds(solver.Options))
        {
            round = held with { Termination = Termination.Stopped };
        }

        if (double.IsNegativeInfinity(round.Bound) && round.IsTightened && clock.HasTimeToResume)
        {
            round = WithOwnBound(round);
        }

        var proof = solver.ProofOf(round.Termination, round.Bound, round.Objective, round.Search.Model.Method);
        return (round, round.LacksYearRun(solver.Options) ? proof with { IsOptimal = false, Stop = solver.Interruption } : proof);
    }

    private static bool ChecksAc(StudyYears years) => !years.All[0].Settings.Omits(Omissions.AcCheck);

    /// <summary>Null where there is nothing left to learn, or no time to learn it in.</summary>
    private Round? Next(Round round)
    {
        try
        {
            if (Refined(round) is { } years)
            {
                return WithYearRuns(Plan(years, round, () => clock.ShareOf(years)));
            }

            return round.Termination == Termination.Stopped && clock.HasTimeToResume ? Resumed(round) : null;
        }
        catch (NoPlanException stopped) when (stopped.Reason is NoPlanReason.Stopped or NoPlanReason.TooLarge)
        {
            return null;
        }
    }

    /// <summary>What to plan on next; null where no year's run has anything to teach.</summary>
    private StudyYears? Refined(Round round)
    {
        var refined = round.Years.All.Select((year, i) => refinements[i].After(year, round.YearRuns[i])).ToList();
        return refined.TrueForAll(year => year is null)
            ? null
            : round.Years with
            {
                All = [.. refined.Zip(round.Years.All, (next, last) => next ?? last)],
            };
    }

    private Round Resumed(Round round)
    {
        var resumed = Plan(round.Years, round, () => clock.ShareLeft);
        return resumed.Objective < round.Objective || !resumed.Years.HasDaysOf(round.Years)
            ? WithYearRuns(resumed)
            : round with
            {
                Bound = resumed.Bound,
                Termination = resumed.Termination,
            };
    }

    /// <summary>
    /// Tightened goals help to find a plan that keeps them all year.
    /// The bound is that of a search with the goals as given.
    /// </summary>
    private Round WithOwnBound(Round round)
    {
        try
        {
            return round with
            {
                Bound = search.Run(round.Years.WithSettings(_ => new()), round, () => clock.ShareLeft).Search.Outcome.Bound,
            };
        }
        catch (NoPlanException stopped) when (stopped.Reason == NoPlanReason.Stopped)
        {
            return round;
        }
    }

    private Round WithYearRuns(Round round)
    {
        YearRun? RunOf(OperatingYear year, SolvedYear plan) =>
            year.IsReplayed(solver.Options) && !solver.Budget.IsSpent ? YearRun.Of(plan.Site, plan.Readout, solver) : null;
        return round with { YearRuns = clock.TimeYearRuns(() => round.Years.All.Zip(round.Plan.Years, RunOf).ToList()) };
    }

    /// <summary>A round that has a plan: on the days given, or else with whatever fallback finds one.</summary>
    private Round Plan(StudyYears years, Round? last, Func<double> share)
    {
        var round = search.Run(years, last, share);
        var outcome = round.Search.Outcome;
        if (round.Search.IsHopeless && years.All.Any(SampleRefinement.MayNeedEveryDay))
        {
            var everyDay = years.With(SampleRefinement.OnEveryDay);
            return Plan(everyDay, last, () => clock.ShareOf(everyDay));
        }

        if (round.Search.Plan is not null && outcome.Termination != Termination.Unbounded)
        {
            var earlier = last?.Years.HasDaysOf(years) == true ? last.Bound : double.NegativeInfinity;
            return round with { Bound = round.IsTightened ? earlier : Math.Max(earlier, outcome.Bound) };
        }

        if (outcome.Termination == Termination.Stopped)
        {
            return last is null && clock.HasTimeToResume
                ? Plan(years, null, () => clock.ShareLeft)
                : throw solver.NoPlan(outcome.Termination);
        }

        // The last resort is a plan that the linear model allows, though the exact AC power flow refuses it.
        if (outcome.Termination == Termination.Exhausted && ChecksAc(years) && years.All.Any(year => year.Site.Network.HasVoltages))
        {
            return Plan(years.WithSettings(settings => settings with { Omitted = Omissions.AcCheck }), last, share);
        }

        throw PlanDiagnosis.Of(round.Years, round.Search, solver) ?? solver.NoPlan(outcome.Termination);
    }
}
