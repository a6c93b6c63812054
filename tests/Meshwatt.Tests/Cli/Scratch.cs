namespace Meshwatt.Tests.Cli;

/// <summary>An empty folder that is removed after the test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("meshwatt-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public IEnumerable<string?> Names(string folder = "") =>
        Directory.GetFileSystemEntries(this[folder]).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
