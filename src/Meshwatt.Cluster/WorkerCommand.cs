using System.CommandLine;
using System.Runtime.InteropServices;
using Meshwatt.Commands;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Terminals;
using Temporalio.Worker;

namespace Meshwatt.Cluster;

internal static class WorkerCommand
{
    /// <summary>Threads that the solver never takes, for heartbeats and workflows.</summary>
    private const int SpareThreads = 16;

    private static readonly CommandOption<int?> AtOnce = Define.Count(
        "at-once",
        "How many runs share those cores. Default: one for each, as far as each has 2 GB of memory."
    );

    /// <param name="terminal">Takes its log.</param>
    /// <param name="poolOptions">Those that name its pool.</param>
    /// <param name="open">Reaches that pool.</param>
    public static Command Create(Terminal terminal, IReadOnlyList<CommandOption> poolOptions, Func<Given, Pool> open)
    {
        var command = new Command("worker", "Plan the runs of batches until stopped.");
        return Given.Bind(command, [CommonOptions.Threads, AtOnce, .. poolOptions], given =>
        {
            var cores = given.Get(CommonOptions.Threads) ?? Environment.ProcessorCount;
            var lanes = given.Get(AtOnce) ?? BatchOptions.RunsAtOnce(cores);
            ServeAsync(open(given), lanes, Math.Max(1, cores / lanes), terminal).GetAwaiter().GetResult();
            return ExitCode.Answer;
        });
    }

    /// <summary>All but the activity.</summary>
    public static TemporalWorkerOptions Options(string queue, int lanes) =>
        new TemporalWorkerOptions(queue)
        {
            MaxConcurrentActivities = lanes,
            MaxHeartbeatThrottleInterval = TimeSpan.FromSeconds(0.5),
            StickyQueueScheduleToStartTimeout = TimeSpan.FromSeconds(2),

            // On cores that the solver keeps busy, a slow step of a workflow is no sign of a deadlock.
            DebugMode = true,
        }
            .AddWorkflow<BatchWorkflow>()
            .AddWorkflow<PartWorkflow>();

    private static async Task ServeAsync(Pool pool, int lanes, int threads, Terminal terminal)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        ThreadPool.SetMinThreads((lanes * threads) + SpareThreads, 1);
        using var worker = new TemporalWorker(
            pool.Client,
            Options(pool.Queue, lanes).AddAllActivities(new RunActivity(pool.Storage, threads, terminal))
        );
        terminal.Tell(Invariant($"Serving {pool.Queue}. Runs at once: {lanes}. Cores for each: {threads}."));
        try
        {
            await worker.ExecuteAsync(stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            terminal.Tell("Stopped.");
        }

        void Stop(PosixSignalContext context)
        {
            context.Cancel = !stop.IsCancellationRequested;
            terminal.Tell("Stopping; other workers will take over the runs that are going.");
            _ = stop.CancelAsync();
        }
    }
}
