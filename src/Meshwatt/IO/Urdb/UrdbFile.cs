using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Meshwatt.IO.Urdb;

/// <summary>
/// A JSON file of rates from the OpenEI Utility Rate Database: one, a list, the web service's answer, or a REopt scenario that holds one.
/// </summary>
internal sealed class UrdbFile : IDisposable
{
    private const int MaxMegabytes = 400;
    private const int DeepestWrapping = 6;

    private static readonly string[] Signs =
    [
        "energyratestru",
        "flatdemandstru",
        "demandratestru",
        "fixedchargefirstmeter",
        "fixedmonthlycharge",
        "eiaid",
    ];
    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowMultipleValues = true,
    };

    private readonly byte[] bytes;
    private readonly List<JsonDocument> documents = [];

    private UrdbFile(string path)
    {
        Path = path;
        bytes = Encoding.UTF8.GetBytes(TextFile.Read(path, MaxMegabytes));
        Rates = [.. Parse(bytes).SelectMany(root => Find(root, 0)).Select(json => new UrdbRate(new(json, "the rate", this)))];
    }

    public string Path { get; }

    public IReadOnlyList<UrdbRate> Rates { get; }

    /// <summary>Whether a file's text is such a file's. A case written as JSON is not.</summary>
    public static bool Recognises(string text) =>
        text.AsSpan().TrimStart() is ['{' or '[' or '"', ..]
        && Signs.Any(sign => text.Contains('"' + sign, StringComparison.OrdinalIgnoreCase));

    /// <summary>Reads a file, and gives what <paramref name="use"/> makes of it. Its values do not outlive that call.</summary>
    public static T Read<T>(string path, Func<UrdbFile, T> use)
    {
        try
        {
            using var file = new UrdbFile(path);
            return file.Rates.Count > 0
                ? use(file)
                : throw new BadInputException(
                    $"{path} holds no URDB rate; save a rate from the Utility Rate Database as JSON, with detail=full"
                );
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                path,
                (int)(error.LineNumber ?? 0) + 1,
                "this is not complete JSON, which a URDB file must be; download the rate again as JSON, or mend this line"
            );
        }
        catch (InvalidOperationException error) when (error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
        {
            throw new BadInputException(path, 1, "this JSON holds text with a broken \\u escape; download the rate again");
        }
    }

    /// <summary>1 for a value inside JSON that was itself written as a string.</summary>
    public int LineOf(JsonElement json) =>
        bytes.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(json), out var offset) ? bytes.AsSpan(0, offset).Count((byte)'\n') + 1 : 1;

    public void Dispose() => documents.ForEach(document => document.Dispose());

    /// <summary>Database dumps hold one record after another, with no list round them.</summary>
    private List<JsonElement> Parse(byte[] text)
    {
        var reader = new Utf8JsonReader(text, Lenient);
        var roots = new List<JsonElement>();
        while (reader.Read())
        {
            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            documents.Add(
                JsonDocument.Parse(
                    text.AsMemory(start..(int)reader.BytesConsumed),
                    new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
                )
            );
            roots.Add(documents[^1].RootElement);
        }

        return roots;
    }

    private IEnumerable<JsonElement> Find(JsonElement json, int depth) =>
        json.ValueKind switch
        {
            _ when depth > DeepestWrapping => [],
            JsonValueKind.Object
                when json.EnumerateObject()
                    .Any(entry => Signs.Any(sign => entry.Name.StartsWith(sign, StringComparison.OrdinalIgnoreCase))) => [json],
            JsonValueKind.Object => json.EnumerateObject().SelectMany(entry => Find(entry.Value, depth + 1)),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Find(item, depth + 1)),
            JsonValueKind.String when json.GetString() is { } text && Recognises(text) => Parse(Encoding.UTF8.GetBytes(text))
                .SelectMany(root => Find(root, depth + 1)),
            _ => [],
        };
}
