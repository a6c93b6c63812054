using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Meshwatt.Reports.Documents;

namespace Meshwatt.Workbench.Runs;

/// <summary>
/// What the server sends to a command that it starts. The folders are full paths, as <see cref="InputCopies.Fence"/> takes them.
/// </summary>
internal sealed record Assignment(IReadOnlyList<string> Arguments, string Folder, string Inputs, string Kept);

/// <summary>What that command sends back: a step of its search, or at the end what it would have printed.</summary>
internal sealed record News(Progress? Progress, IReadOnlyList<Section>? Summary);

/// <summary>
/// A study in a process of its own, so that its memory and its faults are not the server's. It ends when the server does.
/// </summary>
internal sealed class RunProcess : IDisposable
{
    private const int MostMessages = 200;

    private readonly Process process;

    public RunProcess(IReadOnlyList<string> launch, Assignment assignment)
    {
        process = Process.Start(
            new ProcessStartInfo(launch[0], launch.Skip(1))
            {
                WorkingDirectory = assignment.Folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardErrorEncoding = Encoding.UTF8,
            }
        )!;
        Send(JsonSerializer.Serialize(assignment, RunJson.Lines));
    }

    public void Stop() => Send("stop");

    public void Kill() => process.Kill();

    /// <summary>Passes on its news until it ends.</summary>
    public async Task<(int Status, IReadOnlyList<string> Messages)> FollowAsync(Action<News> hear)
    {
        var complaints = process.StandardError.ReadToEndAsync();
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            try
            {
                hear(JsonSerializer.Deserialize<News>(line, RunJson.Lines)!);
            }
            catch (JsonException)
            {
                // A process that is killed may leave half a line.
            }
        }

        await process.WaitForExitAsync();
        return (process.ExitCode, [.. (await complaints).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Take(MostMessages)]);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    private void Send(string line)
    {
        try
        {
            process.StandardInput.WriteLine(line);
        }
        catch (IOException)
        {
            // It has ended, and its status says why.
        }
    }
}
