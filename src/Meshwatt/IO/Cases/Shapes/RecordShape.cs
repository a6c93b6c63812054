using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>
/// A record whose <see cref="KeyAttribute"/> properties are its keys. A key that cannot be read keeps its default, so that the rest is
/// still checked.
/// </summary>
internal sealed class RecordShape : Shape
{
    private static readonly ConcurrentDictionary<Type, RecordShape> Known = [];

    private readonly Lazy<RecordKey[]> keys;

    private RecordShape(Type type)
    {
        Type = type;
        TechnologyType = type.GetCustomAttribute<TechnologyTypeAttribute>();
        keys = new(() => KeysOf(type));
    }

    public Type Type { get; }

    public TechnologyTypeAttribute? TechnologyType { get; }

    /// <summary>Its name in the schema and the reference.</summary>
    public string Name => TechnologyType?.Type ?? ChoiceShape.Spell(Type.Name);

    public IReadOnlyList<RecordKey> Keys => keys.Value;

    public override string Expects => $"{Name} keys";

    public override IEnumerable<Shape> Parts => Keys.Select(key => key.Shape);

    public static RecordShape Of(Type type) => Known.GetOrAdd(type, type => new(type));

    /// <summary>The keys of a record, which may be abstract: those of its base first, each in the order of declaration.</summary>
    private static RecordKey[] KeysOf(Type type) =>
        [
            .. type.BaseType is { } parent && parent != typeof(object) ? Of(parent).Keys : [],
            .. type.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
                .Where(property => property.IsDefined(typeof(KeyAttribute), inherit: false))
                .OrderBy(property => property.MetadataToken)
                .Select(property => new RecordKey(property)),
        ];

    public object Defaults() => Activator.CreateInstance(Type, nonPublic: true)!;

    public override object Read(Spot spot, Binding binding)
    {
        if (spot.Node is not YamlMap && !spot.Node.IsBlank)
        {
            throw Mismatch(spot, $"write them as `key: value`, choosing from {Wording.List([.. Keys.Select(key => key.Name)])}");
        }

        var record = Defaults();
        binding.Records.Add(new(spot, this));
        var given = spot
            .Children.Where(entry => !entry.Node.IsNull || Keys.All(key => key.Name != entry.Key))
            .ToDictionary(entry => entry.Key);
        var meant = given.Values.Where(entry => Keys.All(key => key.Name != entry.Key)).Select(entry => Refuse(entry, binding)).ToList();
        foreach (var key in Keys)
        {
            if (given.TryGetValue(key.Name, out var entry))
            {
                if (binding.Read(key.Shape, entry) is { } value)
                {
                    key.Property.SetValue(record, ReadOnly.Wrap(value));
                }
            }
            else if (meant.Contains(key.Name))
            {
                binding.Problems.MarkUnread(spot.Find(key.Name));
            }
            else if (key.Attribute.Required)
            {
                var owner =
                    spot.IsItem ? $"this {Name}"
                    : spot.Parent is null ? spot.Label
                    : Wording.Quote(spot.Key);
                binding.Problems.Error(spot.Find(key.Name), $"{owner} needs the key {key.Name}; add it. {key.Attribute.Help}");
            }
        }

        if (record is IChecked part)
        {
            binding.CheckLater(part, spot);
        }

        return record;
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => definitions.Refer(Name, () => Definition(definitions));

    protected override ValueFormat Describe()
    {
        return new(Name, Described);

        IEnumerable<KeyFormat> Described()
        {
            var defaults = Defaults();
            return Keys.Select(key => key.Format(defaults));
        }
    }

    public JsonObject Definition(SchemaDefinitions definitions)
    {
        var properties = new JsonObject();
        var required = Keys.Where(key => key.Attribute.Required).Select(key => key.Name).ToList();
        if (TechnologyType is not null)
        {
            properties["type"] = new JsonObject { ["const"] = Name, ["description"] = TechnologyType.Help };
        }

        var defaults = Defaults();
        foreach (var key in Keys)
        {
            var schema = properties[key.Name] = key.Shape.Schema(definitions);
            schema["description"] = key.Attribute.Help;
            if (key.Default(defaults) is { } value)
            {
                schema["default"] = value;
            }
        }

        var definition = required.Count == 0 ? OfType("object", "null") : new() { ["type"] = "object", ["required"] = Words(required) };
        definition["properties"] = properties;
        definition["additionalProperties"] = false;
        return definition;
    }

    /// <summary>Reports an unknown key, and gives the key that was probably meant.</summary>
    private string? Refuse(Spot entry, Binding binding)
    {
        string[] names = [.. Keys.Select(key => key.Name)];

        // A key without its unit, such as roof for roof_m2, is too far off to pass for a slip of the hand.
        var word = entry.Key.Split(':')[0];
        bool Extends(string longer, string stem) => longer.StartsWith(stem + "_", StringComparison.Ordinal);
        var related = Array.FindAll(names, name => Extends(name, word) || Extends(word, name));
        var near = Wording.Nearest(word, names) ?? (related is [var only] ? only : null);
        var owner = Type == typeof(Site) ? "at the top of a case" : $"for {Name}";
        var remedy = near is null ? $"check its indentation, or use one of: {Wording.List(names)}" : $"did you mean '{near}'?";
        var slip = PunctuationErrors.InNumber(entry) ?? PunctuationErrors.InKey(entry.Key);
        binding.Problems.Error(entry.Place.Says(slip ?? $"there is no key {Wording.Quote(entry.Key)} {owner}; {remedy}"));
        return near;
    }
}

/// <summary>One key of a record.</summary>
internal sealed class RecordKey
{
    private readonly Lazy<Shape> shape;

    public RecordKey(PropertyInfo property)
    {
        Property = property;
        Attribute = property.GetCustomAttribute<KeyAttribute>()!;
        Name = Attribute.Name ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
        shape = new(() => Shape.For(property.PropertyType, Attribute));
    }

    public PropertyInfo Property { get; }

    public KeyAttribute Attribute { get; }

    public string Name { get; }

    public Shape Shape => shape.Value;

    public KeyFormat Format(object defaults)
    {
        // These are read as plain text or numbers, and judged when their record is checked.
        var value = (Shape, Name) switch
        {
            (TextShape, "file") => new(ValueKind.File, Shape.Expects),
            (TextShape, "building") => ChoiceShape.Among([.. Climate.BuildingType.All.Select(type => type.Name)]),
            (ListShape, "months") => new(ValueKind.Months, Shape.Expects),
            _ => Shape.Format,
        };
        var usual = Default(defaults);
        return new(Name, Attribute.Help, value)
        {
            Default = usual is JsonArray items ? string.Join(", ", items) : usual?.ToString(),
            IsRequired = Attribute.Required,
        };
    }

    /// <summary>The key's default as it would be written; null where it has none, or none that is short.</summary>
    public JsonNode? Default(object defaults) =>
        Attribute.Required
            ? null
            : Property.GetValue(defaults) switch
            {
                double number => number,
                int number => number,
                bool isOn => isOn,
                string { Length: > 0 } text => text,
                Series series => series[0],
                Prices prices => prices.PerKwh[0],
                Enum member => ChoiceShape.Spell(member.ToString()),
                DayChoice.All => "all",
                VoltageBand band => new JsonArray(band.Min, band.Max),
                _ => null,
            };
}
