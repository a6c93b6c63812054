namespace Meshwatt.Commands.Output;

/// <summary>Writes files that appear whole or not at all.</summary>
public static class OutputFile
{
    /// <summary>Makes the folder, and proves that the named files can be put there.</summary>
    public static void CheckFolder(string folder, IEnumerable<string> names) => Attempt(folder, () =>
        {
            if (File.Exists(folder))
            {
                throw new UsageException($"--out {folder} is a file; name a folder.");
            }

            Directory.CreateDirectory(folder);
            File.Create(Draft(folder), 1, FileOptions.DeleteOnClose).Dispose();
            if (names.Select(name => Path.Combine(folder, name)).FirstOrDefault(Directory.Exists) is { } taken)
            {
                throw new UsageException($"{taken} is a folder, so the file cannot be written; move it, or choose another --out.");
            }
        });

    public static void Write(string path, Action<StreamWriter> write, bool overwrite = true)
    {
        var draft = WriteDraft(path, write);
        try
        {
            Attempt(path, () => File.Move(draft, path, overwrite));
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Writes what a file is to hold to a hidden one beside it, and gives that one's path.</summary>
    internal static string WriteDraft(string path, Action<StreamWriter> write)
    {
        string? draft = null;
        try
        {
            Attempt(path, () =>
            {
                var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
                using var stream = new FileStream(Draft(folder.FullName), FileMode.CreateNew);
                draft = stream.Name;
                using var writer = new StreamWriter(stream) { NewLine = "\n" };
                write(writer);
                writer.Flush();
                stream.Flush(flushToDisk: true);
            });
            return draft!;
        }
        catch when (draft is not null)
        {
            File.Delete(draft);
            throw;
        }
    }

    internal static void RemoveDrafts(string folder) => Array.ForEach(Directory.GetFiles(folder, ".meshwatt-*.tmp"), File.Delete);

    /// <summary>Whether a write failed for want of space or quota, by the codes of Linux, macOS and Windows.</summary>
    internal static bool IsDiskFull(IOException failure) => (uint)failure.HResult is 28 or 69 or 122 or 0x80070027 or 0x80070070;

    /// <summary>Turns a failure to write into a message about the path.</summary>
    internal static void Attempt(string path, Action action)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new UsageException("the path to write to is empty; give it a name.");
        }

        try
        {
            action();
        }
        catch (UnauthorizedAccessException)
        {
            throw new UsageException($"cannot write to {path}: permission is denied. Choose another place.");
        }
        catch (IOException exception)
        {
            throw new UsageException(
                IsDiskFull(exception)
                    ? $"cannot write to {path}: the disk is full. Free some space, or choose another place."
                    : $"cannot write to {path}: {exception.Message.TrimEnd('.')}. Choose another place."
            );
        }
    }

    private static string Draft(string folder) => Path.Combine(folder, $".meshwatt-{Guid.NewGuid():N}.tmp");
}
