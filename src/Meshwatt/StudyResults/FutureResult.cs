using Meshwatt.Results;

namespace Meshwatt;

/// <summary>A shared design in one scenario.</summary>
/// <param name="Name">The scenario.</param>
/// <param name="Weight">Its probability.</param>
/// <param name="Run">The design as a plan of that scenario, checked by itself.</param>
/// <param name="Foresight">The cost of the best plan found for that scenario; null where there was no time to plan it alone.</param>
internal sealed record FutureResult(string Name, double Weight, PlanResult Run, double? Foresight)
{
    /// <summary>What not knowing the future costs, if it turns out to be this one.</summary>
    public double? Regret => Run.Cost.Total - Foresight;
}

/// <summary>A design, run in every scenario.</summary>
/// <param name="Purpose">What it was made for.</param>
/// <param name="Scenario">For a scenario's own design, which one.</param>
/// <param name="Sizes">What it has.</param>
/// <param name="Fates">How it fares, in the order of the scenarios.</param>
internal sealed record TriedDesign(DesignPurpose Purpose, string? Scenario, IReadOnlyList<PlannedSize> Sizes, IReadOnlyList<Fate> Fates)
{
    /// <summary>What it decides about each candidate branch.</summary>
    public required IReadOnlyDictionary<string, Domain.BranchChoice> Branches { get; init; }

    /// <summary>Each scenario's probability and cost; null where one has no cost.</summary>
    public IReadOnlyList<(double Weight, double Cost)>? CostsIn(IReadOnlyList<FutureResult> futures) =>
        Fates.Any(fate => fate.Cost is null) ? null : [.. futures.Zip(Fates, (future, fate) => (future.Weight, fate.Cost!.Value))];

    public double? ExpectedCost(IReadOnlyList<FutureResult> futures) => CostsIn(futures) is { } costs ? Risk.Mean(costs) : null;
}

/// <summary>What a design was made for: every scenario, their mean, or one of them.</summary>
internal enum DesignPurpose
{
    Shared,
    Mean,
    Own,
}

/// <summary>A design's cost in a scenario, or why it has none. With neither, there was no time to run it.</summary>
internal sealed record Fate(double? Cost, string? Failure = null);
