namespace Meshwatt.Cluster;

/// <summary>How a run ended on a worker. With no message, it has a plan.</summary>
internal sealed record Ending(string? Message = null, NoPlanReason? Reason = null, IReadOnlyList<Diagnostic>? Problems = null)
{
    public static Ending Of(Exception failure) =>
        failure switch
        {
            AggregateException { InnerException: { } inner } => Of(inner),
            NoPlanException none => new(none.Message, none.Reason),
            CaseException mistakes => new(mistakes.Message, Problems: mistakes.Problems),
            InvalidDataException => new(failure.Message, NoPlanReason.Stopped),
            _ when IsTheMachines(failure) => new(
                $"No worker could finish this run. The last one said: {failure.Message}",
                NoPlanReason.Stopped
            ),
            _ => new(failure.Message),
        };

    /// <summary>Whether another try, or another machine, may do better. All else would fail in the same way again.</summary>
    public static bool IsTheMachines(Exception failure) =>
        failure.GetBaseException() is IOException or UnauthorizedAccessException or OutOfMemoryException or UsageException;

    public Exception? ToFailure() =>
        Message is null ? null
        : Problems is not null ? new CaseException(Problems)
        : Reason is { } reason ? new NoPlanException(reason, Message)
        : new InvalidOperationException(Message);
}
