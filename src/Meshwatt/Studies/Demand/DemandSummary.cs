using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Studies.Demand;

/// <summary>Sums up what zones, flexible load and vehicles did in a dispatch.</summary>
internal static class DemandSummary
{
    /// <summary>In kW or °C: less is a solver's rounding.</summary>
    private const double Noise = 1e-4;

    /// <summary>Null where the case has no flexible demand.</summary>
    public static DemandReport? Of(Site site, Dispatch dispatch)
    {
        var (zones, loads, fleets) = (Zones(site, dispatch), Loads(site, dispatch), Fleets(site, dispatch));
        return zones.Count + loads.Count + fleets.Count == 0
            ? null
            : new(zones, loads, fleets, [.. LoadComparisons.OfDispatch(site, dispatch)]);
    }

    /// <summary>The zones on the optimal set-points. A study of thermostats schedules no other demand.</summary>
    public static DemandReport Of(Site site, HvacComparison hvac) =>
        new(Zones(site, hvac.Optimal.Dispatch), [], [], [.. LoadComparisons.OfZones(hvac)]);

    public static IReadOnlyList<ZoneReport> Zones(Site site, Dispatch dispatch) =>
        [
            .. from node in site.Nodes
            from zone in node.Value.Zones
            select Zone(dispatch, node.Key, zone.Key, zone.Value.ComfortOn(site.Timeline)),
        ];

    private static ZoneReport Zone(Dispatch dispatch, string node, string name, Comfort comfort)
    {
        var (schedule, part) = (dispatch.Schedule, DemandTraces.Zone(name));
        var (min, max) = (schedule.Values(comfort.MinC), schedule.Values(comfort.MaxC));
        var celsius = dispatch.OfLoad(node, part, DemandTraces.Temperature);
        var beyond = celsius.Select((value, step) => Math.Max(min[step] - value, value - max[step]));
        double[] outside = [.. beyond.Select(degrees => degrees > Noise ? degrees : 0)];
        return new(node, name, [.. celsius], [.. min], [.. max])
        {
            HeatKwh = Total(schedule, dispatch.Injection(node, part, Carrier.Heat), -1),
            CoolingKwh = Total(schedule, dispatch.Injection(node, part, Carrier.Cooling), -1),
            ShortfallCHours = Total(schedule, outside, 1),
            HoursOutside = Total(schedule, outside.Select(degrees => (double)Math.Sign(degrees)), 1),
        };
    }

    private static IReadOnlyList<FlexibleLoadReport> Loads(Site site, Dispatch dispatch) =>
        [
            .. from node in site.Nodes
            where node.Value.Flexibility is not null
            let dropped = dispatch.Injection(node.Key, DemandTraces.DirectControl)
            select new FlexibleLoadReport(
                node.Key,
                Total(dispatch.Schedule, dispatch.Injection(node.Key, DemandTraces.Shift), 1),
                Total(dispatch.Schedule, dropped, 1),
                Total(dispatch.Schedule, dropped.Select(kw => kw > 10 * Noise ? 1.0 : 0), 1)
            ),
        ];

    private static IReadOnlyList<FleetReport> Fleets(Site site, Dispatch dispatch) =>
        [
            .. from node in site.Nodes
            from name in node.Value.Vehicles.Keys
            let missed = dispatch.OrZeros(
                new(Element.Unserved, node.Key, DemandTraces.Fleet(name), Quantity.Injection, Carrier.Electricity)
            )
            let kw = dispatch.Injection(node.Key, DemandTraces.Fleet(name)).Zip(missed, (asked, lacking) => asked + lacking).ToArray()
            select new FleetReport(
                node.Key,
                name,
                Total(dispatch.Schedule, kw, -1),
                Total(dispatch.Schedule, kw, 1),
                Math.Max(0, -kw.Min())
            ),
        ];

    /// <summary>The weighted sum over time of the values that have a sign, made positive.</summary>
    private static double Total(Schedule schedule, IEnumerable<double> values, int sign) =>
        values.Select((value, step) => Math.Max(0, sign * value) * schedule.Weights[step]).Sum() * schedule.Timeline.StepHours;
}
