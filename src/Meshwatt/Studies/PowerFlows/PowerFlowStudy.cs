using System.Diagnostics;
using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt.Studies.PowerFlows;

/// <summary>The exact AC power flow of the electric loads as they are, in every step of the horizon.</summary>
internal sealed class PowerFlowStudy
{
    private readonly Site site;
    private readonly Schedule schedule;
    private readonly ExactFlows flows;
    private readonly PlannedSize[] existing;
    private readonly Injection[] regulators;
    private readonly Dictionary<int, PlannedSize?> sourceOfIsland;
    private readonly Dictionary<TraceKey, double[]> traces = [];
    private readonly FlowTraces network;

    private PowerFlowStudy(Site site)
    {
        (this.site, network) = (site, new(Trace));
        schedule = Schedule.Horizon(site.Timeline);
        flows = new(site) { Memory = ControlMemory.Throughout };
        existing =
        [
            .. site.Nodes.SelectMany(node =>
                node.Value.Existing.Select(unit => new PlannedSize(node.Key, unit.Key)
                {
                    Kw = site.Technologies[unit.Key].Store?.KwPerKwh * unit.Value.Kwh ?? unit.Value.Kw ?? 0,
                })
            ),
        ];
        regulators = [.. site.Network.Injections.Where(injection => injection.Voltage is not null).DistinctBy(injection => injection.Node)];
        sourceOfIsland = flows.Circuit.Islands.Distinct().ToDictionary(island => island, island => flows.FormingSource(existing, island));
    }

    public static PowerFlowResult Run(Site site) => new PowerFlowStudy(site).Solve();

    /// <summary>The loads and injections alone, as traces.</summary>
    public static Dictionary<TraceKey, double[]> Demands(Site site)
    {
        var study = new PowerFlowStudy(site);
        study.AddLoads();
        study.AddInjections();
        return study.traces;
    }

    private PowerFlowResult Solve()
    {
        var clock = Stopwatch.StartNew();
        AddLoads();
        AddInjections();
        var powers = new BusPowers(flows.Circuit, new(schedule, traces));
        var summary = new AcSummary(site, flows.Circuit, schedule, powers);
        var collapsed = false;
        foreach (var flow in flows.Solve(existing, schedule, powers))
        {
            summary.Add(flow, AcLimits.Broken(site, flow));
            if (flow.Solution is { } solution)
            {
                Record(flow, solution);
            }

            collapsed |= flow.Solution is null;
        }

        var ac = summary.ToReport();
        var energy = new EnergyTotals(Kwh(Element.Grid, 1), Kwh(Element.Grid, -1), ac.LossKwh, 0, 0, Kwh(Element.Unserved, 1));
        return new(site, new(schedule, traces), ac with { Findings = [.. Unfed(), .. ac.Findings] }, energy)
        {
            StudyWarnings = [.. Warnings(collapsed), .. DemandFacts.LeftOut(site)],
            Seconds = clock.Elapsed.TotalSeconds,
        };
    }

    private void AddLoads()
    {
        foreach (var (name, node) in site.Nodes.Where(node => node.Value.Loads.ContainsKey(Carrier.Electricity)))
        {
            // No chiller runs here, so a metered load keeps what its chillers took.
            var (own, island) = (node.Loads[Carrier.Electricity], IslandOf(name));
            var load = own.TakenOut is { } chillers ? Series.Of(site.Timeline.Steps, step => own[step] + chillers[step]) : own;
            var grids = site.Grid.Where(grid => IslandOf(grid.Node) == island).ToList();
            var perKw = new Complex(1, Math.Tan(Math.Acos(node.PowerFactor)));
            for (var step = 0; step < site.Timeline.Steps; step++)
            {
                Put(Element.Load, name, "", step, -load[step] * perKw);
                if (load[step] > 0 && sourceOfIsland[island] is null && grids.TrueForAll(grid => grid.Available[step] == 0))
                {
                    Put(Element.Unserved, name, "", step, load[step] * perKw);
                }
            }
        }
    }

