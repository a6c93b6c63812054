using Meshwatt.Cli;
using Meshwatt.IO;
using Meshwatt.Results;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Cluster;

/// <summary>Stores a batch's runs, has the workers plan those that are not kept, and gathers the results.</summary>
internal sealed class Submitter(Pool pool, TimeSpan heartbeat, Terminal terminal, IProgress<PlanProgress>? progress) : IRunners
{
    private SharedStorage Storage => pool.Storage;

    public IReadOnlyList<BatchRun> RunAll(IReadOnlyList<RunOrder> orders, Batch batch)
    {
        var read = 0;
        var entries = batch.Map(orders.Count, index =>
        {
            Report(Invariant($"reading {Interlocked.Increment(ref read):N0} of {orders.Count:N0}"));
            return Prepare(orders[index], batch);
        });
        var missing = entries.Where(entry => entry.Run is null).Select(entry => entry.Keys!.Timed).Distinct().ToList();
        var (list, wasStopped) = (Guid.Empty, true);
        if (missing.Count > 0 && !batch.Cancellation.IsCancellationRequested)
        {
            var submission = new Submission(pool, entries.Select(entry => entry.Keys?.Timed).OfType<string>(), Report, text =>
                terminal.Tell($"meshwatt: {text}")
            );
            (list, wasStopped) = submission
                .RunAsync(new(Storage.AddList(missing), 0, missing.Count, batch.Options.TimeLimit, heartbeat), batch.Cancellation)
                .GetAwaiter()
                .GetResult();
        }

        Report("gathering the results");
        return batch.Map(entries.Length, index =>
            entries[index].Run
            ?? (
                Copy(entries[index].Keys!, Storage.Runs, batch.Store) is { } plan
                    ? orders[index].Planned(plan)
                    : orders[index].Failed(WhyNot(list, entries[index].Keys!, wasStopped))
            )
        );
    }

    private static SavedPlan? Copy(RunKeys keys, IRunStore? from, IRunStore? to)
    {
        var plan = keys.FindIn(from);
        if (plan is not null && keys.FindIn(to) is null)
        {
            to?.Keep(keys.For(plan), plan.Json.GetRawText());
        }

        return plan;
    }

    /// <summary>A case with a mistake fails here, and is never sent.</summary>
    private (RunKeys? Keys, BatchRun? Run) Prepare(RunOrder order, Batch batch)
    {
        var inputs = new Snapshot();
        RunKeys keys;
        try
        {
            keys = batch.Cancellation.IsCancellationRequested
                ? throw RunOrder.Skipped()
                : new PreparedRun(order.Changed, batch.Options, inputs).Keys;
        }
        catch (Exception failure)
        {
            return (null, order.Failed(failure));
        }

        // A run that is left off the list must be in the shared folder, for whoever joins the batch.
        if ((Copy(keys, Storage.Runs, batch.Store) ?? Copy(keys, batch.Store, Storage.Runs)) is { } kept)
        {
            batch.CountReused();
            return (keys, order.Planned(kept));
        }

        Storage.AddOrder(keys, order.Changed, batch.Options, inputs);
        return (keys, null);
    }

    private Exception WhyNot(Guid list, RunKeys keys, bool wasStopped) =>
        Storage.EndingOf(list, keys.Timed)?.ToFailure()
        ?? (
            wasStopped
                ? RunOrder.Skipped()
                : new NoPlanException(
                    NoPlanReason.Stopped,
                    "No worker finished this run; it may need more memory than they have. See their logs, and run the batch again."
                )
        );

    private void Report(string stage) => progress?.Report(new(stage, null, null, null, default));
}
