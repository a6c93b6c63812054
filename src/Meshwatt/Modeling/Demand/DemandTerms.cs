using System.Collections.ObjectModel;
using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Demand;

/// <summary>Zones and fleets over each stretch of a schedule, worked out once for all the periods in it.</summary>
internal sealed class DemandTerms(Site site, Schedule schedule, BoundaryConditions boundary)
{
    private readonly Dictionary<ZoneId, Comfort> comforts = [];
    private readonly Dictionary<(int First, string Node), ZoneTerms[]> zones = [];
    private readonly Dictionary<(int First, Fleet Fleet), ChargingCalendar> calendars = [];

    public IReadOnlyList<ZoneTerms> ZonesOf(Stretch stretch, string node) =>
        Cached(zones, (stretch.First, node), () =>
            [
                .. site.Nodes[node]
                    .Zones.Select(zone => new ZoneTerms(
                        site,
                        schedule,
                        boundary,
                        stretch,
                        new(node, zone.Key),
                        Cached(comforts, new(node, zone.Key), () => zone.Value.ComfortOn(site.Timeline))
                    )),
            ]
        );

    public ChargingCalendar CalendarOf(Stretch stretch, Fleet fleet) =>
        Cached(calendars, (stretch.First, fleet), () => new(site.Timeline, stretch, fleet, boundary.IsDemandCyclic));

    /// <summary>What a node's zones take on setback, and its vehicles when they charge at once.</summary>
    public IEnumerable<(string Carrier, double[] Kw)> UsualLoads(Stretch stretch, string node) =>
        [
            .. site.Nodes[node].Vehicles.Values.Select(fleet => (Carrier.Electricity, CalendarOf(stretch, fleet).AtOnceKw)),
            .. Setback
                .Run(ZonesOf(stretch, node), new())
                .SelectMany(run =>
                    new[]
                    {
                        (Carrier.Heat, Array.ConvertAll(run.CoolingKw, kw => Math.Max(0, -kw))),
                        (Carrier.Cooling, Array.ConvertAll(run.CoolingKw, kw => Math.Max(0, kw))),
                    }
                ),
        ];

    private static TValue Cached<TKey, TValue>(Dictionary<TKey, TValue> known, TKey key, Func<TValue> make)
        where TKey : notnull => known.TryGetValue(key, out var value) ? value : known[key] = make();
}

/// <summary>What is settled about the zones before a model is built.</summary>
internal sealed record ZoneSettings
{
    /// <summary>By the first step of their stretch, the runs of zones whose thermostats the model does not set.</summary>
    public IReadOnlyDictionary<(int First, ZoneId Zone), ZoneRun> Runs { get; init; } = ReadOnlyDictionary<(int, ZoneId), ZoneRun>.Empty;

    /// <summary>For zones that start outside their band, the temperatures on the fastest way back.</summary>
    public IReadOnlyDictionary<ZoneId, IReadOnlyList<double>> WaysBack { get; init; } =
        ReadOnlyDictionary<ZoneId, IReadOnlyList<double>>.Empty;

    /// <summary>Whether the model is to find those ways. It then sets every thermostat, and loses no load to do so.</summary>
    public bool SeeksWaysBack { get; init; }

    /// <summary>The time that there is to optimise thermostats ahead of the model.</summary>
    public Budget Budget { get; init; } = Budget.Unlimited;
}
