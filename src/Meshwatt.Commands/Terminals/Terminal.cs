using System.Text;
using Meshwatt.Reports.Documents;

namespace Meshwatt.Commands.Terminals;

/// <summary>Standard output and standard error. Every line passes through here, so users' names cannot steer the terminal.</summary>
/// <param name="output">Takes results.</param>
/// <param name="error">Takes problems and progress.</param>
/// <param name="width">The width of the screen that shows <paramref name="error"/>; null where that is a file or a pipe.</param>
public sealed class Terminal(TextWriter output, TextWriter error, Func<int>? width = null)
{
    private const int UsualWidth = 80;

    private readonly Lock gate = new();
    private int statusLength;

    /// <summary>The workbench, where it has started this command.</summary>
    public ISupervisor? Supervisor { get; init; }

    public bool IsInteractive => width is not null;

    /// <summary>For text that is safe as it stands: JSON and help.</summary>
    public TextWriter Output => output;

    public static Terminal OfConsole()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var interactive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new(StandardOutput.Reserve(), Console.Error, interactive ? () => Console.WindowWidth : null);
    }

    public void Print(params IEnumerable<string> lines) => Write(output, lines);

    public void Tell(params IEnumerable<string> lines) => IfPossible(() => Write(error, lines));

    /// <summary>Replaces the status line, which the next ordinary line erases.</summary>
    public void ShowStatus(string text)
    {
        // A line that wraps could not be overwritten.
        var room = (width?.Invoke() is > 1 and var columns ? columns : UsualWidth) - 1;
        var line = PlainText.Safe(text);
        line = line[..Math.Min(line.Length, room)];
        lock (gate)
        {
            IfPossible(() => error.Write($"\r{line.PadRight(Math.Min(statusLength, room))}"));
            statusLength = line.Length;
        }
    }

    public void ClearStatus()
    {
        lock (gate)
        {
            if (statusLength > 0)
            {
                IfPossible(() => error.Write($"\r{new string(' ', statusLength)}\r"));
                statusLength = 0;
            }
        }
    }

    /// <summary>A message that cannot be written has nowhere else to go, and must not cost the result.</summary>
    private static void IfPossible(Action write)
    {
        try
        {
            write();
        }
        catch (IOException) { }
    }

    private void Write(TextWriter writer, IEnumerable<string> lines)
    {
        lock (gate)
        {
            ClearStatus();
            foreach (var line in lines)
            {
                writer.WriteLine(PlainText.Safe(line));
            }
        }
    }
}
