using System.Diagnostics;

namespace Meshwatt.Optimization;

/// <summary>A deadline and a way to cancel.</summary>
internal sealed class Budget
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly double seconds;
    private readonly CancellationToken cancellation;

    public Budget(double seconds, CancellationToken cancellation = default)
    {
        this.seconds = seconds;
        this.cancellation = cancellation;
    }

    public static Budget Unlimited { get; } = new(double.PositiveInfinity);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    public double SecondsLeft => Math.Max(0, seconds - Elapsed.TotalSeconds);

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public bool IsSpent => IsCancelled || SecondsLeft == 0;

    /// <summary>A share of the time that is left.</summary>
    public Budget Part(double share) => new(SecondsLeft * share, cancellation);

    /// <summary>Once the budget is spent, a moment more to turn what the search holds into a solution.</summary>
    public Budget WithGrace() => IsSpent ? new(Math.Max(1, double.IsFinite(seconds) && !IsCancelled ? 0.02 * seconds : 3)) : this;
}
