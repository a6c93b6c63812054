using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Meshwatt.Workbench.Runs;

/// <summary>A study of a case, as it was asked for.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Order(
    [property: Description("The case's path in the folder, with forward slashes.")] string Case,
    [property: Description("One of the names that /api/studies lists.")] string Study = "plan",
    [property: Description("The study's options by name. Each is a text, a number, true, or a list of KEY=VALUE texts.")]
        IReadOnlyDictionary<string, JsonElement>? Options = null
)
{
    /// <summary>What an option was given, as it would be typed.</summary>
    public IReadOnlyList<string> Values(string option) =>
        Options?.GetValueOrDefault(option) switch
        {
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(item => item.ToString())],
            { ValueKind: JsonValueKind.True } => ["true"],
            { ValueKind: JsonValueKind.String or JsonValueKind.Number or JsonValueKind.Object } value => [value.ToString()],
            _ => [],
        };
}

internal enum RunState
{
    Queued,
    Running,
    Finished,

    /// <summary>Ended on request, with the best plan so far.</summary>
    Stopped,

    /// <summary>Ended on request, with nothing.</summary>
    Cancelled,
    Failed,

    /// <summary>The server ended while it ran.</summary>
    Interrupted,
}

/// <summary>What <c>run.json</c> holds, and the API gives.</summary>
internal sealed record Run(int Id, Order Order, RunState State, DateTimeOffset Submitted)
{
    public DateTimeOffset? Started { get; init; }

    public DateTimeOffset? Ended { get; init; }

    [Description("Whether it has been asked to stop.")]
    public bool StopRequested { get; init; }

    [Description("That of the same command on the command line.")]
    public int? ExitStatus { get; init; }

    [Description("Why it failed, and whatever else the command wrote to standard error.")]
    public IReadOnlyList<string> Messages { get; init; } = [];

    [Description("The names of the files that can be fetched.")]
    public IReadOnlyList<string> Files { get; init; } = [];

    [Description("The main figures of result.json, for a study with one plan or schedule.")]
    public Headline? Headline { get; init; }

    [JsonIgnore]
    public bool IsOver => State is not (RunState.Queued or RunState.Running);

    [JsonIgnore]
    public bool HasAnswer => State is RunState.Finished or RunState.Stopped;
}

internal sealed record Headline(
    string Currency,
    [property: Description("What the cost is for: a year, at present value, or over the horizon.")] string Basis,
    double Cost,
    double Investment,
    double Co2Kg,
    double? Gap,
    bool Optimal,
    bool PassesChecks
);

/// <summary>The search at one moment. In a batch, the stage starts with the name of the plan.</summary>
internal sealed record Progress(double Seconds, string Stage, double? Cost, double? Bound, double? Gap);

/// <summary>There is no such run, or no such file of it.</summary>
internal sealed class NoSuchRunException(string message) : WorkspaceException(message);

internal sealed class QueueFullException(string message) : WorkspaceException(message);

/// <summary>The run is not in a state that allows what was asked.</summary>
internal sealed class RunBusyException(string message) : WorkspaceException(message);
