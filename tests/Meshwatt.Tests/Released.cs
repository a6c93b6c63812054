using System.IO.Compression;
using System.Text.Json.Nodes;

namespace Meshwatt.Tests;

/// <summary>The workbench folders of <c>tests/Released</c>.</summary>
internal static class Released
{
    private static readonly string Archives = Path.Combine(Places.Root, "tests", "Released");

    public static IEnumerable<string> Commits =>
        Directory.GetFiles(Archives, "*.zip").Select(path => Path.GetFileNameWithoutExtension(path));

    public static void Unpack(string commit, string folder) => ZipFile.ExtractToDirectory(Path.Combine(Archives, commit + ".zip"), folder);

    public static List<int> Runs(string folder) =>
        [.. Enumerable.Range(1, Directory.GetDirectories(Path.Combine(folder, ".meshwatt", "runs")).Length)];

    public static string PathOf(string folder, object run, string file) => Path.Combine(folder, ".meshwatt", "runs", $"{run}", file);

    public static JsonNode Json(string folder, int run, string file) => JsonNode.Parse(File.ReadAllText(PathOf(folder, run, file)))!;

    /// <summary>Every number, text and truth value, by its path.</summary>
    public static IEnumerable<JsonValue> Leaves(JsonNode? node) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field => Leaves(field.Value)),
            JsonArray items => items.SelectMany(Leaves),
            JsonValue value => [value],
            _ => [],
        };
}
