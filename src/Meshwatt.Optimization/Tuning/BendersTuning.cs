namespace Meshwatt.Optimization.Tuning;

/// <summary>The course of a Benders search.</summary>
internal static class BendersTuning
{
    /// <summary>A relaxation is solved to this share of the gap; the rest is for rounding and repair.</summary>
    public const double RelaxationShareOfGap = 0.25;

    /// <summary>Even under a wide gap, rounding needs a relaxed solution that is near the optimum.</summary>
    public const double WidestRelaxationGap = 2.5e-3;

    /// <summary>Nodes are pruned just inside the gap, so that rounding errors cannot reopen it.</summary>
    public const double PruningShareOfGap = 0.99;

    /// <summary>A search with no start first gets this near to the relaxed optimum with coarse curves.</summary>
    public const double ColdStartGap = 0.015;

    /// <summary>Their accuracy. Far from the optimum, coarse curves point the same way as fine ones.</summary>
    public const double ColdStartAccuracy = 0.4;

    /// <summary>Losses are a small part of the cost, so in an iterate their error may be this many times the gap.</summary>
    public const double AccuracyPerGap = 10;

    /// <summary>The most that this comes to, so that a tangent shift can still make up the rest.</summary>
    public const double CoarsestAccuracy = 0.2;

    /// <summary>Under a smaller gap, iterates have curves as fine as a solution's.</summary>
    public const double LeastGapForCoarseCurves = 1e-4;

    /// <summary>
    /// Bound tightening is split into a fixed number of batches, so that threads can share them and the result does not depend on theirs.
    /// </summary>
    public const int TighteningBatches = 8;

    /// <summary>The largest model that goes to the monolithic solver when cuts cannot close the gap.</summary>
    public const int MostMonolithicRows = 200_000;

    /// <summary>
    /// It relaxes defined variables and curves as the blocks do, so where those are the cause it would take long to get no further.
    /// </summary>
    public const int MostMonolithicRowsIfUnpromising = 20_000;
}
