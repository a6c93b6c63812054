using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Commands.Terminals;

/// <summary>Shows the search: one line that changes on a screen, or a line now and then in a log.</summary>
internal sealed class ProgressLine : IProgress<PlanProgress>, IDisposable
{
    private static readonly TimeSpan Redraw = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan FirstLogLine = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan BetweenLogLines = TimeSpan.FromSeconds(10);

    private readonly Lock gate = new();
    private readonly Terminal terminal;
    private readonly TimeProvider clock;
    private readonly long started;
    private readonly ITimer timer;
    private PlanProgress? latest;
    private bool ended;

    public ProgressLine(Terminal terminal, TimeProvider clock)
    {
        this.terminal = terminal;
        this.clock = clock;
        started = clock.GetTimestamp();

        // A timer of its own keeps the seconds running while the solver is silent.
        timer = clock.CreateTimer(
            _ => Show(),
            null,
            terminal.IsInteractive ? Redraw : FirstLogLine,
            terminal.IsInteractive ? Redraw : BetweenLogLines
        );
    }

    public void Report(PlanProgress value)
    {
        Volatile.Write(ref latest, value);
        terminal.Supervisor?.Report(value);
    }

    public void Dispose()
    {
        lock (gate)
        {
            ended = true;
            timer.Dispose();
            terminal.ClearStatus();
        }
    }

    private static string? Figure(string name, double? value, Func<double, string> format) =>
        value is { } number && double.IsFinite(number) ? $"{name} {format(number)}" : null;

    private void Show()
    {
        var progress = Volatile.Read(ref latest);
        var line = string.Join(
            "  ",
            new[]
            {
                $"{Whole(clock.GetElapsedTime(started).TotalSeconds), 4} s",
                progress?.Stage ?? "building the model",
                Figure("best", progress?.Cost, Whole),
                Figure("bound", progress?.Bound, Whole),
                Figure("gap", progress?.Gap, Gap),
            }.OfType<string>()
        );
        lock (gate)
        {
            if (!ended && terminal.IsInteractive)
            {
                terminal.ShowStatus(line);
            }
            else if (!ended && terminal.Supervisor is null)
            {
                terminal.Tell(line);
            }
        }
    }
}
