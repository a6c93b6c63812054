using Meshwatt.Optimization;
using Meshwatt.Studies.Search;

namespace Meshwatt.Studies.Plans;

/// <summary>One round of planning: a search on some days, and the run of its plan through each whole year.</summary>
/// <param name="Years">What was asked: each year's days, tightened goals and baseline.</param>
/// <param name="Search">The search, with the best plan that is known on those days.</param>
/// <param name="Baselines">One for each future; none where there is nothing to decide, so that the plan is its own.</param>
internal sealed record Round(StudyYears Years, PlanOutcome Search, IReadOnlyList<BaselineStudy> Baselines)
{
    /// <summary>For the case's own goals on those days, so never that of a search with tightened goals.</summary>
    public double Bound { get; init; } = double.NegativeInfinity;

    public Termination Termination { get; init; } = Search.Outcome.Termination;

    /// <summary>One for each of <see cref="Years"/>; null where none is due, or there was no time for it.</summary>
    public IReadOnlyList<YearRun?> YearRuns { get; init; } = [];

    /// <summary>Only the loop sees a round without one.</summary>
    public SolvedPlan Plan => Search.Plan!;

    public double Objective => Plan.ObjectiveIn(Years);

    public bool IsTightened => Years.All.Any(year => year.Settings.GoalTightening.Count > 0);

    public BaselineStudy BaselineOf(int future) => Baselines.Count > 0 ? Baselines[future] : BaselineStudy.Of(Plan.Futures[future]);

    /// <summary>Whether each year that was planned on sampled days has been run through, and has passed.</summary>
    public bool Holds(PlanOptions options) => Years.All.Zip(YearRuns).All(each => each.Second?.Passed ?? !each.First.IsReplayed(options));

    public bool LacksYearRun(PlanOptions options) =>
        Years.All.Zip(YearRuns).Any(each => each.Second is null && each.First.IsReplayed(options));
}
