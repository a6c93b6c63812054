using Meshwatt.Cases;
using Meshwatt.Optimization;

namespace Meshwatt.Studies.Stages;

/// <summary>The same years without the plan, by the rules of <see cref="BaselineStudy"/>.</summary>
/// <param name="Description">What it is, or why there is none.</param>
/// <param name="Plan">Its solution, if it has one.</param>
internal sealed record StagedBaseline(string Description, StagedPlan? Plan)
{
    private const double WidestGap = 0.002;
    private const double TimeShare = 0.2;

    public static StagedBaseline Run(IReadOnlyList<StageTrial> trials, StagedSolver solver)
    {
        var site = trials[0].Stage.Site;
        var attempts = BaselineStudy.Attempts(site);
        foreach (var allowed in attempts)
        {
            var restricted = trials.Select(trial => new StageTrial(trial.Stage with { Site = BaselineStudy.Restricted(trial.Stage.Site, allowed) }, trial.Schedule, new()));
            var (_, outcome, plan) = solver.Solve("baseline", [.. restricted], TimeShare, Math.Min(solver.Solver.Options.Gap, WidestGap));
            var what = BaselineStudy.Describe(site, allowed);
            if (plan is not null)
            {
                return new(outcome.Ending == Ending.GapReached || Solver.GapOf(plan.Cost.Total, outcome.Bound) <= WidestGap ? what : $"{what}, whose cost is not proved to be its least", plan);
            }

            if (outcome.Ending is Ending.Stopped or Ending.Unbounded)
            {
                return new(outcome.Ending == Ending.Stopped ? "the baseline was not solved in its share of the time" : $"{what} has no least cost", null);
            }
        }

        return new($"{BaselineStudy.Describe(site, attempts[^1])} cannot meet its loads within its limits in every stage", null);
    }

    /// <summary>The baseline, where it is also a valid plan of the case.</summary>
    public StagedPlan? AsPlanOf(IReadOnlyList<Stage> stages) => Plan is not null && stages.All(stage => stage.Site.Goals == new Goals() && stage.Site.Baseline.Tariff is null) ? Plan : null;

    public BaselineStudy In(int stage, Site site) => Plan?.Years[stage] is { } year && BaselineStudy.Of(year.Site, year.Readout) is var study
        ? study with { Report = study.Report with { Description = Description } }
        : new(new(Description, null, null, []), site, null, null);
}
