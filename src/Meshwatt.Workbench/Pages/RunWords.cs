using Meshwatt.Workbench.Runs;

namespace Meshwatt.Workbench.Pages;

/// <summary>How the pages speak of runs.</summary>
internal static class RunWords
{
    public static string Title(Run run) => Invariant($"Run {run.Id}: {OfferedStudies.TitleOf(run.Order.Study)}");

    /// <summary>Whether it has an answer that fails a check, which must not look like a success.</summary>
    public static bool FailsACheck(Run run) => run is { HasAnswer: true, Headline.PassesChecks: false };

    public static string State(Run run) =>
        run.State switch
        {
            _ when FailsACheck(run) => run.State == RunState.Stopped ? "Stopped, fails a check" : "Fails a check",
            RunState.Queued => "Waiting",
            RunState.Running when run.StopRequested => "Stopping",
            RunState.Stopped => "Stopped early",
            _ => run.State.ToString(),
        };

    /// <summary>A shape for each state, so that none is told by colour alone.</summary>
    public static string Mark(Run run) =>
        run.State switch
        {
            _ when FailsACheck(run) => "✕",
            RunState.Queued => "○",
            RunState.Running => "►",
            RunState.Finished => "✓",
            RunState.Stopped => "■",
            RunState.Cancelled => "–",
            RunState.Failed => "✕",
            _ => "!",
        };

    /// <summary>By this machine's clock, which is the user's.</summary>
    public static string When(DateTimeOffset time) => Invariant($"{time.ToLocalTime():d MMM yyyy, HH:mm}");

    public static string? Duration(Run run) =>
        ((run.State == RunState.Running ? DateTimeOffset.UtcNow : run.Ended) - run.Started) switch
        {
            null => null,
            { TotalMinutes: < 1 } span => Invariant($"{Math.Max(0, span.Seconds)} s"),
            { TotalHours: < 1 } span => Invariant($"{span.Minutes} min {span.Seconds} s"),
            { } span => Invariant($"{(int)span.TotalHours} h {span.Minutes} min"),
        };

    /// <summary>The options that were given, by the form's labels.</summary>
    public static IEnumerable<(string Label, string Text)> Options(Order order) =>
        from name in order.Options?.Keys ?? []
        let values = order.Values(name)
        where values.Count > 0
        select (
            OfferedStudies.LabelOf(name),
            values is ["true"] ? "yes"
            : OfferedStudies.Option(name)?.RunFile is not null && values[0].All(char.IsAsciiDigit) ? $"run {values[0]}"
            : string.Join("; ", values)
        );

    /// <summary>A message of the command line, as a page says it.</summary>
    public static string Sentence(string message)
    {
        var text = OfferedStudies.InFormWords(
            message.StartsWith("meshwatt: ", StringComparison.Ordinal) ? message["meshwatt: ".Length..] : message
        );

        // A message may start with a file's name, whose case matters.
        return text.Split(' ')[0] is "there" or "the" or "this" or "run" or "cannot" or "stopped" or "out" or "no" or "internal"
            ? char.ToUpperInvariant(text[0]) + text[1..]
            : text;
    }
}
