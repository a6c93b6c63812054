using System.Text.Json;
using NodaTime;
using NodaTime.Text;

namespace Meshwatt.IO.Urdb;

/// <summary>
/// A value in a URDB file, with what a message about it needs. It accepts the spellings of the web service and of the bulk download alike.
/// </summary>
internal sealed record UrdbValue(JsonElement Json, string Name, UrdbFile File)
{
    private static readonly Dictionary<string, string> Spellings = new()
    {
        ["_id"] = "label",
        ["ratename"] = "name",
        ["utilityname"] = "utility",
        ["effectivedate"] = "startdate",
        ["energyratestrux"] = "energyratestructure",
        ["energyweekdaysched"] = "energyweekdayschedule",
        ["energyweekendsched"] = "energyweekendschedule",
        ["demandratestrux"] = "demandratestructure",
        ["demandweekdaysched"] = "demandweekdayschedule",
        ["demandweekendsched"] = "demandweekendschedule",
        ["demandrateunits"] = "demandrateunit",
        ["flatdemandstrux"] = "flatdemandstructure",
        ["flatdemandunits"] = "flatdemandunit",
        ["coincidentratestrux"] = "coincidentratestructure",
        ["coincidentrateschedule"] = "coincidentschedule",
        ["coincidentsched"] = "coincidentschedule",
        ["coincidentrateunits"] = "coincidentrateunit",
    };

    /// <summary>Whether it holds nothing but zeros, blanks and <c>false</c>.</summary>
    public bool IsNothing =>
        Json.ValueKind switch
        {
            JsonValueKind.Array => Items.All(item => item.IsNothing),
            JsonValueKind.Object => Fields.All(entry => entry.Key == "unit" || entry.Value.IsNothing),
            JsonValueKind.Number or JsonValueKind.String => Text == "" || Numerals.Plain(Text) == 0,
            _ => Json.ValueKind != JsonValueKind.True,
        };

    /// <summary>An object's fields by the web service's name in lower case, without those that are null or blank.</summary>
    public IEnumerable<KeyValuePair<string, UrdbValue>> Fields =>
        Json.ValueKind != JsonValueKind.Object
            ? []
            : Json.EnumerateObject()
                .Where(entry =>
                    entry.Value.ValueKind != JsonValueKind.Null
                    && !(entry.Value.ValueKind == JsonValueKind.String && entry.Value.ValueEquals(""))
                )
                .Select(entry => KeyValuePair.Create(Spell(entry.Name), new UrdbValue(entry.Value, entry.Name, File)));

    public IReadOnlyList<UrdbValue> Items =>
        Json.ValueKind == JsonValueKind.Array
            ? [.. Json.EnumerateArray().Select(item => this with { Json = item })]
            : throw Bad("must be a list");

    public string Text =>
        Json.ValueKind switch
        {
            JsonValueKind.String => Json.GetString()!.Trim(),
            JsonValueKind.Object when this["$oid"] is { } id => id.Text,
            _ => Json.GetRawText(),
        };

    public double Number =>
        Json.ValueKind switch
        {
            JsonValueKind.True => 1,
            JsonValueKind.False => 0,
            JsonValueKind.Object when Fields.ToList() is [{ Key: ['$', ..] } wrapped] => wrapped.Value.Number,
            _ => Numerals.Plain(Text) is { } number && double.IsFinite(number)
                ? number
                : throw Bad($"must hold numbers, but has {Wording.Quote(Text)}"),
        };

    /// <summary>From ISO text, seconds since 1970, or the bulk download's <c>$date</c> in milliseconds; null for anything else.</summary>
    public LocalDate? Date => this["$date"] is { } wrapped ? DateOf((wrapped["$numberlong"] ?? wrapped).Text, 1e-3) : DateOf(Text, 1);

    public UrdbValue? this[string name] => Fields.LastOrDefault(entry => entry.Key == name).Value;

    public BadInputException Bad(string problem) =>
        new(
            File.Path,
            File.LineOf(Json),
            $"{Wording.Quote(Name)[1..^1]} {problem}; mend the file, or write that part of the tariff beside urdb"
        );

    private static string Spell(string name) =>
        name.ToLowerInvariant() is var lower && Spellings.TryGetValue(lower, out var usual) ? usual : lower;

    private static LocalDate? DateOf(string text, double secondsEach) =>
        Numerals.Plain(text) * secondsEach is { } seconds
            ? Math.Abs(seconds) < 3e10
                ? Instant.FromUnixTimeSeconds((long)seconds).InUtc().Date
                : null
            : LocalDatePattern.Iso.Parse(text[..Math.Min(10, text.Length)]) is { Success: true } parsed
                ? parsed.Value
                : null;
}
