using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>What a series is for, as its place in the case tells. The parts of a sum are for what the sum is.</summary>
internal sealed class SeriesUse
{
    public SeriesUse(Spot spot)
    {
        Whole = spot;
        while (Whole is { IsItem: true, Parent: { Key: "sum", Parent: { } sum } })
        {
            Whole = sum;
        }

        var fuelUnit = Whole.Path is ["fuels", _, "price"] ? (Whole.Parent!.Node["unit"] as YamlScalar)?.Text : null;
        Per =
            fuelUnit is null ? 1
            : Unit.Named(fuelUnit) is { Kind: UnitKind.Energy } energy ? energy.Factor
            : null;
        Purpose = Whole.Path switch
        {
            ["nodes", _, "loads", Carrier.Electricity] => Purpose.Electricity,
            ["nodes", _, "loads", Carrier.Heat] => Purpose.Heat,
            ["nodes", _, "loads", _] => Purpose.Load,
            ["tariffs", _, "energy" or "export"] or ["fuels", _, "price"] when Per is not null => Purpose.Rate,
            [.., var key] when key.EndsWith("_per_kwh", StringComparison.Ordinal) => Purpose.Rate,
            [.., var key] when key == "yield" || key.EndsWith("_kw", StringComparison.Ordinal) => Purpose.Power,
            _ => Purpose.Number,
        };
    }

    /// <summary>The series itself, or the outermost sum that it is a part of.</summary>
    public Spot Whole { get; }

    public Purpose Purpose { get; }

    /// <summary>
    /// The kWh that a rate must be for, where a fuel's prices are per therm or the like; null where they are per volume or mass.
    /// </summary>
    public double? Per { get; }

    public bool IsLoad => Purpose is Purpose.Electricity or Purpose.Heat or Purpose.Load;

    /// <summary>Whether it comes from people's week, as loads and prices do, and so keeps its weekdays in another year.</summary>
    public bool FollowsWeek => Purpose is not (Purpose.Power or Purpose.Number) || Whole.Path is ["network", "load_shape"];

    /// <summary>The key <c>metered</c> of the whole, which its parts are read before.</summary>
    public bool? IsMetered =>
        Whole.Node["metered"] is YamlScalar { IsBlank: false, Text: var text } ? text.ToUpperInvariant() is "TRUE" or "YES" or "ON" : null;
}
