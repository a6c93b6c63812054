namespace Meshwatt.Optimization.Tuning;

/// <summary>How Benders subproblems are solved.</summary>
internal static class SubproblemTuning
{
    /// <summary>
    /// In the first round, blocks form this many chains of warm starts: a fixed number, so that results do not depend on the threads.
    /// </summary>
    public const int Chains = 4;

    /// <summary>A long horizon gets more chains, so that more threads have work.</summary>
    public const int LongestChain = 16;

    /// <summary>A round can stop after each batch. More would leave threads idle between them.</summary>
    public const int Batches = 6;

    /// <summary>Leaves work for several threads in each batch.</summary>
    public const int SmallestBatch = 4;

    /// <summary>The share of a block's earlier errors that it keeps at each solve, so that recent ones set the order.</summary>
    public const double ErrorMemory = 0.5;

    /// <summary>
    /// At a capacity of 0 the duals are degenerate, and most give a weak cut. At this share of its scale they are those of a little more.
    /// </summary>
    public const double CapacityPerturbation = 1e-5;

    /// <summary>The cost is then right only to about that share, so searches for a smaller gap do without.</summary>
    public const double LeastGapForPerturbing = 10 * CapacityPerturbation;

    /// <summary>Loading the LP anew with more copies fixed pays where it saves this share of the rows.</summary>
    public const double WorthReloading = 0.08;

    /// <summary>A copy that took more than its target stays free until the target is clearly above what it took.</summary>
    public const double WantedHeadroom = 1.01;

    /// <summary>A subproblem with fewer lazy rows is quick anyway.</summary>
    public const int LazyRowsBeforePruning = 100;

    /// <summary>Pruning waits for this growth since the last, so that rows are not dropped and separated again at every solve.</summary>
    public const double GrowthBeforePruning = 1.3;

    /// <summary>The newest of every so many lazy rows stay even if slack, since they lie nearest to the next point.</summary>
    public const int NewestKeptOneIn = 3;
}
