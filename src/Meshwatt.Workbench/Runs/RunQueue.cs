using System.Text.Json;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.Results;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Workbench.Runs;

/// <summary>The folder's runs. They go one at a time, oldest first, since each may use every core. Every change of state is on disk before it is shown.</summary>
internal sealed class RunQueue : IAsyncDisposable
{
    public const int MostWaiting = 20;

    /// <summary>How long a server that is told to end waits for the best plan so far.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan BetweenSaves = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private readonly Lock submitting = new();
    private readonly SemaphoreSlim work = new(0);
    private readonly Action<string> complain;
    private readonly SortedDictionary<int, Run> runs;
    private (int Id, RunProcess Process, SearchLog Log)? current;
    private Task loop = Task.CompletedTask;
    private bool isClosed;
    private bool isKilled;

    public RunQueue(RunStore store, StudyMenu menu, Action<string> complain)
    {
        (Store, Menu, this.complain) = (store, menu, complain);
        runs = new(store.Load().ToDictionary(run => run.Id));
        runs.Values.Where(run => run.State == RunState.Running).ToList().ForEach(run => Put(run with { State = RunState.Interrupted }));
    }

    public RunStore Store { get; }

    public StudyMenu Menu { get; }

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
            _ = Menu.Arguments(order, RunStore.Output(id));
            if (All.Count(run => run.State == RunState.Queued) >= MostWaiting)
            {
                throw new QueueFullException($"{MostWaiting} runs are waiting, which is the limit; cancel one, or wait for one to start.");
            }

            // A server that was killed here may have left copies under this number.
            Store.Delete(id);
            var run = new Run(id, order, RunState.Queued, Now());
            try
            {
                CopyInputs(run);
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
            var own = Ended(file);
            move();
            foreach (var run in own.Where(_ => renamed != file))
            {
                Store.RenameInput(run.Id, file, renamed);
                Put(run with { Order = run.Order with { Case = renamed } });
            }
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

    private static Headline? HeadlineOf(JsonElement? result) =>
        result is { } json && json.GetProperty("study").GetString() is "plan" or "dispatch" && new SavedPlan(json) is var plan
            ? new(
                plan.Currency,
                new BatchResult(BatchKind.Compare, "", [new("", [], plan, null)]).CostBasis,
                plan.Cost,
                plan.Investment,
                plan.Co2Kg,
                plan.Gap,
                plan.IsOptimal,
                plan.IsUsable && plan.PassesAc
            )
            : null;

    private static Sweep SweepOf(Order order) =>
        new(order.Values("vary"))
        {
            IsOneAtATime = order.Values("one-at-a-time").Count > 0,
            Refines = order.Values("break-even").Count > 0,
            Samples = order.Values("samples") is [var count] ? (int?)Numerals.Plain(count) ?? 1 : null,
        };

    private void CopyInputs(Run run)
    {
        var (order, workspace, fence) = (run.Order, Store.Workspace, Store.Copying(run.Id));
        if (!workspace.Exists(order.Case))
        {
            throw new WorkspaceException($"there is no file {Wording.Quote(order.Case)} in the workbench's folder.");
        }

        foreach (var (option, value) in StudyMenu.Sources.Keys.SelectMany(option => order.Values(option).Select(value => (option, value))))
        {
            var source = workspace.Own(Menu.SourceOf(option, value));
            Workspace.Attempt(value, () =>
                File.Exists(source)
                    ? fence.Substitute!(source)
                    : throw new WorkspaceException(
                        $"--{option} cannot be {Wording.Quote(value)}; give the number of a run that has a {StudyMenu.Sources[option]}, or such a file in the folder."
                    )
            );
        }

        var (changes, scenario) = (order.Values("set"), order.Values("scenario") is [var name] ? name : null);
        var file = new CaseFile(workspace.Resolve(order.Case), changes) { Scenario = scenario, Finally = scenario is null ? [] : changes };
        var readsScenarios = order.Study == "compare" || order.Values("across-scenarios").Count > 0;
        try
        {
            fence.Around(() =>
                order.Study == "sweep"
                    ? SweepOf(order).CheckedPoints(file, CancellationToken.None).Count
                    : (readsScenarios ? file.Scenarios().Select(each => file with { Scenario = each.Name }) : [file]).Count(variant =>
                        variant.Read() is not null
                    )
            );
        }
        catch (CaseException mistakes)
        {
            throw new CaseException([.. mistakes.Problems.Select(workspace.Local)]);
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
                process = new(Menu.Launch, Store.Assign(id, Menu.Arguments(run.Order, RunStore.Output(id))));
                (current, isKilled) = ((id, process, log), false);
            }

            var (status, messages) = await process.FollowAsync(Hear);
            Store.SaveProgress(id, log.Points);
            var (files, headline) = (Store.FilesOf(id), status == 0 ? HeadlineOf(Store.Result(id)) : null);
            End(run =>
                run with
                {
                    State = StateOf(run, status),
                    ExitStatus = status,
                    Files = isKilled && status != 0 ? [] : files,
                    Headline = headline,
                    Messages =
                        status is >= 0 and <= 4 || StateOf(run, status) != RunState.Failed
                            ? [.. messages.Select(Store.Workspace.Local)]
                            :
                            [
                                .. messages,
                                $"The study's process ended with status {status}. The system may have ended it for want of memory.",
                            ],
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

        // The command's statuses: 0 is an answer, 2 bad input, 3 an impossible case, and 4 a search that ended with nothing.
        RunState StateOf(Run run, int status) =>
            (status, run.StopRequested, closing.IsCancellationRequested) switch
            {
                (0, false, false) => RunState.Finished,
                (0, _, _) => RunState.Stopped,
                (2 or 3, _, _) => RunState.Failed,
                (_, true, _) when status == 4 || isKilled => RunState.Cancelled,
                (not 1, _, true) => RunState.Interrupted,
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
