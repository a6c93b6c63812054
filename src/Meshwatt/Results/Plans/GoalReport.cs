namespace Meshwatt.Results;

/// <summary>A goal of the case, and how the plan stands to it.</summary>
/// <param name="Key">Its key under <c>goals</c>.</param>
/// <param name="Limit">What it asks for.</param>
/// <param name="Reached">What the plan has; null where that is not defined, as for a payback that never comes.</param>
/// <param name="Unit">The unit of both; empty for a share.</param>
/// <param name="MarginalCost">The yearly cost of making it one unit stricter, with purchases and whole units held; null where that is not known.</param>
internal sealed record GoalReport(string Key, double Limit, double? Reached, string Unit, double? MarginalCost)
{
    /// <summary>How far an index may pass its limit, as a share of it.</summary>
    private const double Rounding = 1e-3;

    public bool IsMissedIndex => Key is "max_saidi" or "max_saifi" or "weighted_index" && Reached > (Limit * (1 + Rounding)) + 1e-5;
}
