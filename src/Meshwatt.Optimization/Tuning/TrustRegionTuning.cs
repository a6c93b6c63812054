namespace Meshwatt.Optimization.Tuning;

/// <summary>The stabilisation of the Benders master.</summary>
internal static class TrustRegionTuning
{
    /// <summary>The first radius far from a good point, as a share of each variable's scale.</summary>
    public const double WideRadius = 0.1;

    /// <summary>The same near one, where long steps would only be refused.</summary>
    public const double NarrowRadius = 0.03;

    /// <summary>The terms of sums follow the other variables, so their radius is only there to keep the master bounded.</summary>
    public const double SumTermRadius = 10;

    /// <summary>A move of this share of the radius has reached the edge, allowing for rounding.</summary>
    public const double EdgeShare = 0.99;

    /// <summary>A variable that reaches the same edge twice, or a region with nothing left to try, needs more room.</summary>
    public const double Growth = 2;

    /// <summary>A variable that goes from one edge to the other has overshot its optimum.</summary>
    public const double ShrinkAfterTurn = 0.6;

    /// <summary>A step that saves nothing shows the cuts to be weak that far out.</summary>
    public const double ShrinkAfterNullStep = 0.8;

    /// <summary>A step is bad if it loses more than it was predicted to save.</summary>
    public const double BadRatio = -1;

    /// <summary>The cuts are then far off, and the region shrinks faster.</summary>
    public const double ShrinkAfterBadStep = 0.5;

    /// <summary>The first iterate has no centre to be compared with. Any positive ratio makes it a serious step.</summary>
    public const double FirstRatio = 0.5;

    /// <summary>A step that is predicted to save less than this share of the allowed gap is not worth a round.</summary>
    public const double LeastSavingShare = 0.5;

    /// <summary>A region that has doubled so often in a row no longer limits anything.</summary>
    public const int MostWidenings = 60;

    /// <summary>
    /// The bound takes a costly solve without the trust region, so between possible ends it is only refreshed this often.
    /// </summary>
    public const int RoundsPerBound = 8;

    /// <summary>A capacity at this multiple of its scale suggests an unbounded problem.</summary>
    public const double SuspiciousGrowth = 1e3;

    /// <summary>The test solves the full model, so it waits for this much more growth before it is repeated.</summary>
    public const double GrowthBetweenRayTests = 30;

    /// <summary>Capacities that have grown by less than this share of the largest are left out of the direction that is tested.</summary>
    public const double LeastShareOfRay = 0.01;
}
