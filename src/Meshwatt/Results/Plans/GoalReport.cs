namespace Meshwatt.Results;

/// <summary>A goal of the case, and how the plan stands to it.</summary>
public sealed record GoalReport
{
    /// <summary>How far an index may pass its limit, as a share of it.</summary>
    private const double Rounding = 1e-3;

    internal GoalReport(string key, double limit, double? reached, string unit, double? marginalCost) =>
        (Key, Limit, Reached, Unit, MarginalCost) = (key, limit, reached, unit, marginalCost);

    /// <summary>Its key under <c>goals</c>.</summary>
    public string Key { get; internal init; }

    /// <summary>What it asks for.</summary>
    public double Limit { get; internal init; }

    /// <summary>What the plan has; null where that is not defined, as for a payback that never comes.</summary>
    public double? Reached { get; internal init; }

    /// <summary>The unit of both; empty for a share.</summary>
    public string Unit { get; internal init; }

    /// <summary>
    /// What the objective rises by if it is one unit stricter, with purchases and whole units held; null where that is not known.
    /// </summary>
    public double? MarginalCost { get; internal init; }

    public bool IsMissedIndex => Key is "max_saidi" or "max_saifi" or "weighted_index" && Reached > (Limit * (1 + Rounding)) + 1e-5;
}
