using Meshwatt.Domain;
using Meshwatt.IO.Cases.Profiles;

namespace Meshwatt.IO.Cases.Shapes;

/// <summary>The kinds of series that are worked out, each told by its leading keys.</summary>
internal static class ModelledSeries
{
    private static readonly (RecordShape Shape, string[] Keys)[] Kinds =
    [
        (RecordShape.Of(typeof(OutdoorSeries)), ["by_outdoor_c", "rated", "rated_outdoor_c", "supply_c"]),
        (RecordShape.Of(typeof(BuildingSeries)), ["building", "monthly_kwh"]),
    ];

    public static IEnumerable<RecordShape> Shapes => Kinds.Select(kind => kind.Shape);

    public static IEnumerable<ValueAlternative> Ways =>
        [
            new("building", RecordShape.Of(typeof(BuildingSeries)).Format, node => node["building"] is not null),
            new("outdoor", RecordShape.Of(typeof(OutdoorSeries)).Format, node => ShapeOf(new(node))?.Type == typeof(OutdoorSeries)),
        ];

    public static RecordShape? ShapeOf(Spot spot) => Array.Find(Kinds, kind => kind.Keys.Any(key => spot.Node[key] is not null)).Shape;

    public static Series? Read(RecordShape shape, NumberShape allowed, Spot spot, Binding binding)
    {
        var errors = binding.Problems.ErrorCount;
        var keys = (IModelledSeries)shape.Read(spot, binding);
        return binding.Problems.ErrorCount > errors ? null : keys.Load(allowed, spot, binding);
    }
}
