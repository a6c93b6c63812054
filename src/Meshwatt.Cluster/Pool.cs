using Meshwatt.Results;
using Temporalio.Client;

namespace Meshwatt.Cluster;

/// <summary>The workers and batches that share a server, a folder and a build of Meshwatt.</summary>
internal sealed record Pool(TemporalClient Client, SharedStorage Storage)
{
    public static string Build { get; } =
        $"{ResultFormat.Version}-{PackedRun.Build}{typeof(Pool).Module.ModuleVersionId.ToString("N")[..6]}";

    /// <summary>It names the build and the folder, so a worker with another of either is never offered a run.</summary>
    public string Queue => $"meshwatt-{Build}-{Storage.Id}";
}
