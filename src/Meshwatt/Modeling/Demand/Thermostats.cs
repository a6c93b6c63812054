using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Demand;

/// <summary>
/// Settles what a model takes as given about its zones: the thermostats that it does not set, and the way back for a zone that starts
/// outside its band.
/// </summary>
internal static class Thermostats
{
    /// <summary>In °C: keeps the way back within reach of a second solve, whose rounding differs.</summary>
    private const double Leeway = 1e-6;

    /// <summary>Adds the runs of the zones that are on setback or optimised first.</summary>
    /// <exception cref="NoPlanException">Such a zone cannot keep its limits.</exception>
    public static ModelSettings Set(Site site, Schedule schedule, ModelSettings settings)
    {
        var (runs, terms) = (new List<((int, ZoneId), ZoneRun)>(), new DemandTerms(site, schedule, settings.Boundary));
        foreach (var (name, node) in site.Nodes.Where(node => !settings.Zones.SeeksWaysBack && node.Value.Zones.Count > 0))
        {
            foreach (var stretch in node.Zones.Values.Any(zone => zone.ControlIn(site) == ZoneControl.Setback) ? schedule.Stretches : [])
            {
                var zones = terms.ZonesOf(stretch, name).Where(zone => zone.Zone.ControlIn(site) == ZoneControl.Setback).ToList();
                runs.AddRange(OnSetback(site.Timeline, stretch, zones, settings.Zones));
            }

            if (
                node.Zones.Where(zone => zone.Value.ControlIn(site) == ZoneControl.TwoLayer).Select(zone => zone.Key).ToList()
                is [_, ..] first
            )
            {
                var layer = new FirstLayer(
                    site,
                    name,
                    first,
                    SuppliesAt(site, name, settings.FixedSizes, mayBuy: schedule.ReportsYear),
                    settings.Zones
                );
                runs.AddRange(layer.Run(schedule, settings.Boundary, settings.Zones.Budget));
            }
        }

        return settings with
        {
            Zones = settings.Zones with { Runs = runs.ToDictionary() },
        };
    }

    /// <exception cref="NoPlanException">A zone cannot keep its limits.</exception>
    public static IEnumerable<((int First, ZoneId Zone) Key, ZoneRun Run)> OnSetback(
        Timeline timeline,
        Stretch stretch,
        IReadOnlyList<ZoneTerms> zones,
        ZoneSettings settings
    ) =>
        zones.Zip(Setback.Run(zones, settings), (zone, run) => ((stretch.First, zone.Id), Checked(timeline, stretch, zone, run, settings)));

    public static Dictionary<string, ThermalSupply> SuppliesAt(Site site, string node, IReadOnlyList<PlannedSize>? sizes, bool mayBuy) =>
        ((string[])[Carrier.Heat, Carrier.Cooling]).ToDictionary(
            carrier => carrier,
            carrier => new ThermalSupply(site, node, carrier, sizes, mayBuy)
        );

    /// <summary>
    /// Finds how soon the equipment can bring each zone that starts outside its band into it, whatever that costs. The band holds from then
    /// on.
    /// </summary>
    public static ModelSettings FindWaysBack(Site site, Schedule schedule, ModelSettings settings, SolveOptions options)
    {
        settings = settings with { Zones = settings.Zones with { Budget = options.Budget } };
        var terms = new DemandTerms(site, schedule, settings.Boundary);
        var outside = site
            .Nodes.Keys.Where(_ => !schedule.ReportsYear)
            .SelectMany(node => terms.ZonesOf(schedule.Stretches[0], node))
            .Where(zone => zone.StartsOutside != 0)
            .ToList();
        if (outside.Count == 0)
        {
            return settings;
        }

        // A kWh that warms a zone counts in each later hour at most, so at this penalty none is taken from another load.
        var hours = schedule.Steps.Count * site.Timeline.StepHours;
        var seeking = settings with
        {
            Zones = new() { SeeksWaysBack = true },
            Objective = Objective.Feasibility,
            Penalties = settings.Penalties with { UnservedKwh = 20 * hours },
        };
        var model = new SiteModel(site, schedule, SolveMethod.Auto, seeking, budget: options.Budget);
        if (model.Solve(options with { Gap = 1e-6 }).Best is not { } best)
        {
            return settings;
        }

        var dispatch = Readout.Of(model, best).Dispatch;
        var ways = outside.ToDictionary(
            zone => zone.Id,
            zone => WayBack(zone, dispatch.OfLoad(zone.Id.Node, DemandTraces.Zone(zone.Id.Name), DemandTraces.Temperature))
        );
        return settings with { Zones = settings.Zones with { WaysBack = ways } };
    }

    /// <summary>A zone's temperatures until it is first in its band.</summary>
    public static IReadOnlyList<double> WayBack(ZoneTerms zone, double[] temperatures) =>
        [
            .. temperatures
                .TakeWhile(
                    (celsius, step) =>
                        zone.StartsOutside < 0 ? celsius < zone.Band.Low[step] - Leeway : celsius > zone.Band.High[step] + Leeway
                )
                .Select(celsius => celsius + (zone.StartsOutside * Leeway)),
        ];

    private static ZoneRun Checked(Timeline timeline, Stretch stretch, ZoneTerms zone, ZoneRun run, ZoneSettings settings)
    {
        var (low, high) = zone.BandAround(settings.WaysBack.GetValueOrDefault(zone.Id));
        for (var step = 0; step < stretch.Count; step++)
        {
            var (now, last) = (run.Celsius[step], step > 0 ? run.Celsius[step - 1] : zone.Start?[0] ?? run.Celsius[^1]);
            if (Math.Max(Math.Max(low[step] - now, now - high[step]), Math.Abs(now - last) - zone.MostChange) > 10 * Leeway)
            {
                throw new NoPlanException(
                    NoPlanReason.Infeasible,
                    Invariant($"The case is infeasible: on setback, {zone.Id} goes from {last:0.##} to {now:0.##} °C ")
                        + $"at {timeline.Label(stretch.First + step)}, which breaks its band or its max_change_c_per_hour. "
                        + "Raise that, its max_heat_kw or its max_cooling_kw, or widen the band."
                );
            }
        }

        return run;
    }
}
