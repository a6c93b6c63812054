namespace Meshwatt.Results;

/// <summary>The sampled days on which a search began. No other figure of a plan comes from them.</summary>
public sealed record SampleReport
{
    internal SampleReport(double cost, int days) => (Cost, Days) = (cost, days);

    /// <summary>What their own best design costs on those days. It is no bound, and may lie on either side of the year's cost.</summary>
    public double Cost { get; internal init; }

    /// <summary>How many days stood for a year; the most, where stages or futures differ.</summary>
    public int Days { get; internal init; }
}
