using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using NodaTime;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>How one type of value is written in a case: how it is read, its JSON Schema, its format, and its words.</summary>
internal abstract class Shape
{
    /// <summary>What a value must be, such as "a number above 0".</summary>
    public abstract string Expects { get; }

    /// <summary>The shapes that its values hold.</summary>
    public virtual IEnumerable<Shape> Parts => [];

    /// <summary>What forms are told of it.</summary>
    public ValueFormat Format => field ??= Describe();

    /// <summary>The shape of a key's property. A new kind of value needs one line here; a new record needs none.</summary>
    public static Shape For(Type type, KeyAttribute key) =>
        (Nullable.GetUnderlyingType(type) ?? type) switch
        {
            var t when t == typeof(double) => new NumberShape(key.Allow),
            var t when t == typeof(int) => new NumberShape(key.Allow, isWhole: true),
            var t when t == typeof(string) => new TextShape(key.To),
            var t when t == typeof(bool) => new SwitchShape(),
            var t when t == typeof(Series) => new SeriesShape(key.Allow),
            var t when t == typeof(Weather) => new WeatherShape(),
            var t when t == typeof(OperatingRegion) => new RegionShape(),
            var t when t == typeof(PeakSoFar) => new PeakSoFarShape(),
            var t when t == typeof(Curve) => new CurveShape(key.Allow),
            var t when t == typeof(CriticalShares) => new CriticalShape(),
            var t when t == typeof(Tariff) => new TariffShape(),
            var t when t == typeof(Tier) => new TierShape(),
            var t when t == typeof(UrdbChoice) => new UrdbChoiceShape(),
            var t when t == typeof(Prices) => new PricesShape(),
            var t when t == typeof(LocalDate) => new DateShape(withTime: false),
            var t when t == typeof(LocalDateTime) => new DateShape(withTime: true),
            var t when t == typeof(DateTimeZone) => new ZoneShape(),
            var t when t == typeof(DayChoice) => new DayChoiceShape(),
            var t when t == typeof(DayKinds) => new DayKindsShape(),
            var t when t == typeof(IReadOnlyList<HourSpan>) => new HourSpansShape(),
            var t when t == typeof(VoltageBand) => new VoltageBandShape(),
            var t when t == typeof(Technology) => new TechnologyShape(),
            var t when t == typeof(Existing) => new ExistingShape(),
            var t when t == typeof(IReadOnlyList<GridConnection>) => new OneOrListShape(typeof(GridConnection)),
            var t when t == typeof(IReadOnlyDictionary<string, Candidate>) => new NamesOrMapShape(
                typeof(Candidate),
                new CandidateShape(),
                key.To
            ),
            var t when t == typeof(IReadOnlyDictionary<string, Series>) && key is { To: Refers.Carrier, Allow: Allowed.NotNegative } =>
                new LoadsShape(),
            { IsEnum: true } t => new ChoiceShape(t),
            { GenericTypeArguments: [var item] } t when t.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) => new ListShape(
                item,
                For(item, key)
            ),
            { GenericTypeArguments: [_, var value] } t when t.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>) => new MapShape(
                value,
                For(value, new(key.Help) { Allow = key.Allow }),
                key.To
            ),
            var t => RecordShape.Of(t),
        };

    /// <summary>Gives the value. For a mistake it throws <see cref="BadInputException"/>, or reports it and gives null.</summary>
    public abstract object? Read(Spot spot, Binding binding);

    public abstract JsonObject Schema(SchemaDefinitions definitions);

    protected static JsonObject AnyOf(params JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    protected static JsonObject OfType(params string[] types) => new() { ["type"] = types is [var only] ? only : Words(types) };

    protected static JsonObject ArrayOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    protected static JsonObject OneOfWords(IEnumerable<string> words) => new() { ["enum"] = Words(words) };

    protected static JsonArray Words(IEnumerable<string> words) => [.. words.Select(word => (JsonNode)word)];

    protected virtual ValueFormat Describe() => new(ValueKind.Other, Expects);

    protected ValueFormat OneOf(params IEnumerable<ValueAlternative> ways) =>
        new(ValueKind.Alternatives, Expects) { Alternatives = [.. ways] };

    protected string TextOf(Spot spot) =>
        spot.Node is YamlScalar { IsBlank: false, Text: { Length: > 0 } text } ? text : throw Mismatch(spot);

    protected BadInputException Mismatch(Spot spot, string? remedy = null)
    {
        var found = spot.Node switch
        {
            YamlScalar { Text: { Length: > 0 } text } => $"is {Wording.Quote(text)}",
            YamlList list => $"is a list of {list.Items.Count}",
            YamlMap => "has keys below it",
            _ => "is empty",
        };
        var subject = spot.IsItem ? "this one " : "";
        var advice = remedy is null ? "" : "; " + remedy;
        return new($"{spot.Label} must be {Expects}, but {subject}{found}{advice}");
    }
}

/// <summary>The parts of a JSON Schema that are written once and referred to by name.</summary>
internal sealed class SchemaDefinitions
{
    public JsonObject All { get; } = [];

    public JsonObject Refer(string name, Func<JsonObject> define)
    {
        if (All.TryAdd(name, null))
        {
            // The name is taken first, so that a definition can refer to itself.
            All[name] = define();
        }

        return new() { ["$ref"] = $"#/$defs/{name}" };
    }
}
