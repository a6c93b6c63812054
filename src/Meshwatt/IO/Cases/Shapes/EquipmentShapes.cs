using System.Reflection;
using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>The record that its <c>type</c> key names.</summary>
internal sealed class TechnologyShape : Shape
{
    private static readonly AsyncLocal<IReadOnlyList<RecordShape>?> Guests = new();

    public static IReadOnlyList<RecordShape> Types { get; } = TypesIn(typeof(Technology).Assembly);

    public override string Expects => "a `type` or a `catalogue` entry, and its keys";

    public override IEnumerable<Shape> Parts => Types;

    private static string[] Names => [.. Types.Select(record => record.Name)];

    /// <summary>
    /// Lets the calling task read the types of another assembly too, which is how the example in the manual is tested.
    /// Other tasks and the schema do not see them.
    /// </summary>
    public static void AlsoRead(Assembly assembly) => Guests.Value = TypesIn(assembly);

    /// <summary>The type that a technology names, itself or by its catalogue entry, with every key at its default; null for none.</summary>
    public static Technology? DefaultsOf(YamlNode node) =>
        (Technology?)Named((Catalogue.Expand(node)["type"] as YamlScalar)?.Text)?.Defaults();

    public override object? Read(Spot spot, Binding binding)
    {
        spot = Catalogue.Apply(spot, binding);
        if (spot.Node is not YamlMap map || map["type"] is not YamlScalar { IsBlank: false, Text: var type })
        {
            var example = Wording.Nearest(spot.Key, Names) ?? "pv";
            throw new BadInputException(
                $"{Wording.Quote(spot.Key)} needs the key type, as in {{type: {example}, ...}}; use one of: {Wording.List(Names)}"
            );
        }

        if (Named(type) is { } shape)
        {
            return shape.Read(spot.Holding(map.Without("type")), binding);
        }

        binding.Problems.Error(spot.Find("type"), $"there is no type {Wording.Quote(type)}; {Wording.Choose(type, Names)}");
        return null;
    }

    // With if and then, an editor completes and checks the keys of the chosen type alone.
    public override JsonObject Schema(SchemaDefinitions definitions) => definitions.Refer("technology", () => new()
            {
                ["type"] = "object",
                ["anyOf"] = new JsonArray(
                    new JsonObject { ["required"] = Words(["type"]) },
                    new JsonObject { ["required"] = Words([Catalogue.Key]) }
                ),
                ["properties"] = new JsonObject
                {
                    ["type"] = OneOfWords(Names),
                    [Catalogue.Key] = OneOfWords(Catalogue.Entries.Select(entry => entry.Name)),
                },
                ["allOf"] = new JsonArray([
                    .. Types.Select(record => new JsonObject
                    {
                        ["if"] = new JsonObject
                        {
                            ["required"] = Words(["type"]),
                            ["not"] = new JsonObject { ["required"] = Words([Catalogue.Key]) },
                            ["properties"] = new JsonObject { ["type"] = new JsonObject { ["const"] = record.Name } },
                        },
                        ["then"] = record.Schema(definitions),
                    }),
                ]),
            });

    protected override ValueFormat Describe() => new(ValueKind.Technology, Expects) { Choices = Names, KeysFor = KeysOf };

    /// <summary>The keys of its type, whose defaults are those of its catalogue entry.</summary>
    private static ValueFormat KeysOf(YamlNode? node)
    {
        var entry = Catalogue.Named(node);
        var type = Named(node?["type"] is YamlScalar { IsBlank: false } stated ? stated.Text : entry?.Type);
        var entries = Catalogue.Entries.Where(known => node?["type"] is null || known.Type == type?.Name);
        var typeKey = new KeyFormat("type", type?.TechnologyType!.Help ?? "What kind of equipment it is.", ChoiceShape.Among(Names))
        {
            Default = entry?.Type,
            IsRequired = entry is null,
        };
        var entryKey = new KeyFormat(
            Catalogue.Key,
            entry is null
                ? "Published figures to start from."
                : $"The defaults shown are from {entry.Source}, {entry.Year}, in US dollars.",
            ChoiceShape.Among([.. entries.Select(known => known.Name)])
        );

        KeyFormat Filled(KeyFormat key) =>
            entry?.Keys.GetValueOrDefault(key.Name) is { } value
                ? key with
                {
                    Default = value,
                    IsFromCatalogue = true,
                    IsRequired = false,
                }
                : key;
        return new("technology", () => [typeKey, entryKey, .. type?.Format.Keys.Select(Filled) ?? []]);
    }

    private static RecordShape? Named(string? type) =>
        Types.Concat(Guests.Value ?? []).FirstOrDefault(record => record.Name.Equals(type, StringComparison.OrdinalIgnoreCase));

    private static RecordShape[] TypesIn(Assembly assembly) =>
        [
            .. assembly
                .GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Technology)) && type.IsDefined(typeof(TechnologyTypeAttribute), inherit: false))
                .Select(RecordShape.Of)
                .OrderBy(record => record.Name, StringComparer.Ordinal),
        ];
}

/// <summary>Installed equipment: a bare size, or keys.</summary>
internal sealed class ExistingShape : Shape
{
    private readonly NumberShape size = new(Allowed.NotNegative);
    private readonly RecordShape keys = RecordShape.Of(typeof(Existing));

    public override string Expects => $"a size, or {keys.Expects}";

    public override IEnumerable<Shape> Parts => [keys];

    public override object Read(Spot spot, Binding binding) =>
        spot.Node is YamlMap ? keys.Read(spot, binding) : new Existing { BareSize = size.Number(spot) };

    public override JsonObject Schema(SchemaDefinitions definitions) => AnyOf(size.Schema(definitions), keys.Schema(definitions));

    protected override ValueFormat Describe() => OneOf(new("size", size.Format), new("detail", keys.Format, node => node is YamlMap));
}

/// <summary>An offer's limits, or <c>null</c> for no offer.</summary>
internal sealed class CandidateShape : Shape
{
    private readonly RecordShape keys = RecordShape.Of(typeof(Candidate));

    public override string Expects => keys.Expects;

    public override IEnumerable<Shape> Parts => [keys];

    public override object Read(Spot spot, Binding binding) => spot.Node.IsNull ? Candidate.Withdrawn : keys.Read(spot, binding);

    public override JsonObject Schema(SchemaDefinitions definitions) => keys.Schema(definitions);

    protected override ValueFormat Describe() => keys.Format;
}

internal sealed class VoltageBandShape : Shape
{
    private readonly NumberShape limit = new(Allowed.Ratio);

    public override string Expects => "two numbers per unit, such as `[0.95, 1.05]`";

    public override object Read(Spot spot, Binding binding) =>
        spot.Children.ToArray() is [{ IsItem: true } min, var max]
            ? new VoltageBand(limit.Number(min), limit.Number(max))
            : throw Mismatch(spot, spot.Node is YamlScalar ? "the nominal voltage goes in kv" : null);

    public override JsonObject Schema(SchemaDefinitions definitions) =>
        new()
        {
            ["type"] = "array",
            ["items"] = limit.Schema(definitions),
            ["minItems"] = 2,
            ["maxItems"] = 2,
        };

    protected override ValueFormat Describe() => new(ValueKind.Band, Expects);
}