    private void AddInjections()
    {
        foreach (var injection in site.Network.Injections)
        {
            var grids = site.Grid.Where(grid => IslandOf(grid.Node) == IslandOf(injection.Node)).ToList();
            foreach (var step in schedule.Steps.Where(step => grids.Exists(grid => grid.Available[step] > 0)))
            {
                Put(Element.Injection, injection.Node, injection.Name, step, new(injection.Kw[step], injection.Kvar[step]));
            }
        }
    }

    private void Record(IslandFlow flow, FlowSolution solution)
    {
        network.Write(flow, solution);
        foreach (
            var regulator in regulators.Where(regulator => flow.Connections.Count > 0 && IslandOf(regulator.Node) == flow.Island.Buses[0])
        )
        {
            var bus = flows.Circuit.BusOf(regulator.Node);
            if (flow.Connections.All(connection => flows.Circuit.BusOf(connection.Grid.Node) != bus))
            {
                Put(
                    Element.Injection,
                    regulator.Node,
                    regulator.Name,
                    flow.Step,
                    new(0, solution.Slack[flow.Island.Buses.TakeWhile(other => other != bus).Count()].Imaginary)
                );
            }
        }

        foreach (var (grid, _, exact) in flow.Connections)
        {
            Put(Element.Grid, grid.Node, grid.Name, flow.Step, exact);
        }

        if (flow.Connections.Count == 0 && sourceOfIsland[flow.Island.Buses[0]] is { } source)
        {
            Put(Element.Device, source.Node, source.Technology, flow.Step, solution.Slack.Aggregate(Complex.Add));
        }
    }

    private IEnumerable<string> Unfed() =>
        Injections(Element.Unserved)
            .GroupBy(trace => IslandOf(trace.Key.Node))
            .Select(island =>
            {
                double[] kw = [.. schedule.Steps.Select(step => island.Sum(trace => trace.Value[step]))];
                var (most, steps, nodes) = (kw.Max(), kw.Count(value => value > 0), island.Count());
                var where = island.First().Key.Node + (nodes > 1 ? Invariant($" and {nodes - 1} more in its island") : "");
                return Invariant($"{site.Timeline.Label(Array.IndexOf(kw, most))}: ")
                    + Invariant($"no grid and no existing grid-forming source feeds the {most:0.###} kW of load at {where}")
                    + (steps > 1 ? Invariant($" (the worst of {steps} steps)") : "");
            });

    private IEnumerable<string> Warnings(bool collapsed)
    {
        if (site.Nodes.Values.Any(node => node.Existing.Count + node.Candidates.Count > 0))
        {
            yield return "The power flow is of the electric loads alone: the case's equipment does not run. "
                + "A plan checks the network with its equipment running.";
        }

        if (site.Network.Branches.Any(branch => branch is { IsCandidate: true } and not Pipe))
        {
            yield return "The power flow is of the network as it is: its candidate branches are not built.";
        }

        foreach (var (key, kw) in Injections(Element.Device))
        {
            var size = sourceOfIsland[IslandOf(key.Node)]!.Kw;
            yield return Invariant($"Without a grid, {key.Name} at {key.Node} holds the voltage and carries its whole island: ")
                + Invariant($"up to {kw.Max():0.#} kW, with a size of {size:0.#} kW.");
        }

        if (collapsed)
        {
            yield return "Where a network has no AC solution, its flows and voltages are written as 0 and left out of the totals.";
        }
    }

    private int IslandOf(string node) => flows.Circuit.Islands[flows.Circuit.BusOf(node)];

    private IEnumerable<KeyValuePair<TraceKey, double[]>> Injections(Element element) =>
        traces.Where(trace => trace.Key.Element == element && trace.Key.Quantity == Quantity.Injection);

    private double Kwh(Element element, int direction) =>
        Injections(element).Sum(trace => trace.Value.Sum(kw => Math.Max(direction * kw, 0))) * site.Timeline.StepHours;

    private void Put(Element element, string node, string name, int step, Complex power)
    {
        // Adding to zero keeps −0 out of the outputs.
        Trace(new(element, node, name, Quantity.Injection, Carrier.Electricity))[step] += power.Real;
        Trace(new(element, node, name, Quantity.Reactive))[step] += power.Imaginary;
    }

    private double[] Trace(TraceKey key) =>
        traces.TryGetValue(key, out var values) ? values : traces[key] = new double[site.Timeline.Steps];
}
