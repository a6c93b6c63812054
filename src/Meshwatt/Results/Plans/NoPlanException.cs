namespace Meshwatt;

/// <summary>A valid case gave no plan. The message says what is in the way.</summary>
public sealed class NoPlanException : Exception
{
    /// <summary>Gives the reason, and what is in the way.</summary>
    public NoPlanException(NoPlanReason reason, string message)
        : base(message) => Reason = reason;

    /// <summary>Why there is no plan.</summary>
    public NoPlanReason Reason { get; }
}

/// <summary>Why a valid case gave no plan.</summary>
public enum NoPlanReason
{
    /// <summary>No design keeps every limit.</summary>
    Infeasible,

    /// <summary>Something pays for itself without limit.</summary>
    Unbounded,

    /// <summary>The time limit or a cancellation came before any plan was found.</summary>
    Stopped,

    /// <summary>The model would not fit in the memory that this process may use.</summary>
    TooLarge,
}
