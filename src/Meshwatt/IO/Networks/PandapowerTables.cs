using System.Text.Json;
using System.Text.RegularExpressions;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Networks;

/// <summary>The tables of a pandapower network, each of which is JSON inside a JSON string.</summary>
internal sealed partial class PandapowerTables
{
    private const string Remedy = "load it with a recent pandapower and write it again with to_json";

    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private readonly string path;
    private readonly Dictionary<string, JsonElement> members = [];

    public PandapowerTables(string path, string text)
    {
        this.path = path;
        var root = Parse(text, null);
        foreach (var member in (root.TryGetProperty("_object", out _) ? Unwrap(root, "the network") : root).EnumerateObject())
        {
            members[member.Name] = member.Value;
        }
    }

    /// <summary>The names of the tables that may hold elements.</summary>
    public IEnumerable<string> Names =>
        members
            .Where(member => IsTable(member.Value) && !member.Key.TrimStart('_').StartsWith("res_", StringComparison.Ordinal))
            .Select(member => member.Key);

    public double? Number(string name) => Numerals.Plain(members.GetValueOrDefault(name).ToString());

    /// <summary>The options of the power flow that were saved with the network.</summary>
    public IEnumerable<JsonProperty> Options =>
        members.GetValueOrDefault("user_pf_options") is { ValueKind: JsonValueKind.Object } options ? options.EnumerateObject() : [];

    /// <summary>The rows of a table; none where it is absent.</summary>
    public List<PandapowerRow> Rows(string table)
    {
        if (!members.TryGetValue(table, out var wrapped))
        {
            return [];
        }

        var frame = Unwrap(wrapped, $"the table {table}");
        try
        {
            if (frame.TryGetProperty("columns", out var names) && frame.TryGetProperty("data", out var data))
            {
                string[] columns = [.. names.EnumerateArray().Select(name => name.ToString())];
                return
                [
                    .. frame
                        .GetProperty("index")
                        .EnumerateArray()
                        .Zip(data.EnumerateArray(), (index, cells) =>
                            new PandapowerRow(path, table, PandapowerRow.Name(index), columns.Zip(cells.EnumerateArray()).ToDictionary())
                        ),
                ];
            }

            // Older files hold a map of columns, each a map from the index.
            return
            [
                .. frame
                    .EnumerateObject()
                    .SelectMany(column =>
                        column.Value.EnumerateObject().Select(cell => (Index: cell.Name, Column: column.Name, cell.Value))
                    )
                    .GroupBy(cell => cell.Index)
                    .Select(row => new PandapowerRow(path, table, row.Key, row.ToDictionary(cell => cell.Column, cell => cell.Value))),
            ];
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or ArgumentException)
        {
            throw new BadInputException(path, 0, $"the table {table} is not laid out as pandapower writes it; {Remedy}");
        }
    }

    /// <summary>The object that pandapower wrapped with the name of its class.</summary>
    public JsonElement Unwrap(JsonElement wrapped, string what) =>
        (wrapped.ValueKind == JsonValueKind.Object && wrapped.TryGetProperty("_object", out var inner) ? inner : default) switch
        {
            { ValueKind: JsonValueKind.String } text => Parse(text.GetString()!, what),
            { ValueKind: JsonValueKind.Object } plain => plain,
            _ => throw new BadInputException(path, 0, $"{what} is not laid out as pandapower writes it; {Remedy}"),
        };

    private static bool IsTable(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty("_class", out var kind) && kind.ToString() == "DataFrame";

    /// <summary>Python writes NaN and Infinity bare, which JSON does not allow.</summary>
    [GeneratedRegex("""  "(?>[^"\\]+|\\.)*"?|NaN|-?Infinity  """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex TextOrNotANumber();

    private JsonElement Parse(string text, string? inside)
    {
        try
        {
            var value = JsonElement.Parse(
                TextOrNotANumber().Replace(text, match => match.ValueSpan[0] == '"' ? match.Value : "null"),
                Lenient
            );
            return value.ValueKind == JsonValueKind.Object ? value : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                path,
                inside is null ? (int)(error.LineNumber + 1 ?? 0) : 0,
                $"{inside ?? "this"} is not valid JSON, and may have been cut short; write the network again with pandapower's to_json"
            );
        }
    }
}

/// <summary>One element of a pandapower network.</summary>
internal sealed record PandapowerRow(string Path, string Table, string Index, Dictionary<string, JsonElement> Cells)
{
    /// <summary>Its name in outputs, such as <c>line-12</c>.</summary>
    public string Label => $"{Table}-{Index}";

    public bool InService => Flag("in_service") ?? true;

    /// <summary>A number that it must have.</summary>
    public double this[string column] =>
        Number(column)
        ?? throw Mistake(
            $"has no number in {column}; fill it in, or if the file is from pandapower 1, load and save it with a later version"
        );

    /// <summary>An index, which pandas may have turned into a float.</summary>
    public static string Name(JsonElement index) =>
        index.ValueKind == JsonValueKind.Number ? Invariant($"{index.GetDouble()}") : index.ToString();

    public double? Number(string column) =>
        Cells.GetValueOrDefault(column) switch
        {
            { ValueKind: JsonValueKind.Number } cell => cell.GetDouble(),
            { ValueKind: JsonValueKind.Null or JsonValueKind.Undefined } => null,
            var cell => Numerals.Plain(cell.ToString())
                ?? throw Mistake($"has {Wording.Quote(cell.ToString())} in {column}; give it a number"),
        };

    public string? Text(string column) =>
        Cells.GetValueOrDefault(column) is { ValueKind: JsonValueKind.String } cell ? cell.GetString() : null;

    public bool? Flag(string column) =>
        Cells.GetValueOrDefault(column).ValueKind switch
        {
            JsonValueKind.True => true,
            JsonValueKind.False => false,
            _ => Number(column) is { } number ? number != 0 : null,
        };

    /// <summary>The index of the element that a column refers to.</summary>
    public string Reference(string column) => Invariant($"{this[column]}");

    public BadInputException Mistake(string message) => new(Path, 0, $"{Table} {Index} {message}");
}
