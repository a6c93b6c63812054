using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>One stage of an expansion.</summary>
/// <param name="Stage">Its years and its case.</param>
/// <param name="Run">A year of it, checked like any plan. Its equipment has no price, since <paramref name="Builds"/> pays for that.</param>
/// <param name="Builds">What is bought during it.</param>
internal sealed record StageResult(Stage Stage, StudyResult Run, IReadOnlyList<Build> Builds)
{
    /// <summary>Everything that stands, each with all that has been paid for its new part.</summary>
    public required IReadOnlyList<EquipmentSize> Sizes { get; init; }

    /// <summary>The costs of one of its years, without capital, before escalation and tax.</summary>
    public Costs Running => Run.Finance!.Accounts.Running;

    /// <summary>The same for the baseline, if there is one.</summary>
    public Costs? BaselineRunning => Run.Baseline?.Accounts?.Running;

    /// <summary>What is bought at its start, which <c>max_capital</c> limits.</summary>
    public double Investment => Builds.Where(build => build.Outlay.Start == Stage.Start).Sum(build => build.Outlay.Price);

    /// <summary>Its goals, the budget among them.</summary>
    public IEnumerable<GoalReport> Goals =>
        Stage.Site.Goals.MaxCapital is { } budget
            ? [.. Run.Goals, new("max_capital", budget, Investment, Run.Site.Currency, null)]
            : Run.Goals;
}

/// <summary>One purchase of an expansion.</summary>
internal sealed record Build(Outlay Outlay)
{
    /// <summary>The year in which it first serves.</summary>
    public int Year => (int)Math.Floor(Outlay.Start) + 1;

    /// <summary>With <see cref="Technology"/>, null for anything but equipment.</summary>
    public string? Node { get; init; }

    public string? Technology { get; init; }

    /// <summary>The name of a line, transformer or pipe.</summary>
    public string? Branch { get; init; }

    /// <summary>The kW that it adds, or a branch's kVA; null where it has no size.</summary>
    public double? Kw { get; init; }

    public double? Kwh { get; init; }

    /// <summary>Whether it takes the place of existing equipment that has worn out.</summary>
    public bool IsRenewal { get; init; }
}

internal sealed partial record StudyResult
{
    /// <summary>Empty unless the plan is an expansion. Its costs are then present values, and its sizes, dispatch and bills are the last stage's.</summary>
    public IReadOnlyList<StageResult> Stages { get; init; } = [];
}
