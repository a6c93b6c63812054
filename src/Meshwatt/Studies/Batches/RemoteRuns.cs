using System.Collections.ObjectModel;
using Meshwatt.IO;
using Meshwatt.Results;

namespace Meshwatt.Studies.Batches;

/// <summary>Packs a batch's runs, has the workers plan those that are not kept, and gathers the results.</summary>
internal sealed class RemoteRuns(IRunWorkers workers, IProgress<PlanProgress>? progress)
{
    public IReadOnlyList<BatchRun> RunAll(IReadOnlyList<RunOrder> orders, Batch batch)
    {
        if (orders.Any(order => order.File.InMemory is not null))
        {
            throw new UsageException("workers need the case as a file; write it to one, and name that.");
        }

        var read = 0;
        var entries = batch.Map(orders.Count, index =>
        {
            Report(Invariant($"reading {Interlocked.Increment(ref read):N0} of {orders.Count:N0}"));
            return Prepare(orders[index], batch);
        });
        var request = new RunRequest(
            [.. entries.Select(entry => entry.Keys?.Timed).OfType<string>()],
            [.. entries.Where(entry => entry.Run is null).Select(entry => entry.Keys!.Timed).Distinct()],
            batch.Options.TimeLimit
        );
        var isNeeded = request.Missing.Count > 0 && !batch.Cancellation.IsCancellationRequested;
        var failures = isNeeded ? workers.Plan(request, progress, batch.Cancellation) : ReadOnlyDictionary<string, Exception>.Empty;

        Report("gathering the results");
        return batch.Map(entries.Length, index => entries[index].Run ?? Gather(orders[index], entries[index].Keys!));

        BatchRun Gather(RunOrder order, RunKeys keys) =>
            Copy(keys, workers.Store, batch.Store) is { } plan
                ? order.Planned(plan)
                : order.Failed(failures.GetValueOrDefault(keys.Timed) ?? RunOrder.Skipped());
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
        if (batch.Cancellation.IsCancellationRequested)
        {
            return (null, order.Failed(RunOrder.Skipped()));
        }

        var inputs = new Snapshot();
        RunKeys keys;
        try
        {
            keys = new PreparedRun(order.Changed, batch.Options, inputs).Keys;
        }
        catch (Exception failure)
        {
            return (null, order.Failed(failure));
        }

        // A run that is not sent must be in the workers' store, for whoever joins the batch.
        if ((Copy(keys, workers.Store, batch.Store) ?? Copy(keys, batch.Store, workers.Store)) is { } kept)
        {
            batch.CountReused();
            return (keys, order.Planned(kept));
        }

        workers.Send(new(keys.Timed, order.Changed, batch.Options, inputs));
        return (keys, null);
    }

    private void Report(string stage) => progress?.Report(new(stage, null, null, null, default));
}
