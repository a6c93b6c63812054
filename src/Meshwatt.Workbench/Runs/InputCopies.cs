using Meshwatt.IO;

namespace Meshwatt.Workbench.Runs;

/// <summary>
/// A run reads copies of its files, so that editing a case changes no run that is waiting, and each run keeps what it was made from.
/// </summary>
internal static class InputCopies
{
    /// <summary>More than any reader takes, so such a file is left for its reader to refuse.</summary>
    private const long MostBytes = 512L << 20;

    private static readonly Lock Copying = new();

    /// <summary>A fence around the folder that copies each file when it is first read, and from then on reads the copy.</summary>
    /// <param name="folder">The workbench's.</param>
    /// <param name="inputs">Takes the copies.</param>
    /// <param name="kept">Holds files that never change, which need no copy.</param>
    public static Fence Fence(string folder, string inputs, string kept) =>
        new(folder, Workspace.Name)
        {
            Substitute = path =>
                IO.Fence.Holds(kept, path)
                    ? path
                    : Copy(
                        path,
                        new Fence(folder).Inside(Path.Combine(inputs, Path.GetRelativePath(folder, path)))
                            ?? throw new InvalidDataException(
                                $"the run's copy of {path} leads outside the workbench's folder; start a new run"
                            )
                    ),
        };

    private static string Copy(string path, string copy)
    {
        lock (Copying)
        {
            if (!File.Exists(copy) && File.Exists(path))
            {
                using var original = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                if (original is { CanSeek: true, Length: <= MostBytes })
                {
                    using var file = new AtomicFile(copy);
                    original.CopyTo(file.Stream);
                    file.Commit();
                }
            }

            return File.Exists(copy) ? copy : path;
        }
    }
}
