namespace Meshwatt.Results;

/// <summary>A shared design in one scenario.</summary>
/// <param name="Name">The scenario.</param>
/// <param name="Weight">Its probability.</param>
/// <param name="Run">The design as a plan of that scenario, checked by itself.</param>
/// <param name="Foresight">The cost of the best plan found for that scenario; null where there was no time to plan it alone.</param>
internal sealed record FutureResult(string Name, double Weight, StudyResult Run, double? Foresight)
{
    /// <summary>What not knowing the future costs, if it turns out to be this one.</summary>
    public double? Regret => Run.Cost!.Total - Foresight;
}

/// <summary>A design, run in every scenario.</summary>
/// <param name="Purpose">What it was made for.</param>
/// <param name="Scenario">For a scenario's own design, which one.</param>
/// <param name="Sizes">What it has.</param>
/// <param name="Fates">How it fares, in the order of the scenarios.</param>
internal sealed record TriedDesign(DesignPurpose Purpose, string? Scenario, IReadOnlyList<EquipmentSize> Sizes, IReadOnlyList<Fate> Fates)
{
    /// <summary>What it decides about each candidate branch.</summary>
    public required IReadOnlyDictionary<string, Domain.BranchChoice> Branches { get; init; }

    /// <summary>Each scenario's probability and cost; null where one has no cost.</summary>
    public IReadOnlyList<(double Weight, double Cost)>? CostsIn(IReadOnlyList<FutureResult> futures) =>
        Fates.Any(fate => fate.Cost is null) ? null : [.. futures.Zip(Fates, (future, fate) => (future.Weight, fate.Cost!.Value))];

    public double? ExpectedCost(IReadOnlyList<FutureResult> futures) => CostsIn(futures) is { } costs ? Risk.Mean(costs) : null;
}

internal enum DesignPurpose
{
    Shared,
    Mean,
    Own,
}

/// <summary>A design's cost in a scenario, or why it has none. With neither, there was no time to run it.</summary>
internal sealed record Fate(double? Cost, string? Failure = null);

/// <summary>How much the dearest futures count in the choice of a design.</summary>
/// <param name="Weight">The share of the objective that is their mean cost; the rest is the expected cost.</param>
/// <param name="Tail">Their probability together.</param>
internal sealed record Risk(double Weight, double Tail)
{
    public const double UsualTail = 0.1;

    public static double Mean(IEnumerable<(double Weight, double Cost)> futures) => futures.Sum(future => future.Weight * future.Cost);

    /// <summary>The conditional value at risk: the mean cost of the dearest futures, of which the last counts in part.</summary>
    public double Worst(IEnumerable<(double Weight, double Cost)> futures)
    {
        var (left, sum) = (Tail, 0.0);
        foreach (var (weight, cost) in futures.OrderByDescending(future => future.Cost))
        {
            sum += Math.Min(weight, left) * cost;
            left -= Math.Min(weight, left);
        }

        return sum / Tail;
    }

    public double Objective(IReadOnlyList<(double Weight, double Cost)> futures) =>
        ((1 - Weight) * Mean(futures)) + (Weight * Worst(futures));
}

internal sealed partial record StudyResult
{
    /// <summary>For a shared design: itself first, then the designs that it is measured against.</summary>
    public IReadOnlyList<TriedDesign> Designs { get; init; } = [];

    /// <summary>Where it is given, the proof is for its objective and not for the expected cost.</summary>
    public Risk? Risk { get; init; }
}
