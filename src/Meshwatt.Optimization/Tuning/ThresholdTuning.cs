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

    /// <summary>A pass takes one or two LPs for each threshold, which it has earned if it closes this share of the gap.</summary>
    public const double WorthRepeating = 0.1;
}
