using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>Points as a map from one number to another, in any order.</summary>
internal sealed class CurveShape(Allowed allow) : Shape
{
    private readonly NumberShape number = new(allow);

    public override string Expects => "two or more points, such as `{3: 0, 12: 1}`";

    public override object? Read(Spot spot, Binding binding)
    {
        if (spot.Node is not YamlMap { Entries.Count: >= 2 })
        {
            throw Mismatch(spot);
        }

        var points = new SortedDictionary<double, double>();
        foreach (var entry in spot.Children)
        {
            if (Numerals.Plain(entry.Key) is not { } x || points.ContainsKey(x) || entry.Node.IsBlank)
            {
                binding.Problems.Error(
                    entry,
                    PunctuationErrors.InNumber(entry)
                        ?? PunctuationErrors.InKey(entry.Key)
                        ?? $"{Wording.Quote(entry.Key)} cannot be a point of {spot.Label}; "
                            + "write each as number: number, without a unit, and only once"
                );
                return null;
            }

            if (binding.Read(number, entry) is not double y)
            {
                return null;
            }

            points[x] = y;
        }

        return new Curve([.. points.Select(point => (point.Key, point.Value))]);
    }

    public override JsonObject Schema(SchemaDefinitions definitions) =>
        new()
        {
            ["type"] = "object",
            ["minProperties"] = 2,
            ["additionalProperties"] = number.Schema(definitions),
        };
}
