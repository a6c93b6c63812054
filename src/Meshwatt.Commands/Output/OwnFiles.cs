using System.Security.Cryptography;
using System.Text.Json;
using Meshwatt.Reports;

namespace Meshwatt.Commands.Output;

/// <summary>The files that Meshwatt has written to a folder, each with its hash. Only these may be removed.</summary>
internal sealed class OwnFiles(string folder)
{
    private const string ListName = ".meshwatt-files.json";

    private readonly Dictionary<string, string> hashes = Listed(folder)
        ?? Report.SavedIn(folder).ToDictionary(name => name, name => Hash(Path.Combine(folder, name)));

    /// <summary>Those that are still there, the result first.</summary>
    public List<string> Names =>
        [.. hashes.Keys.Where(name => File.Exists(Path.Combine(folder, name))).OrderBy(name => name != OutFolder.Result)];

    public bool Has(string name) => hashes.ContainsKey(name);

    public bool IsUnchanged(string name) => Has(name) && hashes[name] == Hash(Path.Combine(folder, name));

    /// <summary>Lists the files that are still there, and those that are about to be.</summary>
    /// <param name="drafts">Each name, and where its contents are for now.</param>
    public void Write(IEnumerable<(string Name, string Path)> drafts)
    {
        var all = Names.ToDictionary(name => name, name => hashes[name]);
        foreach (var (name, path) in drafts)
        {
            all[name] = Hash(path);
        }

        OutputFile.Write(Path.Combine(folder, ListName), writer => writer.WriteLine(JsonSerializer.Serialize(all)));
    }

    private static Dictionary<string, string>? Listed(string folder)
    {
        var path = Path.Combine(folder, ListName);
        try
        {
            var listed = File.Exists(path) ? JsonSerializer.Deserialize<Dictionary<string, string>>(File.ReadAllText(path)) : null;
            return listed?.Where(file => Path.GetFileName(file.Key) == file.Key).ToDictionary();
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string Hash(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
