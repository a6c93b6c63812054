using System.Diagnostics.CodeAnalysis;
using Temporalio.Workflows;

namespace Meshwatt.Cluster;

/// <summary>A stretch of a list of runs in the shared folder. It has the same size for any batch.</summary>
/// <param name="List">Names the list.</param>
/// <param name="From">The first run, counted from 0.</param>
/// <param name="To">The run after the last.</param>
/// <param name="TimeLimit">Of each run's search.</param>
/// <param name="Heartbeat">For how long a worker may be silent.</param>
internal sealed record Stretch(Guid List, int From, int To, TimeSpan TimeLimit, TimeSpan Heartbeat)
{
    /// <summary>Temporal allows 2,000 pending activities in a workflow, and warns at 10,240 events. A run takes up to six.</summary>
    public int RunsPerPart { get; init; } = 250;
}

/// <summary>
/// Hands out a batch in parts, a few at a time, so that no history grows with the batch and a slow run holds up no other.
/// </summary>
[Workflow("MeshwattBatch")]
internal sealed class BatchWorkflow
{
    private const int PartsAtOnce = 8;

    [WorkflowRun]
    [SuppressMessage("Performance", "CA1822", Justification = "Temporal calls it on an instance.")]
    public async Task RunAsync(Stretch batch)
    {
        List<Task> going = [];
        var next = batch.From;
        while (
            next < batch.To
            && !Workflow.CancellationToken.IsCancellationRequested
            && (next == batch.From || !Workflow.ContinueAsNewSuggested)
        )
        {
            var part = batch with { From = next, To = Math.Min(next + batch.RunsPerPart, batch.To) };
            going.Add(
                Workflow.ExecuteChildWorkflowAsync(
                    (PartWorkflow workflow) => workflow.RunAsync(part),
                    new() { Id = Invariant($"{Workflow.Info.WorkflowId}/{batch.List:N}/{next}") }
                )
            );
            next = part.To;
            if (going.Count == PartsAtOnce)
            {
                await Workflow.WhenAnyAsync(going);

                // A part that failed stays, and fails the batch once the others have ended.
                if (going.RemoveAll(task => task.IsCompletedSuccessfully) == 0)
                {
                    break;
                }
            }
        }

        await Workflow.WhenAllAsync(going);
        Workflow.CancellationToken.ThrowIfCancellationRequested();
        if (next < batch.To)
        {
            var rest = batch with { From = next };
            throw Workflow.CreateContinueAsNewException((BatchWorkflow workflow) => workflow.RunAsync(rest));
        }
    }
}
