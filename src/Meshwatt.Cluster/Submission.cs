using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Meshwatt.Cluster;

/// <summary>Starts a batch's workflow, or joins it if it is going, and follows it to its end through outages of the server.</summary>
/// <param name="pool">Where it runs.</param>
/// <param name="keys">Of all the batch's runs, kept or not. They name the workflow, so the same command finds it again.</param>
/// <param name="report">Takes the progress.</param>
/// <param name="tell">Takes news.</param>
internal sealed class Submission(Pool pool, IEnumerable<string> keys, Action<string> report, Action<string> tell)
{
    private const string ListMemo = "list";

    private static readonly TimeSpan BetweenRollCalls = TimeSpan.FromSeconds(30);

    /// <summary>
    /// A cancellation needs workers to carry it out. After this long the server is told to end the workflow without them.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly WorkflowHandle handle = pool.Client.GetWorkflowHandle(
        "meshwatt-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', [pool.Queue, .. keys]))))[..24]
    );
    private readonly Stopwatch sinceRollCall = new();
    private readonly Stopwatch sinceCancelled = new();
    private Guid? list;
    private int count;
    private bool hasWorkers = true;

    /// <returns>The list that the workers went through, and whether they were stopped before its end.</returns>
    public async Task<(Guid List, bool WasStopped)> RunAsync(Stretch batch, CancellationToken cancellation)
    {
        var isReached = true;
        while (true)
        {
            try
            {
                var status = await StepAsync(batch, cancellation.IsCancellationRequested);
                if (status is not (WorkflowExecutionStatus.Running or WorkflowExecutionStatus.ContinuedAsNew))
                {
                    return (list!.Value, status != WorkflowExecutionStatus.Completed);
                }

                isReached = true;
            }
            catch (RpcException lost) when (lost.Code == RpcException.StatusCode.NotFound && list is not null)
            {
                tell("the server has forgotten the batch, so it is sent again. Finished runs are kept.");
                list = null;
            }
            catch (RpcException error) when (Connection.IsPassing(error))
            {
                if (cancellation.IsCancellationRequested)
                {
                    tell(
                        $"the server cannot be told to stop the batch. Once it is back: temporal workflow cancel --workflow-id {handle.Id}"
                    );
                    return (list ?? batch.List, true);
                }

                if (isReached)
                {
                    tell("the server does not answer; waiting for it.");
                }

                isReached = false;
            }
            catch (RpcException refusal)
            {
                throw Connection.Refused(refusal);
            }

            // Each step lists a folder that grows with the batch.
            await Task.Delay(TimeSpan.FromMilliseconds(250 + (count / 2)), CancellationToken.None);
        }
    }

    private async Task<WorkflowExecutionStatus> StepAsync(Stretch batch, bool isCancelled)
    {
        list ??= await StartAsync(batch);
        report(Invariant($"{pool.Storage.CountEnded(list.Value):N0} of {count:N0} runs have ended"));
        var status = (await handle.DescribeAsync()).Status;
        if (status != WorkflowExecutionStatus.Running)
        {
            return status;
        }

        try
        {
            await (isCancelled ? StopAsync() : CallRollAsync());
        }
        catch (RpcException ended) when (ended.Code == RpcException.StatusCode.NotFound)
        {
            // It has ended meanwhile, as the next step will find.
        }

        return status;
    }

    private async Task<Guid> StartAsync(Stretch batch)
    {
        await pool.Client.StartWorkflowAsync(
            (BatchWorkflow workflow) => workflow.RunAsync(batch),
            new(handle.Id, pool.Queue)
            {
                IdConflictPolicy = WorkflowIdConflictPolicy.UseExisting,
                Memo = new Dictionary<string, object> { [ListMemo] = batch.List },
            }
        );
        var going = await (await handle.DescribeAsync()).Memo[ListMemo].ToValueAsync<Guid>();
        count = pool.Storage.HasList(going)
            ? pool.Storage.KeysIn(going).Count()
            : throw new UsageException(
                "this batch is going, but its list is not in the shared folder; "
                    + $"end it with `temporal workflow terminate --workflow-id {handle.Id}`, and run it again."
            );
        tell(
            going == batch.List
                ? Invariant($"sent {count:N0} {(count == 1 ? "run" : "runs")} as workflow {handle.Id}.")
                : $"joined workflow {handle.Id}, which was already going."
        );
        return going;
    }

    private async Task StopAsync()
    {
        if (!sinceCancelled.IsRunning)
        {
            await handle.CancelAsync();
            sinceCancelled.Start();
            tell("the workers are told to stop. Finished runs are kept, and those that are going are dropped.");
        }

        if (!hasWorkers || sinceCancelled.Elapsed > Patience)
        {
            await handle.TerminateAsync("Stopped by its submitter.");
        }
    }

    private async Task CallRollAsync()
    {
        if (hasWorkers && sinceRollCall.IsRunning && sinceRollCall.Elapsed < BetweenRollCalls)
        {
            return;
        }

        sinceRollCall.Restart();
        var queue = await pool.Client.WorkflowService.DescribeTaskQueueAsync(
            new()
            {
                Namespace = pool.Client.Options.Namespace,
                TaskQueue = new() { Name = pool.Queue },
                TaskQueueType = TaskQueueType.Workflow,
            }
        );
        if (hasWorkers && queue.Pollers.Count == 0)
        {
            tell(
                $"waiting for a worker of {pool.Queue}. "
                    + "Start `meshwatt-cluster worker` of this same build, with this same folder as its --storage."
            );
        }

        hasWorkers = queue.Pollers.Count > 0;
    }
}
