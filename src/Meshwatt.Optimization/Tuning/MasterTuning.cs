namespace Meshwatt.Optimization.Tuning;

/// <summary>Which cuts the Benders master holds. Any subset gives a valid bound.</summary>
internal static class MasterTuning
{
    /// <summary>The newest cuts are likely to bind, so these are loaded unasked. Older ones are loaded when violated.</summary>
    public const int NewCutsPerBlock = 2;

    /// <summary>A cut that has been slack for this many solves may be dropped; it returns when it is violated.</summary>
    public const int IdleSolves = 8;

    /// <summary>A master with fewer cuts is quick anyway.</summary>
    public const int CutsBeforePruning = 50;

    /// <summary>Pruning waits for this growth since the last, so that cuts are not dropped and reloaded at every solve.</summary>
    public const double GrowthBeforePruning = 1.3;

    /// <summary>Where the solvers fail, the steepest of every so many cuts is left out, since those make the LP ill-conditioned.</summary>
    public const int SuspendedOneIn = 10;

    /// <summary>Once this many are out for each that is left, steep cuts are not the cause.</summary>
    public const double MostSuspendedShare = 0.5;

    /// <summary>The cuts that are kept for the next search. The newest lie nearest to its optimum.</summary>
    public const int CachedCutsPerBlock = 150;
}
