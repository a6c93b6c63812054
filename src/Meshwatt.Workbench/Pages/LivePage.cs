using Meshwatt.Workbench.Runs;
using Microsoft.AspNetCore.Components;

namespace Meshwatt.Workbench.Pages;

/// <summary>A page that draws itself again while runs change, whoever changes them.</summary>
public abstract class LivePage : ComponentBase, IDisposable
{
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(0.5));

    /// <summary>Why the last thing that the user asked for was not done.</summary>
    protected string? Refusal { get; private set; }

    [Inject]
    private protected RunQueue Queue { get; set; } = null!;

    public void Dispose()
    {
        timer.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void OnInitialized() => _ = WatchAsync();

    protected void Try(Action action)
    {
        try
        {
            Refusal = null;
            action();
        }
        catch (WorkspaceException refusal)
        {
            Refusal = RunWords.Sentence(refusal.Message);
        }
    }

    private async Task WatchAsync()
    {
        var seen = Queue.All;
        while (await timer.WaitForNextTickAsync())
        {
            if (
                Queue.All is var now
                && (!now.SequenceEqual(seen, ReferenceEqualityComparer.Instance) || now.Any(run => run.State == RunState.Running))
            )
            {
                seen = now;
                await InvokeAsync(StateHasChanged);
            }
        }
    }
}
