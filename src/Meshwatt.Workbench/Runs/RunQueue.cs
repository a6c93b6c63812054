using System.Text.Json;
using Meshwatt.Commands;
using Meshwatt.Results;

namespace Meshwatt.Workbench.Runs;

/// <summary>
/// The folder's runs.
/// They go one at a time, oldest first, since each may use every core. Every change of state is on disk before it is shown.
/// </summary>
internal sealed class RunQueue : IAsyncDisposable
{
    public const int MostWaiting = 20;

    /// <summary>How long a server that is told to end waits for the best plan so far.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan BetweenSaves = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private readonly Lock submitting = new();
    private readonly SemaphoreSlim work = new(0);
    private readonly IReadOnlyList<string> launch;
    private readonly Action<string> complain;
    private readonly SortedDictionary<int, Run> runs;
    private (int Id, RunProcess Process, SearchLog Log)? current;
    private Task loop = Task.CompletedTask;
    private bool isClosed;
    private bool isKilled;

    public RunQueue(RunStore store, IReadOnlyList<string> launch, Action<string> complain)
    {
        (Store, this.launch, this.complain) = (store, launch, complain);
        runs = new(store.Load().ToDictionary(run => run.Id));
        runs.Values.Where(run => run.State == RunState.Running).ToList().ForEach(run => Put(run with { State = RunState.Interrupted }));
    }

    public RunStore Store { get; }

    /// <summary>The newest first.</summary>
    public IReadOnlyList<Run> All
    {
        get
        {
            lock (gate)
            {
                return [.. runs.Values.Reverse()];
            }
        }
    }

    public Run? Find(int id)
    {
        lock (gate)
        {
            return runs.GetValueOrDefault(id);
        }
    }

    public Run Get(int id) => Find(id) ?? throw new NoSuchRunException($"there is no run {id}.");

    public IReadOnlyList<Progress> ProgressOf(int id)
    {
        lock (gate)
        {
            if (current is { } going && going.Id == id)
            {
                return going.Log.Points;
            }
        }

        return Store.Progress(id);
    }

    public void Start(CancellationToken closing) => loop = Task.Run(() => WorkAsync(closing), CancellationToken.None);

    /// <summary>Checks an order, copies the files that it reads, and queues it.</summary>
    /// <exception cref="WorkspaceException">The order is bad, or the queue is full.</exception>
    /// <exception cref="CaseException">The case has mistakes.</exception>
    public Run Submit(Order order)
    {
        lock (submitting)
        {
            var id = Store.LastId + 1;
            var line = new OrderLine(order, id, Store.Workspace);
            if (All.Count(run => run.State == RunState.Queued) >= MostWaiting)
            {
                throw new QueueFullException($"{MostWaiting} runs are waiting, which is the limit; cancel one, or wait for one to start.");
            }

            // A server that was killed here may have left copies under this number.
            Store.Delete(id);
            var run = new Run(id, order, RunState.Queued, Now());
            try
            {
                line.ReadInputs(Store.Copying(id));
                Store.Save(run);
            }
            catch
            {
                Store.Delete(id);
                throw;
            }

            lock (gate)
            {
                runs[id] = run;
            }

            work.Release();
            return run;
        }
    }

    /// <summary>Cancels a run that waits, and ends a search with its best plan. Asked again, it ends the run at once.</summary>
    public Run Stop(int id, bool mayKill = true)
    {
        lock (gate)
        {
            var run = Get(id);
            if (run.State == RunState.Queued)
            {
                return Put(run with { State = RunState.Cancelled, StopRequested = true, Ended = Now() });
            }

            if (current is not { } going || going.Id != id || (run.StopRequested && !mayKill))
            {
                return run;
            }

            isKilled = run.StopRequested;
            (isKilled ? going.Process.Kill : (Action)going.Process.Stop)();
            return Put(run with { StopRequested = true });
        }
    }

    public void Delete(int id)
    {
        lock (gate)
        {
            Store.Delete(Get(id).IsOver ? id : throw new RunBusyException($"run {id} has not ended; stop it first."));
            runs.Remove(id);
        }
    }

    /// <summary>Renames a case, and lets its runs follow, so that they can still be compared and run again.</summary>
    /// <param name="file">The case.</param>
    /// <param name="renamed">Its new path.</param>
    /// <param name="move">Renames its file.</param>
    public void RenameCase(string file, string renamed, Action move)
    {
        lock (gate)
        {
            var (own, orphans) = (Ended(file), Ended(renamed));
            move();
            if (renamed != file)
            {
                // The name was free, so any runs that have it are those of a deleted case, and must not pass for this one's.
                Reassign(orphans, NameOfDeleted(renamed));
                Reassign(own, renamed);
            }
        }
    }

    /// <summary>Deletes a case, and files its runs under another name, so that no new case inherits them.</summary>
    /// <param name="file">The case.</param>
    /// <param name="delete">Deletes its file.</param>
    public void DeleteCase(string file, Action delete)
    {
        lock (gate)
        {
            var own = Ended(file);
            delete();
            Reassign(own, NameOfDeleted(file));
        }
    }

    /// <summary>The runs of a case.</summary>
    /// <exception cref="RunBusyException">One has not ended.</exception>
    public List<Run> Ended(string file) =>
        [
            .. All.Where(run => run.Order.Case == file)
                .Select(run =>
                    run.IsOver ? run : throw new RunBusyException($"Run {run.Id} of this case has not ended; wait for it, or stop it.")
                ),
        ];

