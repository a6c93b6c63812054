using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>One stage of an expansion.</summary>
public sealed record StageResult
{
    internal StageResult(Stage stage, PlanResult run, IReadOnlyList<Build> builds) => (Stage, Run, Builds) = (stage, run, builds);

    /// <summary>Its years and its case.</summary>
    public Stage Stage { get; internal init; }

    /// <summary>
    /// A year of it, checked like any plan, or the mean of several futures'. <see cref="Builds"/> pays for its equipment.
    /// </summary>
    public PlanResult Run { get; internal init; }

    /// <summary>What is bought during it.</summary>
    public IReadOnlyList<Build> Builds { get; internal init; }

    /// <summary>Everything that stands, each with all that has been paid for its new part.</summary>
    public required IReadOnlyList<PlannedSize> Sizes { get; init; }

    /// <summary>The costs of one of its years, without capital, before escalation and tax.</summary>
    public Costs Running { get; internal init; } = new([]);

    /// <summary>The same for the baseline, if there is one.</summary>
    public Costs? BaselineRunning { get; internal init; }

    /// <summary>What is bought at its start, which <c>max_capital</c> limits.</summary>
    public double Investment => Builds.Where(build => build.Outlay.Start == Stage.Start).Sum(build => build.Outlay.Price);

    /// <summary>Its goals, the budget among them. Where several futures share it, each has its own.</summary>
    public IReadOnlyList<GoalReport> Goals { get; internal init; } = [];
}
