using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>The corners of a polygon, each as <c>[kw, heat_kw]</c>.</summary>
internal sealed class RegionShape : Shape
{
    private const int MostCorners = 32;

    private readonly NumberShape number = new(Allowed.NotNegative);

    public override string Expects => "a list of corners, each `[kw, heat_kw]`, in order round the region";

    public override object? Read(Spot spot, Binding binding)
    {
        if (
            spot.Node is not YamlList { Items.Count: > 0 and <= MostCorners }
            || spot.Children.Any(corner => corner.Node is not YamlList { Items.Count: 2 })
        )
        {
            throw Mismatch(spot, $"write up to {MostCorners} pairs, as in [[100, 0], [80, 60], [20, 30], [20, 0]]");
        }

        List<(double Kw, double HeatKw)> given =
        [
            .. spot.Children.Select(corner => (number.Number(corner.Children.First()), number.Number(corner.Children.Last()))),
        ];

        // A polygon is often closed by repeating its first corner.
        var region = new OperatingRegion([.. given.Where((corner, i) => corner != given[(i + 1) % given.Count]).DefaultIfEmpty(given[0])]);
        if (region.MostKw == 0)
        {
            throw new BadInputException("no corner of the region gives any power; each corner is [kw, heat_kw]");
        }

        return region.CrossesItself
            ? throw new BadInputException("the sides of the region cross; list its corners in order round it")
            : region;
    }

    public override JsonObject Schema(SchemaDefinitions definitions) =>
        ArrayOf(
            new()
            {
                ["type"] = "array",
                ["items"] = number.Schema(definitions),
                ["minItems"] = 2,
                ["maxItems"] = 2,
            }
        );
}

internal sealed class PeakSoFarShape : Shape
{
    private readonly NumberShape number = new(Allowed.NotNegative);

    public override string Expects => "a number from 0 up, or a list with one for each demand rule";

    public override object? Read(Spot spot, Binding binding) =>
        spot.Node switch
        {
            YamlScalar => new PeakSoFar([number.Number(spot)]),
            YamlList { Items.Count: > 0 } => new PeakSoFar([.. spot.Children.Select(number.Number)]),
            _ => throw Mismatch(spot),
        };

    public override JsonObject Schema(SchemaDefinitions definitions) =>
        AnyOf(number.Schema(definitions), ArrayOf(number.Schema(definitions)));

    protected override ValueFormat Describe() => new(ValueKind.Numbers, Expects);
}
