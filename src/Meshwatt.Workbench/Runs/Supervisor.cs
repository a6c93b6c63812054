using System.Runtime.InteropServices;
using System.Text.Json;
using Meshwatt.Commands;
using Meshwatt.Commands.Terminals;
using Meshwatt.IO;
using Meshwatt.Reports.Documents;

namespace Meshwatt.Workbench.Runs;

/// <summary>
/// The workbench, as a command that it started sees it. Each <see cref="News"/> is a line of standard output.
/// A line of standard input stops the search, and its end the process.
/// </summary>
public sealed class Supervisor(TextWriter output, string kept, CancellationToken stop) : ISupervisor
{
    private readonly Lock gate = new();
    private readonly long started = TimeProvider.System.GetTimestamp();

    public string Kept => kept;

    public CancellationToken Cancellation => stop;

    /// <summary>Runs the <see cref="Assignment"/> on the first line of standard input, in the current folder.</summary>
    /// <param name="terminal">This process's.</param>
    /// <param name="tool">Runs a command line.</param>
    public static int Obey(Terminal terminal, Func<IReadOnlyList<string>, Terminal, int> tool)
    {
        var input = new StreamReader(Console.OpenStandardInput());
        if (input.ReadLine() is not { } line)
        {
            return ExitCode.BadInput;
        }

        var assignment = JsonSerializer.Deserialize<Assignment>(line, RunJson.Lines)!;
        Fence.AroundProcess = InputCopies.Fence(assignment.Folder, assignment.Inputs, assignment.Kept);

        // Ctrl-C reaches this process too, and the server decides what it means.
        using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, context => context.Cancel = true);
        var stop = new CancellationTokenSource();
        new Thread(() =>
        {
            while (input.ReadLine() is not null)
            {
                _ = stop.CancelAsync();
            }

            System.Diagnostics.Process.GetCurrentProcess().Kill();
        })
        {
            IsBackground = true,
        }.Start();
        var supervisor = new Supervisor(terminal.Output, assignment.Kept, stop.Token);
        return tool(assignment.Arguments, new(TextWriter.Null, Console.Error) { Supervisor = supervisor });
    }

    public void Report(PlanProgress progress)
    {
        var seconds = Math.Round(TimeProvider.System.GetElapsedTime(started).TotalSeconds, 2);
        var point = new Progress(seconds, progress.Stage, Finite(progress.Cost), Finite(progress.Bound), Finite(progress.Gap));
        Send(new(point, null));
    }

    public void Report(IEnumerable<Section> summary) => Send(new(null, [.. summary]));

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private void Send(News news)
    {
        lock (gate)
        {
            output.WriteLine(JsonSerializer.Serialize(news, RunJson.Lines));
        }
    }
}
