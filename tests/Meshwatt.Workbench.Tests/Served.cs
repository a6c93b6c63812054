using System.Collections.Concurrent;
using System.Diagnostics;

namespace Meshwatt.Workbench.Tests;

/// <summary>A real <c>meshwatt serve</c> in a process of its own, on a free port of the loopback address.</summary>
public sealed class Served : IAsyncDisposable
{
    /// <summary>How long anything may take on a busy machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly ConcurrentQueue<string> complaints = new();
    private Process process = null!;

    private Served() { }

    /// <summary>A new, empty folder. Its parent is the test's own too, for files that must stay out of reach.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("meshwatt-").CreateSubdirectory("site").FullName;

    /// <summary>The address as it was printed, with the token.</summary>
    public Uri Address { get; private set; } = null!;

    public string Token => Address.Query["?token=".Length..];

    /// <summary>Sends the token with every request.</summary>
    public HttpClient Http { get; private set; } = null!;

    /// <summary>What the server wrote to standard error.</summary>
    public string Complaints => string.Join('\n', complaints);

    /// <summary>Its browser windows. They close with it, or they would go on calling its port.</summary>
    public ConcurrentBag<IAsyncDisposable> Windows { get; } = [];

    /// <param name="prepare">Fills the folder before the server starts.</param>
    public static async Task<Served> StartAsync(Action<Served>? prepare = null)
    {
        var served = new Served();
        prepare?.Invoke(served);
        await served.RestartAsync();
        return served;
    }

    /// <summary>Starts the <c>meshwatt</c> command.</summary>
    public static Process Launch(params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Meshwatt.Cli.dll"), .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    public string PathOf(string relative) => Path.Combine(Folder, relative);

    public void Write(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(relative))!);
        File.WriteAllText(PathOf(relative), text);
    }

    public string Read(string relative) => File.ReadAllText(PathOf(relative));

    /// <summary>Starts a server on the folder, after <see cref="KillAsync"/>.</summary>
    public async Task RestartAsync()
    {
        process = Launch("serve", Folder, "--port", "0");
        process.ErrorDataReceived += (_, line) => complaints.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
        using var limit = new CancellationTokenSource(Patience);
        string? printed;
        do
        {
            printed = await process.StandardOutput.ReadLineAsync(limit.Token);
        } while (printed?.StartsWith("http://", StringComparison.Ordinal) == false);

        if (printed is null)
        {
            await process.WaitForExitAsync(limit.Token);
            Assert.Fail($"The server did not start: {Complaints}");
        }

        Address = new(printed);
        Http = new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new(Address, "/"),
            Timeout = Patience,
            DefaultRequestHeaders = { Authorization = new("Bearer", Token) },
        };
    }

    /// <summary>The processes that the server has started, on Linux.</summary>
    public List<string> Children() =>
        !OperatingSystem.IsLinux()
            ? []
            :
            [
                .. Directory
                    .EnumerateDirectories("/proc")
                    .Select(entry => Path.GetFileName(entry))
                    .Where(id => id.All(char.IsAsciiDigit) && IsChild(id)),
            ];

    /// <summary>Ends the server alone, with no chance to tidy up.</summary>
    public async Task KillAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        Http.Dispose();
    }

    /// <summary>Fails the test if the server met a fault of its own.</summary>
    public async ValueTask DisposeAsync()
    {
        foreach (var window in Windows)
        {
            await window.DisposeAsync();
        }

        process.Kill(entireProcessTree: true);
        await KillAsync();
        process.Dispose();
        Directory.Delete(Path.GetDirectoryName(Folder)!, recursive: true);
        Assert.False(Complaints.Contains("internal error", StringComparison.Ordinal), Complaints);
    }

    private bool IsChild(string id)
    {
        try
        {
            return File.ReadLines($"/proc/{id}/status").Contains($"PPid:\t{process.Id}");
        }
        catch (IOException)
        {
            return false;
        }
    }
}
