namespace Meshwatt.Optimization.Tuning;

/// <summary>Probing and bound tightening on thresholds.</summary>
internal static class ThresholdTuning
{
    /// <summary>Penalties this many times the usual make an optimality cut that is nearly a feasibility cut.</summary>
    public const double PenaltyMultiple = 30;

    /// <summary>Peaks are moved by this share each way, far enough for the cuts to tell how far they can go.</summary>
    public const double PeakMove = 0.5;

    /// <summary>Each pass narrows the ranges for the next, so they need an end.</summary>
    public const int MostPasses = 16;

    /// <summary>
    /// Tightening takes two LPs for each threshold, so it is only repeated after a pass that closed this share of the gap.
    /// </summary>
    public const double WorthRepeating = 0.1;

    /// <summary>It may take the subproblems' work so far over this, which keeps it a minor part of the search.</summary>
    public const int WorkDivisor = 4;

    /// <summary>Or this much, which is about a second's.</summary>
    public const long LeastWork = 30_000_000;

    /// <summary>Tightening is far dearer than probing, so it only starts while this share of that work is left.</summary>
    public const double WorkLeftForTightening = 0.75;
}
