using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>One stage of an expansion.</summary>
/// <param name="Stage">Its years and its case.</param>
/// <param name="Run">A year of it, checked like any plan. Its equipment has no price, since <paramref name="Builds"/> pays for that.</param>
/// <param name="Builds">What is bought during it.</param>
internal sealed record StageResult(Stage Stage, PlanResult Run, IReadOnlyList<Build> Builds)
{
    /// <summary>Everything that stands, each with all that has been paid for its new part.</summary>
    public required IReadOnlyList<PlannedSize> Sizes { get; init; }

    /// <summary>The costs of one of its years, without capital, before escalation and tax.</summary>
    public Costs Running => Run.Finance!.Accounts.Running;

    /// <summary>The same for the baseline, if there is one.</summary>
    public Costs? BaselineRunning => Run.Baseline.Accounts?.Running;

    /// <summary>What is bought at its start, which <c>max_capital</c> limits.</summary>
    public double Investment => Builds.Where(build => build.Outlay.Start == Stage.Start).Sum(build => build.Outlay.Price);

    /// <summary>Its goals, the budget among them.</summary>
    public IEnumerable<GoalReport> Goals =>
        Stage.Site.Goals.MaxCapital is { } budget
            ? [.. Run.Goals, new("max_capital", budget, Investment, Run.Site.Currency, null)]
            : Run.Goals;
}
