using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Stages;

/// <summary>The same years without the plan, by the rules of <see cref="BaselineStudy"/>.</summary>
/// <param name="Description">What it is, or why there is none.</param>
/// <param name="Plan">Its solution, if it has one.</param>
internal sealed record StagedBaseline(string Description, StagedPlan? Plan)
{
    private const double WidestGap = 0.002;
    private const double TimeShare = 0.2;

    private bool HoldsReserve { get; init; } = true;

    public static StagedBaseline Run(IReadOnlyList<StageTrial> trials, StagedSolver solver)
    {
        var site = trials[0].Stage.Site;
        var attempts = BaselineAttempt.For(site, trials.Any(trial => trial.Stage.Site.Goals.HoldsReserve));
        foreach (var attempt in attempts)
        {
            var restricted = trials.Select(trial => new StageTrial(
                trial.Stage with
                {
                    Site = attempt.Restrict(trial.Stage.Site),
                },
                trial.Schedule,
                new()
            ));
            var (_, outcome, plan) = solver.Solve("baseline", [.. restricted], TimeShare, Math.Min(solver.Solver.Options.Gap, WidestGap));
            var what = attempt.Describe(site);
            if (plan is not null)
            {
                return new(
                    outcome.Termination == Termination.GapReached || Solver.GapOf(plan.Cost.Total, outcome.Bound) <= WidestGap
                        ? what
                        : $"{what}, whose cost is not proved to be its least",
                    plan
                )
                {
                    HoldsReserve = attempt.HoldsReserve,
                };
            }

            if (outcome.Termination is Termination.Stopped or Termination.Unbounded)
            {
                return new(
                    outcome.Termination == Termination.Stopped
                        ? "the baseline was not solved in its share of the time"
                        : $"{what} has no least cost",
                    null
                );
            }
        }

        return new($"{attempts[^1].Buying(site)} cannot meet its loads within its limits in every stage", null);
    }

    /// <summary>The baseline, where it is also a valid plan of the case.</summary>
    public StagedPlan? AsPlanOf(IReadOnlyList<Stage> stages) =>
        HoldsReserve && stages.All(stage => stage.Site.Goals == stage.Site.Goals.ReserveAlone() && stage.Site.Baseline.Tariff is null)
            ? Plan
            : null;

    public BaselineStudy In(int stage, Site site) =>
        Plan?.Years[stage] is { } year && BaselineStudy.Of(year.Site, year.Readout) is var study
            ? study with
            {
                Report = study.Report with { Description = Description },
            }
            : new(new(Description, null, null, []), site, null, null);
}
