using static Meshwatt.OptionRange;

namespace Meshwatt;

/// <summary>How many other designs to look for, and how dear they may be.</summary>
public sealed record AlternativesOptions
{
    /// <summary>The share by which they may cost more than the best plan.</summary>
    public double Within { get; init; } = 0.05;

    /// <summary>How many to look for, beside the best plan.</summary>
    public int Count { get; init; } = 3;

    internal AlternativesOptions Checked()
    {
        Require(Within is > 0 and < 1, Within, "a share above 0 and below 1, such as 0.05");
        Require(Count > 0, Count, "1 or more");
        return this;
    }
}
