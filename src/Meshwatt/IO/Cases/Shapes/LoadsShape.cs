using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Profiles;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>A node's loads by carrier, or one synthetic building that gives them all.</summary>
internal sealed class LoadsShape : Shape
{
    private readonly MapShape byCarrier = new(typeof(Series), new SeriesShape(Allowed.NotNegative), Refers.Carrier);
    private readonly RecordShape building = RecordShape.Of(typeof(BuildingLoads));

    public override string Expects => $"{byCarrier.Expects}; or {building.Expects}";

    public override IEnumerable<Shape> Parts => [byCarrier, building];

    /// <summary>
    /// Whether <c>building</c> names a kind of building here. Where it holds a series, it is the load of a carrier of that name.
    /// </summary>
    public static bool IsBuilding(YamlNode? loads) =>
        loads?["building"] switch
        {
            null => false,
            _ when (loads["annual_kwh"] ?? loads["monthly_kwh"]) is not null => true,
            YamlScalar { IsNull: false, Number: null, IsFileName: false } => true,
            _ => false,
        };

    public override object? Read(Spot spot, Binding binding)
    {
        if (!IsBuilding(spot.Node))
        {
            return byCarrier.Read(spot, binding);
        }

        if (spot.Children.FirstOrDefault(entry => Carrier.BuiltInNames.Contains(entry.Key)) is { } load)
        {
            binding.Problems.Error(
                load,
                $"building gives all of this node's loads, so {load.Key} cannot stand beside it; "
                    + "give each load by itself, as in electricity: {building: office, annual_kwh: 500000}"
            );
            return null;
        }

        var errors = binding.Problems.ErrorCount;
        var keys = (BuildingLoads)building.Read(spot, binding);
        return binding.Problems.ErrorCount > errors ? null : keys.Load(spot, binding);
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => AnyOf(byCarrier.Schema(definitions), building.Schema(definitions));

    protected override ValueFormat Describe() => OneOf(new("each-load", byCarrier.Format), new("building", building.Format, IsBuilding));
}
