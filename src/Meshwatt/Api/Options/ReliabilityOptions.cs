namespace Meshwatt;

/// <summary>Which equipment a study of reliability tests, and against how long an outage.</summary>
public sealed record ReliabilityOptions
{
    /// <summary>A leap year.</summary>
    public const int MostHours = 8784;

    /// <summary>In place of the existing equipment.</summary>
    public PlannedDesign? Design { get; init; }

    /// <summary>The longest outage to try; by default 336 hours, or the case's <c>island_hours</c> if that is more.</summary>
    public double? LongestHours { get; init; }

    internal ReliabilityOptions Checked()
    {
        OptionRange.Require(LongestHours is null or (> 0 and <= MostHours), LongestHours, "above 0, and at most a year");
        return this;
    }
}
