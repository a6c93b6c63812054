using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Profiles;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>A weather file, or keys. Series may follow the weather, so it is read once, ahead of the rest of the case.</summary>
internal sealed class WeatherShape(bool isAhead = false) : Shape
{
    private readonly RecordShape source = RecordShape.Of(typeof(WeatherSource));

    public override string Expects => $"a file, or {source.Expects}";

    public override IEnumerable<Shape> Parts => [source];

    /// <summary>Null where the case has no weather, or it has a mistake.</summary>
    public static Weather? ReadAhead(Spot root, Binding binding) =>
        IsIn(root) ? binding.Read(new WeatherShape(isAhead: true), root.Find("weather")) as Weather : null;

    /// <summary>Whether the case that holds a spot has the key <c>weather</c>.</summary>
    public static bool IsIn(Spot spot) => spot.Parent is { } parent ? IsIn(parent) : spot.Node["weather"] is { IsNull: false };

    public override object? Read(Spot spot, Binding binding)
    {
        if (!isAhead)
        {
            return binding.Weather;
        }

        var errors = binding.Problems.ErrorCount;
        var keys = spot.Node is YamlMap ? (WeatherSource)source.Read(spot, binding) : new() { File = TextOf(spot) };
        return binding.Problems.ErrorCount > errors ? null : keys.Load(spot, binding);
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => AnyOf(OfType("string"), source.Schema(definitions));

    protected override ValueFormat Describe() => new(source.Name, () => source.Format.Keys) { ShortKey = "file" };
}
