using System.Diagnostics.CodeAnalysis;
using Temporalio.Exceptions;
using Temporalio.Workflows;

namespace Meshwatt.Cluster;

/// <summary>Offers each run of a part to the workers, and ends when all have ended.</summary>
[Workflow("MeshwattPart")]
internal sealed class PartWorkflow
{
    /// <summary>Beyond twice the time limit, for reading the case and checking the plan.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(30);

    [WorkflowRun]
    [SuppressMessage("Performance", "CA1822", Justification = "Temporal calls it on an instance.")]
    public async Task RunAsync(Stretch part)
    {
        var options = new ActivityOptions
        {
            StartToCloseTimeout = (2 * part.TimeLimit) + Margin,
            HeartbeatTimeout = part.Heartbeat,
            RetryPolicy = new()
            {
                MaximumAttempts = RunActivity.MostAttempts,
                InitialInterval = part.Heartbeat / 6,
                BackoffCoefficient = 2,
            },
            CancellationType = ActivityCancellationType.WaitCancellationCompleted,
        };
        await Workflow.WhenAllAsync(
            Enumerable
                .Range(part.From, part.To - part.From)
                .Select(async index =>
                {
                    try
                    {
                        await Workflow.ExecuteActivityAsync((RunActivity activity) => activity.RunAsync(part.List, index), options);
                    }
                    catch (ActivityFailureException)
                    {
                        // The shared folder says why, and the other runs go on.
                    }
                })
                .ToList()
        );
        Workflow.CancellationToken.ThrowIfCancellationRequested();
    }
}
