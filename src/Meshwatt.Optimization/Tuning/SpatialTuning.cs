namespace Meshwatt.Optimization.Tuning;

/// <summary>Branching on ranges of capacities, to tighten the directions of net flows.</summary>
internal static class SpatialTuning
{
    /// <summary>A node's relaxation is solved to this share of the gap; the rest is for what the convex hull leaves.</summary>
    public const double RelaxationShareOfGap = 0.3;

    /// <summary>With the directions fixed, a solution is sought to this share of the gap.</summary>
    public const double RoundingShareOfGap = 0.3;

    /// <summary>The rest is kept for making a solution.</summary>
    public const double RelaxationShareOfTime = 0.7;

    /// <summary>Rounding costs as much as a node, so it waits until their number has grown by this factor.</summary>
    public const int VisitsGrowthBeforeRounding = 3;

    /// <summary>A brief search ends at its second rounding.</summary>
    public const int BriefNodes = VisitsGrowthBeforeRounding;

    /// <summary>A range is split no nearer to either end than this share of it, so that both parts shrink.</summary>
    public const double LeastShareOfRange = 0.2;

    /// <summary>One with no end is split at this multiple of the relaxed value, so that the upper part soon costs too much.</summary>
    public const double GrowthOfOpenRange = 1.3;

    /// <summary>A range that accounts for less than this share of what flows both ways is not worth splitting.</summary>
    public const double LeastShareOfOverlap = 0.05;

    /// <summary>A split that closes less than this share of its node's gap has stalled.</summary>
    public const double LeastGain = 0.03;

    /// <summary>
    /// After so many of those in a row, the gap lies in single steps, for which it takes the monolithic solver's binaries.
    /// </summary>
    public const int MostStalls = 4;

    /// <summary>A gain below this share of the gap is left in the bound at first, which saves writing hulls and solving again.</summary>
    public const double SlightShareOfGap = 0.1;

    /// <summary>It is measured against the median cost.</summary>
    public const int CostPercentile = 50;
}
