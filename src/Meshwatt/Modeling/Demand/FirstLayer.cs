using Meshwatt.Domain;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Mip;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Demand;

/// <summary>Sets some of a node's thermostats against the prices of heat and cooling alone, as the first of two layers.</summary>
internal sealed class FirstLayer
{
    private readonly Site alone;
    private readonly string node;
    private readonly ZoneSettings settings;
    private readonly (string Carrier, ThermalSupply Supply, Series? SpareKw)[] supplies;

    public FirstLayer(
        Site site,
        string node,
        IEnumerable<string> zones,
        IReadOnlyDictionary<string, ThermalSupply> supplies,
        ZoneSettings settings
    )
    {
        var own = new Node
        {
            Zones = new OrderedDictionary<string, ThermalZone>(site.Nodes[node].Zones.IntersectBy(zones, zone => zone.Key)),
        };
        alone = new()
        {
            Name = site.Name,
            Timeline = site.Timeline,
            Weather = site.Weather,

            Nodes = new Dictionary<string, Node> { [node] = own },
        };
        (this.node, this.settings) = (node, new() { WaysBack = settings.WaysBack });
        this.supplies = [.. supplies.Select(supply => (supply.Key, supply.Value, supply.Value.SpareKw))];
    }

    /// <exception cref="NoPlanException">No set-points keep the zones' own limits, or the time ran out.</exception>
    /// <exception cref="CaseException">Heat or cooling is needed, and nothing tells its price.</exception>
    public IEnumerable<((int First, ZoneId Zone) Key, ZoneRun Run)> Run(Schedule schedule, BoundaryConditions boundary, Budget budget)
    {
        var terms = new DemandTerms(alone, schedule, boundary);
        foreach (var stretch in schedule.Stretches)
        {
            // Where the equipment is too small for any set-points, the second layer says so, or prices the shortfall.
            var (period, point) = Solve(schedule, stretch, terms, budget, keepsToSpare: true)
                ?? Solve(schedule, stretch, terms, budget, keepsToSpare: false)
                ?? throw new NoPlanException(
                    NoPlanReason.Infeasible,
                    $"The case is infeasible: from {alone.Timeline.Label(stretch.First)} on, "
                        + $"no set-points keep the zones at {node} in their bands. "
                        + "Raise their max_heat_kw, max_cooling_kw or max_change_c_per_hour, or widen the bands."
                );
            foreach (var name in alone.Nodes[node].Zones.Keys)
            {
                double[] Trace(string quantity, string carrier) =>
                    point[
                        period.Traces.GetValueOrDefault(new(Element.Load, node, DemandTraces.Zone(name), quantity, carrier), Linear.Zero)
                    ];
                var (heat, cooling) = (Trace(Quantity.Injection, Carrier.Heat), Trace(Quantity.Injection, Carrier.Cooling));
                yield return (
                    (stretch.First, new(node, name)),
                    new(
                        Trace(DemandTraces.Temperature, ""),
                        period.Each(step => heat[step] - cooling[step] is var kw && Math.Abs(kw) > 1e-6 ? kw : 0)
                    )
                );
            }
        }
    }

    private (Period Period, Point Point)? Solve(Schedule schedule, Stretch stretch, DemandTerms terms, Budget budget, bool keepsToSpare)
    {
        var design = new Design(alone, schedule, Valuations.Of(alone), new() { Zones = settings }) { Demand = terms };
        var period = new Period(design, stretch, 0, stretch.Count, 0);
        new Zones(period, node).Add();
        var unpriced = new List<(ThermalSupply Supply, Linear Kw)>();
        foreach (var (carrier, supply, spare) in supplies)
        {
            var kw = -Linear.Sum(period.Traces.Where(trace => trace.Key.Carrier == carrier).Select(trace => trace.Value));
            period.Pay(CostCategory.Energy, period.Values(supply.Price ?? 0) * kw);
            if (keepsToSpare && spare is not null)
            {
                period.Block.Require(new($"{node}.spare_{carrier}"), kw <= period.Values(spare));
            }

            unpriced.AddRange(supply.Price is null && spare?.Max != 0 ? [(supply, kw)] : []);
        }

        var outcome = MonolithicSolver.Solve(design.Problem, new(1e-7, budget));
        if (outcome.Best?.Points[0] is not { } point)
        {
            return outcome.Termination != Termination.Stopped
                ? null
                : throw new NoPlanException(
                    NoPlanReason.Stopped,
                    $"The search was stopped before the thermostats at {node} were set.{(budget.IsCancelled ? "" : " Raise --time-limit.")}"
                );
        }

        return unpriced.Find(each => point[each.Kw].Max() > Tolerance.Zero).Supply is { } used ? throw used.Unpriced() : (period, point);
    }
}
