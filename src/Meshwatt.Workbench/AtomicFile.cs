namespace Meshwatt.Workbench;

/// <summary>A file that takes its place whole or not at all, even if the process is killed.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string path;
    private readonly FileStream draft;

    public AtomicFile(string path)
    {
        this.path = path;
        draft = new(
            Path.Combine(Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName, $".meshwatt-{Guid.NewGuid():N}.tmp"),
            FileMode.CreateNew
        );
    }

    public Stream Stream => draft;

    public static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        using var file = new AtomicFile(path);
        file.Stream.Write(bytes);
        file.Commit();
    }

    public void Commit()
    {
        draft.Flush(flushToDisk: true);
        draft.Dispose();
        if (!OperatingSystem.IsWindows() && File.Exists(path))
        {
            File.SetUnixFileMode(draft.Name, File.GetUnixFileMode(path));
        }

        File.Move(draft.Name, path, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            draft.Dispose();
        }
        finally
        {
            File.Delete(draft.Name);
        }
    }
}
