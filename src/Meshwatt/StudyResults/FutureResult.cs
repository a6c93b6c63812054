using Meshwatt.Results;

namespace Meshwatt;

/// <summary>A shared design in one scenario.</summary>
public sealed record FutureResult
{
    internal FutureResult(string name, double weight, PlanResult run, double? foresight) =>
        (Name, Weight, Run, Foresight) = (name, weight, run, foresight);

    /// <summary>The scenario.</summary>
    public string Name { get; internal init; }

    /// <summary>Its probability.</summary>
    public double Weight { get; internal init; }

    /// <summary>The design as a plan of that scenario, checked by itself.</summary>
    public PlanResult Run { get; internal init; }

    /// <summary>The cost of the best plan found for that scenario; null where there was no time to plan it alone.</summary>
    public double? Foresight { get; internal init; }

    /// <summary>What not knowing the future costs, if it turns out to be this one.</summary>
    public double? Regret => Run.Cost.Total - Foresight;
}

/// <summary>A design, run in every scenario.</summary>
public sealed record TriedDesign
{
    internal TriedDesign(DesignPurpose purpose, string? scenario, IReadOnlyList<PlannedSize> sizes, IReadOnlyList<Fate> fates) =>
        (Purpose, Scenario, Sizes, Fates) = (purpose, scenario, sizes, fates);

    /// <summary>What it was made for.</summary>
    public DesignPurpose Purpose { get; internal init; }

    /// <summary>For a scenario's own design, which one.</summary>
    public string? Scenario { get; internal init; }

    /// <summary>What it has.</summary>
    public IReadOnlyList<PlannedSize> Sizes { get; internal init; }

    /// <summary>How it fares, in the order of the scenarios.</summary>
    public IReadOnlyList<Fate> Fates { get; internal init; }

    /// <summary>What it decides about each candidate branch.</summary>
    public required IReadOnlyDictionary<string, Domain.BranchChoice> Branches { get; init; }

    /// <summary>What it buys in which year; null unless the plan is an expansion.</summary>
    public IReadOnlyList<Build>? Builds { get; internal init; }

    /// <summary>Each scenario's probability and cost; null where one has no cost.</summary>
    public IReadOnlyList<(double Weight, double Cost)>? CostsIn(IReadOnlyList<FutureResult> futures) =>
        Fates.Any(fate => fate.Cost is null) ? null : [.. futures.Zip(Fates, (future, fate) => (future.Weight, fate.Cost!.Value))];

    public double? ExpectedCost(IReadOnlyList<FutureResult> futures) => CostsIn(futures) is { } costs ? Risk.Mean(costs) : null;
}

/// <summary>What a design was made for: every scenario, their mean, or one of them.</summary>
public enum DesignPurpose
{
    Shared,
    Mean,
    Own,
}

/// <summary>A design's cost in a scenario, or why it has none. With neither, there was no time to run it.</summary>
public sealed record Fate
{
    internal Fate(double? cost, string? failure = null) => (Cost, Failure) = (cost, failure);

    public double? Cost { get; internal init; }

    public string? Failure { get; internal init; }
}
