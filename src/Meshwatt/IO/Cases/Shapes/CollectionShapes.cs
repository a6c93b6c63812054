using System.Collections;
using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Shapes;

internal sealed class ListShape(Type itemType, Shape item) : Shape
{
    public override string Expects => $"a list, each item {item.Expects}";

    public override IEnumerable<Shape> Parts => [item];

    public override object? Read(Spot spot, Binding binding)
    {
        if (spot.Node is not YamlList && !spot.Node.IsBlank)
        {
            throw new BadInputException($"{spot.Label} must be a list, even of one item; put it in [ ], or start each item with a dash");
        }

        object?[] values = [.. spot.Children.Select(child => binding.Read(item, child))];
        if (values.Contains(null))
        {
            return null;
        }

        var list = Array.CreateInstance(itemType, values.Length);
        Array.Copy(values, list, values.Length);
        return list;
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => ArrayOf(item.Schema(definitions));

    protected override ValueFormat Describe() =>
        new(ValueKind.List, Expects)
        {
            Item = item.Format,
            Refers = item.Format.Kind == ValueKind.Text ? item.Format.Refers : Refers.Nothing,
        };
}

/// <summary>Values by name, in the order of the file. Entries that cannot be read are left out.</summary>
internal sealed class MapShape(Type valueType, Shape value, Refers names) : Shape
{
    public override string Expects =>
        $"a map from {(names == Refers.Nothing ? "name" : names.ToString().ToLowerInvariant())} to {value.Expects}";

    public override IEnumerable<Shape> Parts => [value];

    public override object Read(Spot spot, Binding binding)
    {
        if (spot.Node is not YamlMap && !spot.Node.IsBlank)
        {
            throw Mismatch(spot, "write each entry as `name: value`, without a dash");
        }

        var map = (IDictionary)Activator.CreateInstance(typeof(OrderedDictionary<,>).MakeGenericType(typeof(string), valueType))!;
        foreach (var entry in spot.Children.Where(entry => value is RecordShape or CandidateShape || !entry.Node.IsNull))
        {
            if (Refusal(entry, binding) is { } problem)
            {
                binding.Problems.Error(entry, problem);
            }
            else if (binding.Read(value, entry) is { } read)
            {
                map[entry.Key] = read;
            }
        }

        return map;
    }

    public override JsonObject Schema(SchemaDefinitions definitions) =>
        new() { ["type"] = Words(["object", "null"]), ["additionalProperties"] = value.Schema(definitions) };

    protected override ValueFormat Describe() => new(ValueKind.Map, Expects) { Item = value.Format, Refers = names };

    private string? Refusal(Spot entry, Binding binding)
    {
        try
        {
            // Maps by carrier are about loads, which may take either.
            binding.Require((names, entry.Key) is (Refers.Carrier, Carrier.Either) ? Refers.Nothing : names, entry.Key);
            return string.IsNullOrWhiteSpace(entry.Key) || entry.Key.Any(char.IsControl)
                ? $"{Wording.Quote(entry.Key)} cannot be a name; use visible characters on one line"
                : null;
        }
        catch (BadInputException error)
        {
            return PunctuationErrors.InNumber(entry) ?? error.Message;
        }
    }
}

/// <summary>A list of records, of which a single one needs no brackets.</summary>
internal sealed class OneOrListShape(Type record) : Shape
{
    private readonly RecordShape one = RecordShape.Of(record);

    public override string Expects => $"{one.Expects}, or a list of them";

    public override IEnumerable<Shape> Parts => [one];

    public override object? Read(Spot spot, Binding binding)
    {
        if (spot.Node is YamlScalar)
        {
            throw Mismatch(spot, $"write {spot.Key}: {{}} for one with the defaults, or remove the key for none");
        }

        if (spot.Node is YamlList)
        {
            return new ListShape(record, one).Read(spot, binding);
        }

        var list = Array.CreateInstance(record, 1);
        list.SetValue(one.Read(spot, binding), 0);
        return list;
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => AnyOf(one.Schema(definitions), ArrayOf(one.Schema(definitions)));

    protected override ValueFormat Describe() =>
        OneOf(new("one", one.Format), new("several", new ListShape(record, one).Format, node => node is YamlList));
}

/// <summary>Records by name, where a list of names stands for records with the defaults.</summary>
internal sealed class NamesOrMapShape(Type record, Shape value, Refers names) : Shape
{
    private readonly TextShape name = new(names);
    private readonly MapShape map = new(record, value, names);

    public override string Expects => $"a list of names, or {map.Expects}";

    public override IEnumerable<Shape> Parts => map.Parts;

    public override object Read(Spot spot, Binding binding)
    {
        if (spot.Node is not YamlList)
        {
            return spot.Node is YamlMap or { IsBlank: true } ? map.Read(spot, binding) : throw Mismatch(spot, "put names in [ ], even one");
        }

        var entries = new List<YamlEntry>();
        foreach (var item in spot.Children.Where(item => !item.Node.IsNull))
        {
            if (item.Node is not YamlScalar { Text: var text })
            {
                binding.Problems.Error(
                    item,
                    $"a list of {spot.Label} holds names alone; "
                        + "to give keys, write a map without dashes, as in {pv: {max_kw: 400}, battery: {}}"
                );
            }
            else if (entries.Exists(entry => entry.Key == text))
            {
                binding.Problems.Error(item, $"{Wording.Quote(text)} is listed twice; keep one");
            }
            else
            {
                entries.Add(new(text, item.Place, new YamlMap(item.Place, [])));
            }
        }

        return map.Read(spot.Holding(new YamlMap(spot.Place, entries)), binding);
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => AnyOf(ArrayOf(name.Schema(definitions)), map.Schema(definitions));

    protected override ValueFormat Describe() =>
        new(ValueKind.Map, Expects)
        {
            Item = map.Format.Item,
            Refers = map.Format.Refers,
            TakesList = true,
        };
}
