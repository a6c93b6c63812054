using Meshwatt.Results;
using Meshwatt.Studies.Search;

namespace Meshwatt.Studies.Plans;

/// <summary>What a study's search has found, before it is checked and reported.</summary>
/// <param name="Years">What was asked: each year's steps and baseline.</param>
/// <param name="Plan">The best plan on those steps.</param>
/// <param name="Baselines">One for each future; none where there is nothing to decide, so that the plan is its own.</param>
/// <param name="Proof">What is proved about it.</param>
internal sealed record BestPlan(StudyYears Years, SolvedPlan Plan, IReadOnlyList<BaselineStudy> Baselines, Proof Proof)
{
    /// <summary>The search of those steps, whose model can explain the plan; null for a screening.</summary>
    public PlanOutcome? Search { get; init; }

    /// <summary>Null where no days were sampled.</summary>
    public SampleReport? Sample { get; init; }

    /// <summary>For each of <see cref="Years"/>, the run that <c>--replay</c> asks for; null where none is due, or there was no time.</summary>
    public IReadOnlyList<YearRun?> Replays { get; init; } = new YearRun?[Years.All.Count];

    public BaselineStudy BaselineOf(int future) => Baselines.Count > 0 ? Baselines[future] : BaselineStudy.Of(Plan.Futures[future]);
}
