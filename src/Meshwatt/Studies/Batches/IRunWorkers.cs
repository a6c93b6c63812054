namespace Meshwatt;

/// <summary>Other processes or machines that plan the runs of a batch, each by <see cref="PackedRun.Plan"/>.</summary>
public interface IRunWorkers
{
    /// <summary>Where they leave their plans.</summary>
    IRunStore Store { get; }

    /// <summary>Puts a run where they can fetch it. Several threads call this at once, perhaps with the same run.</summary>
    void Send(PackedRun run);

    /// <summary>Has them plan runs that were sent, and waits until all have ended.</summary>
    /// <returns>By key, what to report of a run if its plan is not in <see cref="Store"/>. Any other such run counts as stopped.</returns>
    IReadOnlyDictionary<string, Exception> Plan(RunRequest request, IProgress<PlanProgress>? progress, CancellationToken cancellationToken);
}

/// <summary>The runs that a batch needs next, by their keys.</summary>
/// <param name="All">Kept or not. They are the same whenever the batch is asked for again, so they can name it.</param>
/// <param name="Missing">Those that are to be planned, each once.</param>
/// <param name="TimeLimit">Of each run's search.</param>
public sealed record RunRequest(IReadOnlyList<string> All, IReadOnlyList<string> Missing, TimeSpan TimeLimit);