    /// <summary>Runs that wait go on when the folder is next served.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (gate)
        {
            isClosed = true;
            if (current is { } going)
            {
                complain($"Stopping run {going.Id} with the best plan so far.");
                going.Process.Stop();
            }
        }

        work.Release();
        if (await Task.WhenAny(loop, Task.Delay(Grace)) != loop)
        {
            lock (gate)
            {
                current?.Process.Kill();
            }
        }

        await loop;
        work.Dispose();
    }

    private static DateTimeOffset Now() => DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());

    private static Headline? HeadlineOf(JsonElement? result)
    {
        if (result is not { } json || json.GetProperty("study").GetString() is not ("plan" or "dispatch"))
        {
            return null;
        }

        var plan = new SavedPlan(json);
        var passesChecks = plan.IsUsable && plan.PassesAc;
        return new(plan.Currency, plan.CostBasis, plan.Cost, plan.Investment, plan.Co2Kg, plan.Gap, plan.IsOptimal, passesChecks);
    }

    /// <summary>A status that is none of the command's own comes from the system.</summary>
    private List<string> Explained(IReadOnlyList<string> messages, int status, RunState state) =>
        status is >= ExitCode.Answer and <= ExitCode.NoAnswerInTime || state != RunState.Failed
            ? [.. messages.Select(Store.Workspace.Local)]
            : [.. messages, $"The study's process ended with status {status}. The system may have ended it for want of memory."];

    /// <summary>A name that no file and no run has, such as <c>mill (deleted).yaml</c>.</summary>
    private string NameOfDeleted(string file)
    {
        var (stem, extension) = (Path.ChangeExtension(file, null), Path.GetExtension(file));
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? $"{stem} (deleted){extension}" : Invariant($"{stem} (deleted {number}){extension}"))
            .First(name => !Store.Workspace.Exists(name) && runs.Values.All(run => run.Order.Case != name));
    }

    private void Reassign(List<Run> ended, string file)
    {
        foreach (var run in ended)
        {
            Store.RenameInput(run.Id, run.Order.Case, file);
            Put(run with { Order = run.Order with { Case = file } });
        }
    }

    private async Task WorkAsync(CancellationToken closing)
    {
        while (true)
        {
            Run? next;
            lock (gate)
            {
                if (isClosed || closing.IsCancellationRequested)
                {
                    return;
                }

                next = runs.Values.FirstOrDefault(run => run.State == RunState.Queued);
            }

            await (next is null ? work.WaitAsync(CancellationToken.None) : ExecuteAsync(next.Id, closing));
        }
    }

    private async Task ExecuteAsync(int id, CancellationToken closing)
    {
        var (log, saved) = (new SearchLog(), DateTimeOffset.MinValue);
        RunProcess? process = null;
        try
        {
            lock (gate)
            {
                if (runs.GetValueOrDefault(id) is not { State: RunState.Queued } run)
                {
                    return;
                }

                Put(run with { State = RunState.Running, Started = Now() });
                process = new(launch, Store.Assign(id, new OrderLine(run.Order, id, Store.Workspace).Words));
                (current, isKilled) = ((id, process, log), false);
            }

            var (status, messages) = await process.FollowAsync(Hear);
            Store.SaveProgress(id, log.Points);
            var (files, headline) = (Store.FilesOf(id), status == ExitCode.Answer ? HeadlineOf(Store.Result(id)) : null);
            End(run =>
                run with
                {
                    State = StateOf(run, status),
                    ExitStatus = status,
                    Files = isKilled && status != ExitCode.Answer ? [] : files,
                    Headline = headline,
                    Messages = Explained(messages, status, StateOf(run, status)),
                }
            );
        }
        catch (Exception error)
        {
            // The queue outlives any one run.
            End(run => run with { State = RunState.Failed, Messages = [error.Message] });
        }
        finally
        {
            process?.Dispose();
        }

        RunState StateOf(Run run, int status) =>
            (status, run.StopRequested, closing.IsCancellationRequested) switch
            {
                (ExitCode.Answer, false, false) => RunState.Finished,
                (ExitCode.Answer, _, _) => RunState.Stopped,
                (ExitCode.BadInput or ExitCode.Impossible, _, _) => RunState.Failed,
                (_, true, _) when status == ExitCode.NoAnswerInTime || isKilled => RunState.Cancelled,
                (not ExitCode.Fault, _, true) => RunState.Interrupted,
                _ => RunState.Failed,
            };

        void Hear(News news)
        {
            if (news.Summary is { } summary)
            {
                Store.SaveSummary(id, summary);
            }

            if (news.Progress is { } point)
            {
                log.Add(point);
                if (Now() - saved >= BetweenSaves)
                {
                    Store.SaveProgress(id, log.Points);
                    saved = Now();
                }
            }
        }

        void End(Func<Run, Run> outcome)
        {
            lock (gate)
            {
                Put(outcome(runs[id]) with { Ended = Now() });
                current = null;
            }
        }
    }

    /// <summary>With a full disk, the run goes on in memory and the terminal says so.</summary>
    private Run Put(Run run)
    {
        try
        {
            Store.Save(run);
        }
        catch (WorkspaceException refusal)
        {
            complain($"meshwatt: the state of run {run.Id} is not saved; {refusal.Message}");
        }

        return runs[run.Id] = run;
    }
}
