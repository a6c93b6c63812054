using System.Collections.Concurrent;
using System.Diagnostics;

namespace Meshwatt.Cluster.Tests;

/// <summary>A process that a test started, with what it has printed. Disposing of it kills it.</summary>
internal sealed class Running : IDisposable
{
    /// <summary>Only a test that fails waits this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>The tool in its own folder. The copy beside the tests lacks the libraries that they take from ASP.NET Core.</summary>
    private static readonly string OwnBuild = Path.Combine(
        AppContext.BaseDirectory,
        "../../Meshwatt.Cluster",
        new DirectoryInfo(AppContext.BaseDirectory).Name,
        "Meshwatt.Cluster.dll"
    );

    private readonly ConcurrentQueue<string> lines = [];
    private readonly Process process;

    public Running(string program, string folder, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The developer's own server and keys stay out of it, and the server asks nobody about newer versions.
        start
            .Environment.Keys.Where(name => name.StartsWith("TEMPORAL_", StringComparison.Ordinal))
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        start.Environment["TEMPORAL_CONFIG_FILE"] = Path.Combine(folder, "absent.toml");
        start.Environment["TEMPORAL_VERSION_CHECK_DISABLED"] = "1";
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Log => string.Join('\n', lines);

    public static Running Cluster(string folder, params IEnumerable<string> arguments) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", folder, [OwnBuild, .. arguments]);

    /// <returns>The one of the texts that it has printed.</returns>
    public async Task<string> SaysAsync(params string[] texts)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(50, TestContext.Current.CancellationToken))
        {
            var (hasEnded, log) = (process.HasExited && await EndsAsync() >= 0, Log);
            if (texts.FirstOrDefault(text => log.Contains(text, StringComparison.Ordinal)) is { } said)
            {
                return said;
            }

            Assert.False(hasEnded || waited.Elapsed > Patience, $"It never said '{texts[0]}':\n{log}");
        }
    }

    /// <returns>Its exit code.</returns>
    public async Task<int> EndsAsync()
    {
        var exit = process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.True(
            await Task.WhenAny(exit, Task.Delay(Patience, TestContext.Current.CancellationToken)) == exit,
            $"It never ended:\n{Log}"
        );
        return process.ExitCode;
    }

    /// <summary>Sends SIGTERM, which Meshwatt takes as it does Ctrl-C.</summary>
    public void AskToStop() => Run("sh", "-c", Invariant($"kill {process.Id}"));

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        TestContext.Current.TestOutputHelper?.WriteLine(Log);
        process.Dispose();
    }

    public static void Run(string program, params string[] arguments)
    {
        using var tool = Process.Start(program, arguments);
        tool.WaitForExit();
        Assert.Equal(0, tool.ExitCode);
    }
}
