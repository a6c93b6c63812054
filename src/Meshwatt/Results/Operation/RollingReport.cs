namespace Meshwatt.Results;

/// <summary>The windows of a rolling run. Each has a bound of its own, and the run has none.</summary>
public sealed record RollingReport
{
    internal RollingReport(int windows, double lookAheadHours, double worstGap, int unproved) =>
        (Windows, LookAheadHours, WorstGap, Unproved) = (windows, lookAheadHours, worstGap, unproved);

    /// <summary>How many.</summary>
    public int Windows { get; internal init; }

    /// <summary>How far each looked beyond what it kept.</summary>
    public double LookAheadHours { get; internal init; }

    /// <summary>The widest of their gaps.</summary>
    public double WorstGap { get; internal init; }

    /// <summary>How many ended before the gap asked for.</summary>
    public int Unproved { get; internal init; }
}
