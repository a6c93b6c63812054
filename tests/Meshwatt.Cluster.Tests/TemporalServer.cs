using System.Net;
using System.Net.Sockets;
using Meshwatt.Tests;
using Meshwatt.Tests.Cli;
using Temporalio.Client;

namespace Meshwatt.Cluster.Tests;

/// <summary>Temporal's development server, on a free port of the loopback address and with a database that outlives it.</summary>
public sealed class TemporalServer : IDisposable
{
    /// <summary>Stands in for Temporal's 2,000 pending activities or children, so that a small batch meets the limit.</summary>
    public const int MostPending = 10;

    private static readonly string? Program = (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "temporal"))
        .FirstOrDefault(File.Exists);

    private readonly Scratch scratch = new();
    private readonly int port = FreePort();
    private Running? process;

    public string Address => Invariant($"127.0.0.1:{port}");

    /// <summary>Does nothing if it is running.</summary>
    public async Task StartAsync()
    {
        Assert.SkipWhen(
            Program is null && !Places.InCi,
            "Needs the temporal command on the PATH, on Linux or macOS; conda-forge has it as temporalio-cli."
        );
        Assert.True(Program is not null, "The temporal command is not on the PATH.");
        string[] limits =
        [
            Invariant($"numPendingActivities.error={MostPending}"),
            Invariant($"numPendingChildExecutions.error={MostPending}"),
            "historyCount.suggestContinueAsNew=20",
        ];
        var banner = Invariant($":{port}\n");
        for (var tries = 3; process is null; tries--)
        {
            process = new(
                Program,
                scratch.Folder,
                [
                    "server",
                    "start-dev",
                    "--headless",
                    "--ip",
                    "127.0.0.1",
                    "--port",
                    Invariant($"{port}"),
                    "--db-filename",
                    "temporal.db",
                    .. limits.SelectMany(limit => new[] { "--dynamic-config-value", "limit." + limit }),
                ]
            );

            // On a busy machine it may give up on its own start.
            if (await (tries > 1 ? process.SaysAsync(banner, "Error: ") : process.SaysAsync(banner)) == "Error: ")
            {
                Kill();
            }
        }
    }

    public Task<TemporalClient> ConnectAsync() => TemporalClient.ConnectAsync(new(Address));

    public void Kill()
    {
        process?.Dispose();
        process = null;
    }

    public void Dispose()
    {
        Kill();
        scratch.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
