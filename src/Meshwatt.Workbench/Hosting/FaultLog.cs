using Microsoft.Extensions.Logging;

namespace Meshwatt.Workbench.Hosting;

/// <summary>Prints the server's own faults, and none of its chatter.</summary>
internal sealed class FaultLog(Action<string> complain, bool isSilent = false) : ILoggerProvider, ILogger
{
    /// <summary>A failure to start is explained by the command, and a cookie of an earlier server is no fault.</summary>
    public ILogger CreateLogger(string categoryName) =>
        new FaultLog(
            complain,
            categoryName.StartsWith("Microsoft.Extensions.Hosting", StringComparison.Ordinal)
                || categoryName.StartsWith("Microsoft.AspNetCore.Antiforgery", StringComparison.Ordinal)
        );

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => !isSilent && logLevel >= LogLevel.Error;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (IsEnabled(logLevel))
        {
            Array.ForEach(
                $"meshwatt: internal error: {formatter(state, exception)}\n{exception}".TrimEnd().ReplaceLineEndings("\n").Split('\n'),
                complain
            );
        }
    }

    public void Dispose() { }
}
