namespace Meshwatt.Results;

/// <summary>How close to the optimum a plan provably is.</summary>
/// <param name="IsOptimal">The gap is within the one asked for.</param>
/// <param name="Bound">A proved lower bound on the total cost; null if there is none yet.</param>
/// <param name="Gap">(cost − bound)/|cost|.</param>
/// <param name="Method"><c>whole</c> or <c>decomposed</c>.</param>
/// <param name="Stop">Why the search ended.</param>
internal sealed record Proof(bool IsOptimal, double? Bound, double? Gap, string Method, StopReason Stop)
{
    /// <summary>The bound is for all stages or futures together, and says nothing of one.</summary>
    public Proof OfOnePart => this with { Bound = null, Gap = null };
}

/// <summary>Why a search ended.</summary>
internal enum StopReason
{
    GapReached,
    TimeLimit,
    Cancelled,

    /// <summary>The search has nothing left to try, and its bound cannot be raised further.</summary>
    Exhausted,
}
