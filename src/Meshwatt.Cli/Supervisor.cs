using System.Runtime.InteropServices;
using System.Text.Json;
using Meshwatt.IO;
using Meshwatt.Reports.Documents;
using Meshwatt.Workbench.Runs;

namespace Meshwatt.Cli;

/// <summary>The workbench, as a command that it started sees it. Each <see cref="News"/> is a line of standard output. A line of standard input stops the search, and its end the process.</summary>
internal sealed class Supervisor(TextWriter output, string kept, CancellationToken stop)
{
    private readonly Lock gate = new();
    private readonly long started = TimeProvider.System.GetTimestamp();

    /// <summary>Where batches keep their plans.</summary>
    public string Kept => kept;

    public CancellationToken Stop => stop;

    /// <summary>Runs the <see cref="Assignment"/> on the first line of standard input, in the current folder.</summary>
    public static int Obey(Terminal terminal)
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
        return App.Run(
            assignment.Arguments,
            new(TextWriter.Null, Console.Error) { Supervisor = new(terminal.Output, assignment.Kept, stop.Token) }
        );
    }

    public void Report(PlanProgress progress) =>
        Send(
            new(
                new(
                    Math.Round(TimeProvider.System.GetElapsedTime(started).TotalSeconds, 2),
                    progress.Stage,
                    Finite(progress.Cost),
                    Finite(progress.Bound),
                    Finite(progress.Gap)
                ),
                null
            )
        );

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
