namespace Meshwatt.Optimization.Tuning;

/// <summary>The diving heuristic on the Benders master.</summary>
internal static class RoundingTuning
{
    /// <summary>Benders rounds for one rounding or dropped purchase: few, since there are many to try.</summary>
    public const int RoundsPerTry = 3;

    /// <summary>Rounds once the integers are fixed, when the iterate is about to become a solution.</summary>
    public const int RoundsToRefine = 30;

    /// <summary>The same after purchases were dropped, from an iterate that has been refined once.</summary>
    public const int RoundsAfterDropping = 15;

    /// <summary>The thresholds' sides may cycle, and each pass takes a repair.</summary>
    public const int MostThresholdPasses = 4;

    /// <summary>A rounding that leaves the blocks short, and costs this share more than the relaxation, is taken back.</summary>
    public const double DeadEndShare = 0.05;

    /// <summary>Each backtrack repeats all the roundings down.</summary>
    public const int MostBacktracks = 8;

    /// <summary>
    /// An iterate within this share of the gap leaves room for its repair, so only little-used purchases are still questioned.
    /// </summary>
    public const double SafeShareOfGap = 0.8;

    /// <summary>Those are the ones below this share of their scale.</summary>
    public const double SmallUse = 0.02;

    /// <summary>Purchases are ordered by use over fixed cost, which must not be 0.</summary>
    public const double LeastFixedCost = 1e-9;

    /// <summary>With more, a bound takes the master longer than a round takes the subproblems, so rounding does without.</summary>
    public const int ManyStateVariables = 1500;
}
