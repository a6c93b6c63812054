using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>Writes the network's side of exact flows as traces: voltages, branches, shunts, and the positions of controls.</summary>
/// <param name="trace">Gives a trace over the whole schedule.</param>
/// <param name="first">The step of that at which the flows' own steps begin.</param>
internal sealed class FlowTraces(Func<TraceKey, double[]> trace, int first = 0)
{
    /// <summary>By an island's lowest bus.</summary>
    private readonly Dictionary<int, IslandTraces> islands = [];

    public void Write(IslandFlow flow, FlowSolution solution)
    {
        var (step, island) = (first + flow.Step, flow.Island);
        foreach (var control in flow.Controls)
        {
            trace(control.Key)[step] = control.Position;
        }

        var own = islands.TryGetValue(island.Buses[0], out var known) ? known : islands[island.Buses[0]] = TracesOf(flow);
        for (var bus = 0; bus < own.Voltages.Length; bus++)
        {
            own.Voltages[bus][step] = solution.Voltages[bus].Magnitude;
        }

        for (var i = 0; i < own.Shunts.Length; i++)
        {
            var voltage = own.Voltages[island.Shunts[i].Bus][step];
            own.Shunts[i].Take(step, island.Shunts[i].Takes * (voltage * voltage));
        }

        for (var i = 0; i < own.Branches.Length; i++)
        {
            own.Branches[i].From.Take(step, solution.Branches[i].AtFrom);
            own.Branches[i].To.Take(step, solution.Branches[i].AtTo);
        }
    }

    private IslandTraces TracesOf(IslandFlow flow)
    {
        PowerTraces Of(Element element, string node, string name) =>
            new(
                trace(new(element, node, name, Quantity.Injection, Carrier.Electricity)),
                trace(new(element, node, name, Quantity.Reactive))
            );
        PowerTraces End(CircuitBranch branch, int bus) => Of(Element.Branch, flow.Buses[bus], branch.Name);
        return new(
            [.. flow.Island.Shunts.Select(shunt => Of(Element.Shunt, shunt.Node, shunt.Name))],
            [.. flow.Buses.Select(bus => trace(new(Element.Node, bus, "", Quantity.Voltage)))],
            [.. flow.Island.Branches.Select(branch => (End(branch, branch.From), End(branch, branch.To)))]
        );
    }

    private sealed record IslandTraces(PowerTraces[] Shunts, double[][] Voltages, (PowerTraces From, PowerTraces To)[] Branches);

    private readonly record struct PowerTraces(double[] Kw, double[] Kvar)
    {
        /// <summary>Taking from zero keeps −0 out of the outputs.</summary>
        public void Take(int step, Complex power) => (Kw[step], Kvar[step]) = (0 - power.Real, 0 - power.Imaginary);
    }
}
