namespace Meshwatt.Cli;

/// <summary>Writes files that appear whole or not at all.</summary>
internal static class OutputFile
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

    public static void Write(string path, Action<StreamWriter> write, bool overwrite = true) => Attempt(path, () =>
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
        var draft = Draft(folder.FullName);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew))
            using (var writer = new StreamWriter(stream) { NewLine = "\n" })
            {
                write(writer);
                writer.Flush();
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite);
        }
        finally
        {
            File.Delete(draft);
        }
    });

    private static string Draft(string folder) => Path.Combine(folder, $".meshwatt-{Guid.NewGuid():N}.tmp");

    private static void Attempt(string path, Action action)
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
            throw new UsageException($"cannot write to {path}: {exception.Message.TrimEnd('.')}. Choose another place.");
        }
    }
}
