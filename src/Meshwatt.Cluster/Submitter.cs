using Meshwatt.Commands.Terminals;

namespace Meshwatt.Cluster;

/// <summary>The workers of a pool, as a batch sees them.</summary>
internal sealed class Submitter(Pool pool, TimeSpan heartbeat, Terminal terminal) : IRunWorkers
{
    private const string Unfinished =
        "No worker finished this run; it may need more memory than they have. See their logs, and run the batch again.";

    public IRunStore Store => pool.Storage.Runs;

    public void Send(PackedRun run) => pool.Storage.Add(run);

    public IReadOnlyDictionary<string, Exception> Plan(
        RunRequest request,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        void Report(string stage) => progress?.Report(new(stage, null, null, null, default));
        var submission = new Submission(pool, request.All, Report, text => terminal.Tell($"meshwatt: {text}"));
        var batch = new Stretch(pool.Storage.AddList(request.Missing), 0, request.Missing.Count, request.TimeLimit, heartbeat);
        var (list, wasStopped) = submission.RunAsync(batch, cancellationToken).GetAwaiter().GetResult();

        var failures = new Dictionary<string, Exception>();
        foreach (var key in request.Missing)
        {
            var failure = pool.Storage.EndingOf(list, key)?.ToFailure();
            if (failure is not null || !wasStopped)
            {
                failures[key] = failure ?? new NoPlanException(NoPlanReason.Stopped, Unfinished);
            }
        }

        return failures;
    }
}
