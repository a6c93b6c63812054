using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>A series, or rules of which the first that matches applies. A step that none matches has the price 0.</summary>
internal sealed class PricesShape : Shape
{
    private readonly SeriesShape series = new(Allowed.Any);
    private readonly ListShape rules = new(typeof(EnergyRule), RecordShape.Of(typeof(EnergyRule)));

    public override string Expects => $"a series, or {rules.Expects}";

    public override IEnumerable<Shape> Parts => [series, rules];

    public override object? Read(Spot spot, Binding binding)
    {
        if ((spot.Node["rate"] ?? spot.Node["tiers"]) is not null)
        {
            throw new BadInputException(
                $"the rules of {spot.Label} must be a list, even of one; put it in [ ], or start each rule with a dash"
            );
        }

        if (!IsRules(spot.Node))
        {
            return series.Read(spot, binding) is Series perKwh ? new Prices(perKwh, []) : null;
        }

        var errors = binding.Problems.ErrorCount;
        if (rules.Read(spot, binding) is not EnergyRule[] read || binding.Problems.ErrorCount > errors)
        {
            return null;
        }

        return Prices.Of(read, binding.Timeline);
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => AnyOf(series.Schema(definitions), rules.Schema(definitions));

    protected override ValueFormat Describe() =>
        OneOf([.. series.Given, new("rules", rules.Format, IsRules), series.Sum, .. ModelledSeries.Ways]);

    private static bool IsRules(YamlNode node) => node is YamlList list && list.Items.Any(item => item is YamlMap);
}
