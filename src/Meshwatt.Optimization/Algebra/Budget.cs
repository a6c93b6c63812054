using System.Diagnostics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization;

/// <summary>A deadline and a way to cancel. Its parts and graces all end once the whole is <see cref="IsOverdue"/>.</summary>
public sealed class Budget
{
    private readonly double seconds;
    private readonly CancellationToken cancellation;
    private readonly Budget whole;
    private long cancelledAt;

    public Budget(double seconds, CancellationToken cancellation = default)
        : this(seconds, null, cancellation) { }

    private Budget(double seconds, Budget? whole, CancellationToken cancellation) =>
        (this.seconds, this.whole, this.cancellation) = (seconds, whole ?? this, cancellation);

    public static Budget Unlimited { get; } = new(double.PositiveInfinity);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(Start);

    public double SecondsLeft => Math.Max(0, seconds - Elapsed.TotalSeconds);

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public bool IsSpent => IsCancelled || SecondsLeft == 0 || (whole != this && IsOverdue) || (EndsEarly?.Invoke() ?? false);

    /// <summary>Whether the whole budget has been spent for so long that even work which is nearly done must be dropped.</summary>
    public bool IsOverdue =>
        whole.Elapsed.TotalSeconds > whole.seconds + whole.SecondsUntilOverdue
        || (whole.IsCancelled && whole.SecondsSinceCancelling() > BudgetTuning.OverdueSecondsAfterCancelling);

    private long Start { get; init; } = Stopwatch.GetTimestamp();

    private Func<bool>? EndsEarly { get; init; }

    private double SecondsUntilOverdue => Math.Max(BudgetTuning.OverdueSeconds, BudgetTuning.OverdueShare * seconds);

    /// <summary>A share of the time that is left.</summary>
    public Budget Part(double share) => new(SecondsLeft * share, whole, cancellation) { EndsEarly = EndsEarly };

    /// <summary>The same time, which is spent too, with all its parts, while a condition holds. Any thread may test that.</summary>
    public Budget Until(Func<bool> condition) => new(seconds, whole, cancellation) { Start = Start, EndsEarly = condition };

    /// <summary>Once the budget is spent, a moment more to turn what the search holds into a solution.</summary>
    public Budget WithGrace()
    {
        var grace = double.IsFinite(seconds) && !IsCancelled ? BudgetTuning.GraceShare * seconds : BudgetTuning.GraceSecondsAfterCancelling;
        return IsSpent ? new(Math.Max(BudgetTuning.LeastGraceSeconds, grace), whole, default) : this;
    }

    /// <summary>A budget that is spent when this one is overdue.</summary>
    public Budget UntilOverdue() => new(double.PositiveInfinity, whole, default);

    /// <summary>Counted from when it was first noticed.</summary>
    private double SecondsSinceCancelling()
    {
        Interlocked.CompareExchange(ref cancelledAt, Stopwatch.GetTimestamp(), 0);
        return Stopwatch.GetElapsedTime(cancelledAt).TotalSeconds;
    }
}
