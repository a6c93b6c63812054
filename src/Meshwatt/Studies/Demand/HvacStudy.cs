using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Demand;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Demand;

/// <summary>
/// Finds the set-points that cost least at given prices over the horizon as it is, and sets them beside ordinary thermostats.
/// </summary>
internal sealed class HvacStudy
{
    private readonly Site site;
    private readonly Schedule schedule;
    private readonly DemandTerms terms;
    private readonly Dictionary<string, Dictionary<string, ThermalSupply>> supplies;

    private HvacStudy(Site site)
    {
        (this.site, schedule) = (site, Schedule.Horizon(site.Timeline));
        terms = new(site, schedule, BoundaryConditions.None);
        supplies = site
            .Nodes.Where(node => node.Value.Zones.Count > 0)
            .ToDictionary(node => node.Key, node => Thermostats.SuppliesAt(site, node.Key, null, mayBuy: true));
    }

    private IEnumerable<ZoneTerms> Zones => supplies.Keys.SelectMany(node => terms.ZonesOf(schedule.Stretches[0], node));

    /// <exception cref="CaseException">The case has no zones, or nothing gives the price of what they need.</exception>
    /// <exception cref="NoPlanException">A zone cannot keep its limits, or the time ran out.</exception>
    public static HvacResult Run(Site site, PlanOptions options, CancellationToken cancellation) =>
        site.Nodes.Values.Any(node => node.Zones.Count > 0)
            ? new HvacStudy(site with { Finance = new() }).Run(
                new(options.Gap, new(options.TimeLimit.TotalSeconds, cancellation)) { Threads = options.Threads }
            )
            : throw new CaseException([
                new(
                    site.Name,
                    0,
                    "no node has zones, so there is no thermostat to set; add one, as in zones: "
                        + "{floor: {kw_per_c: 2, kwh_per_c: 10, min_c: 21, max_c: 24}}"
                ),
            ]);

    private HvacResult Run(SolveOptions options)
    {
        var settings = WaysBack(options);
        var setback = supplies.Keys.SelectMany(node =>
            Thermostats.OnSetback(site.Timeline, schedule.Stretches[0], terms.ZonesOf(schedule.Stretches[0], node), settings)
        );
        var optimal = supplies.SelectMany(node =>
            new FirstLayer(site, node.Key, site.Nodes[node.Key].Zones.Keys, node.Value, settings).Run(
                schedule,
                BoundaryConditions.None,
                options.Budget
            )
        );
        var comparison = new HvacComparison(Price(setback), Price(optimal));
        return new(site, comparison, DemandSummary.Of(site, comparison))
        {
            SetbackZones = DemandSummary.Zones(site, comparison.Setback.Dispatch),
            Audit = HvacAudit.Run(site, comparison),
            StudyWarnings = [.. Overloads(comparison.Setback, "On setback"), .. Overloads(comparison.Optimal, "On the optimal set-points")],
            Seconds = options.Budget.Elapsed.TotalSeconds,
        };
    }

    /// <summary>
    /// Where heat or cooling is bought at a stated price and no equipment makes it, only the zone's own limits slow its return.
    /// </summary>
    private ZoneSettings WaysBack(SolveOptions options)
    {
        var ways = Thermostats.FindWaysBack(site, schedule, new ModelSettings(), options).Zones.WaysBack.ToDictionary();
        foreach (var zones in Zones.GroupBy(zone => zone.Id.Node).Where(zones => zones.Any(zone => zone.StartsOutside != 0)))
        {
            foreach (var (zone, run) in zones.Zip(Setback.Run([.. zones], new())).Where(each => each.First.StartsOutside != 0))
            {
                if (supplies[zones.Key][zone.StartsOutside < 0 ? Carrier.Heat : Carrier.Cooling].IsBought)
                {
                    ways[zone.Id] = Thermostats.WayBack(zone, run.Celsius);
                }
            }
        }

        return new() { WaysBack = ways };
    }

    private HvacRun Price(IEnumerable<((int First, ZoneId Zone) Key, ZoneRun Run)> runs)
    {
        var (traces, hours, wages) = (
            new OrderedDictionary<TraceKey, double[]>(),
            site.Timeline.StepHours,
            Zones.ToDictionary(zone => zone.Id, zone => zone.Wages)
        );
        var (electric, energy, comfort) = (supplies.Keys.ToDictionary(node => node, _ => new double[site.Timeline.Steps]), 0.0, 0.0);
        foreach (var ((_, id), run) in runs)
        {
            var key = new TraceKey(Element.Load, id.Node, DemandTraces.Zone(id.Name), DemandTraces.Temperature);
            traces[key] = run.Celsius;
            comfort += hours * run.Celsius.Select((celsius, step) => wages[id][step] * Productivity.Loss(celsius)).Sum();
            foreach (var (carrier, supply) in supplies[id.Node])
            {
                var kw = Array.ConvertAll(run.CoolingKw, net => Math.Max(0, carrier == Carrier.Cooling ? net : -net));
                traces[key with { Quantity = Quantity.Injection, Carrier = carrier }] = Array.ConvertAll(kw, value => -value);
                for (var step = 0; step < kw.Length; step++)
                {
                    electric[id.Node][step] += kw[step] * supply.ElectricKwPerKw[step];
                    energy += kw[step] == 0 ? 0 : hours * kw[step] * (supply.Price ?? throw supply.Unpriced())[step];
                }
            }
        }

        return new(
            new(schedule, traces),
            electric.ToDictionary(node => node.Key, IReadOnlyList<double> (node) => node.Value.AsReadOnly()).AsReadOnly(),
            energy,
            comfort
        );
    }

    private IEnumerable<string> Overloads(HvacRun run, string when) =>
        from node in supplies
        from supply in node.Value
        let spare = supply.Value.SpareKw
        where spare is not null
        let parts = site.Nodes[node.Key]
            .Zones.Keys.Select(name => run.Dispatch.Injection(node.Key, DemandTraces.Zone(name), supply.Key))
            .ToList()
        let excess = Enumerable.Range(0, site.Timeline.Steps).Max(step => -parts.Sum(part => part[step]) - spare[step])
        where excess > 1e-3
        select Invariant($"{when}, the zones at {node.Key} take up to {excess:#,0.###} kW more {supply.Key} than its equipment can give.");
}
