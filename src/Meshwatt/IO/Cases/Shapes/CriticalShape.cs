using System.Text.Json.Nodes;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>A series for electricity alone, or one for each carrier.</summary>
internal sealed class CriticalShape : Shape
{
    private readonly SeriesShape share = new(Allowed.Share);
    private readonly MapShape byCarrier = new(typeof(Series), new SeriesShape(Allowed.Share), Refers.Carrier);

    public override string Expects => $"{share.Expects}, or a map from carrier to such a series";

    public override IEnumerable<Shape> Parts => [share];

    public override object? Read(Spot spot, Binding binding)
    {
        if (spot.Node is YamlMap map && map["file"] is null && map["sum"] is null)
        {
            return new CriticalShares(ReadOnly.Map((IReadOnlyDictionary<string, Series>)byCarrier.Read(spot, binding)));
        }

        var electric = (Series?)share.Read(spot, binding);
        return electric is null ? null : new CriticalShares(ReadOnly.Map([KeyValuePair.Create(Carrier.Electricity, electric)]));
    }

    public override JsonObject Schema(SchemaDefinitions definitions) => AnyOf(share.Schema(definitions), byCarrier.Schema(definitions));

    protected override ValueFormat Describe() =>
        OneOf([.. share.Given, share.Sum, new("by-carrier", byCarrier.Format, node => node is YamlMap)]);
}
