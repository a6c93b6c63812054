using Meshwatt.Commands.Terminals;
using Temporalio.Activities;
using Temporalio.Exceptions;

namespace Meshwatt.Cluster;

/// <summary>Plans one run on a worker. It may be asked to twice: a run that is already kept is not planned again.</summary>
internal sealed class RunActivity(SharedStorage storage, int threads, Terminal log)
{
    public const string Name = "MeshwattRun";
    public const int MostAttempts = 5;

    private const int BeatsPerTimeout = 6;

    [Activity(Name)]
    public async Task RunAsync(Guid list, int index)
    {
        var context = ActivityExecutionContext.Current;
        void Say(string text) => log.Tell(Invariant($"{DateTime.UtcNow:u} batch {list.ToString("N")[..8]}, run {index + 1}: {text}"));

        Say(Invariant($"started, attempt {context.Info.Attempt}"));
        using var stopping = context.CancellationToken.Register(() => Say("stopping"));

        // The solver may be silent for minutes, so the beat does not wait for its progress.
        var work = Task.Factory.StartNew(
            () => Attempt(list, index, context, Say),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        while (await Task.WhenAny(work, Task.Delay(context.Info.HeartbeatTimeout!.Value / BeatsPerTimeout)) != work)
        {
            context.Heartbeat();
        }

        await work;
    }

    private void Attempt(Guid list, int index, ActivityExecutionContext context, Action<string> say)
    {
        var (key, cancellation) = ((string?)null, context.CancellationToken);
        try
        {
            key = storage.KeysIn(list).ElementAt(index);
            storage.Plan(key, threads, cancellation);
            storage.End(list, key, new());
            say("finished");
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            say("stopped");
            throw new OperationCanceledException(cancellation);
        }
        catch (Exception failure)
        {
            var isFinal = !Ending.IsTheMachines(failure) || context.Info.Attempt >= MostAttempts;
            say($"{(isFinal ? "failed" : "failed for now")}: {failure.Message.ReplaceLineEndings(" ")}");
            if (isFinal && key is not null)
            {
                storage.End(list, key, Ending.Of(failure));
            }

            // The message may be long, and may quote the case, so it stays out of the history.
            throw new ApplicationFailureException(
                "The run has no plan; the worker's log says why.",
                failure.GetType().Name,
                nonRetryable: isFinal
            );
        }
    }
}
