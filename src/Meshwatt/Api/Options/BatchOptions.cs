using Meshwatt.Studies.Batches;

namespace Meshwatt;

/// <summary>Where the runs of a batch are kept, and where they are planned.</summary>
public sealed record BatchOptions
{
    /// <summary>Keeps each finished run, so that no batch plans it again.</summary>
    public IRunStore? Store { get; init; }

    /// <summary>Plan the runs in place of this process.</summary>
    public IRunWorkers? Workers { get; init; }

    /// <summary>How many of so many runs this machine has the memory to plan side by side.</summary>
    public static int RunsAtOnce(int wanted) => Batch.Lanes(wanted);
}
