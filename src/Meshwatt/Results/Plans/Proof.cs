namespace Meshwatt.Results;

/// <summary>How close to the optimum a plan provably is.</summary>
public sealed record Proof
{
    internal Proof(bool isOptimal, double? bound, double? gap, string method, StopReason stop) =>
        (IsOptimal, Bound, Gap, Method, Stop) = (isOptimal, bound, gap, method, stop);

    /// <summary>The gap is within the one asked for.</summary>
    public bool IsOptimal { get; internal init; }

    /// <summary>A proved lower bound on the total cost; null if there is none yet.</summary>
    public double? Bound { get; internal init; }

    /// <summary>(cost − bound)/|cost|.</summary>
    public double? Gap { get; internal init; }

    /// <summary><c>whole</c> or <c>decomposed</c>.</summary>
    public string Method { get; internal init; }

    /// <summary>Why the search ended.</summary>
    public StopReason Stop { get; internal init; }

    /// <summary>The bound is for all stages or futures together, and says nothing of one.</summary>
    internal Proof OfOnePart => this with { Bound = null, Gap = null };
}

/// <summary>Why a search ended.</summary>
public enum StopReason
{
    GapReached,
    TimeLimit,
    Cancelled,

    /// <summary>The search has nothing left to try, and its bound cannot be raised further.</summary>
    Exhausted,

    /// <summary>Only a screening was asked for: the design is from sampled days, and no bound was sought.</summary>
    Screened,
}
