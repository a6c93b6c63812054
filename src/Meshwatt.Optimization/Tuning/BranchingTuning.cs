namespace Meshwatt.Optimization.Tuning;

/// <summary>Branch and bound on the Benders master.</summary>
internal static class BranchingTuning
{
    /// <summary>Benders rounds at a node before it goes back in the queue. The master gets the same work between such visits.</summary>
    public const int RoundsPerNode = 3;

    /// <summary>Bound tightening is repeated once there are this many times the rounds, and so enough new cuts to gain from.</summary>
    public const double RoundsGrowthBeforeTightening = 1.2;

    /// <summary>The lowest node is seldom near a leaf, so it is rounded whenever the work has doubled and the cuts know far more.</summary>
    public const int WorkGrowthBeforeRounding = 2;

    /// <summary>A brief search ends at this many times the work of its root, which leaves room for one more rounding.</summary>
    public const int BriefWorkGrowth = 3;

    /// <summary>A leaf whose repair costs more than its bound is solved again, more closely, but not for ever.</summary>
    public const int LeafAttempts = 3;

    /// <summary>Each such attempt has a tolerance so many times finer.</summary>
    public const double LeafRefinement = 5;

    /// <summary>Each refused assignment opens up to two nodes for each integer, so their number needs an end.</summary>
    public const int MostNoGoods = 16;

    /// <summary>This share of the cost is added to both gains in the product score, so that a gain of 0 does not hide the other.</summary>
    public const double LeastGain = 1e-6;

    /// <summary>Gains are divided by the distance, which must not be 0.</summary>
    public const double LeastDistance = 1e-4;

    /// <summary>A unit that costs less than this share of the total moves the bound too little to be worth a branch of its own.</summary>
    public const double SmallUnitShare = 1e-3;

    /// <summary>Up to these are branched on all the same. More are rounded together.</summary>
    public const int FewSmallIntegers = 16;
}
