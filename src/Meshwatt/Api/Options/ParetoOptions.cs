using Meshwatt.Results;
using static Meshwatt.OptionRange;

namespace Meshwatt;

/// <summary>What a front trades against cost, and how far.</summary>
public sealed record ParetoOptions
{
    /// <summary>The most plans on one front.</summary>
    public const int MostPoints = 1000;

    /// <summary>The other measure; by default CO₂.</summary>
    public Tradeoff Against { get; init; } = Tradeoff.Co2;

    /// <summary>How many plans, both ends included.</summary>
    public int Points { get; init; } = 5;

    /// <summary>The far end, in kg, as a share, or in hours; by default the best that can be reached.</summary>
    public double? To { get; init; }

    internal ParetoOptions Checked()
    {
        Require(Enum.IsDefined(Against), Against, "Co2, RenewableShare or IslandHours");
        Require(Points is >= 2 and <= MostPoints, Points, $"from 2 to {MostPoints}");
        Require(To is null or (>= 0 and < double.PositiveInfinity), To, "a number from 0");
        return this;
    }
}
