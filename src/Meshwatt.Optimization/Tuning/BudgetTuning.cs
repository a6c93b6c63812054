namespace Meshwatt.Optimization.Tuning;

/// <summary>How long work may run past its deadline.</summary>
internal static class BudgetTuning
{
    /// <summary>
    /// Work that is nearly done may finish for so long after the deadline, so that a stopped search still gives its solution.
    /// </summary>
    public const double OverdueSeconds = 1.5;

    /// <summary>The same as a share of the time limit, where that is more: long searches have long steps.</summary>
    public const double OverdueShare = 0.03;

    /// <summary>The same after a cancellation; more than the grace, so that the grace can be used.</summary>
    public const double OverdueSecondsAfterCancelling = 4;

    /// <summary>The share of a spent time limit that is added to turn an iterate into a solution.</summary>
    public const double GraceShare = 0.02;

    /// <summary>A short limit's share would be too little for any repair.</summary>
    public const double LeastGraceSeconds = 1;

    /// <summary>After a cancellation someone is waiting, so the grace does not grow with the limit.</summary>
    public const double GraceSecondsAfterCancelling = 3;
}
