using System.Numerics;
using Meshwatt.Cases;

namespace Meshwatt.Networks.Files;

/// <summary>The power flow of an imported network at its nominal load.</summary>
internal sealed class NominalFlow
{
    private readonly Dictionary<string, (CircuitBranch Branch, BranchFlow Flow, FlowSolution Solution)> branches = [];

    public NominalFlow(ImportedNetwork network)
    {
        var circuit = new Circuit(new()
        {
            Timeline = new(new(2017, 1, 1, 0, 0), 1, 60),
            Nodes = network.Shaped(1, 1).Nodes,
            Grid = [.. network.Sources.Keys.Select(node => new GridConnection { Node = node })],
            Network = new() { Lines = network.Lines, Transformers = network.Transformers, Shunts = network.Shunts },
        });
        var injections = network.Injections.ToLookup(injection => injection.Node);
        foreach (var island in Island.Split(circuit))
        {
            string[] nodes = [.. island.Buses.Select(bus => circuit.Buses[bus])];
            var power = Array.ConvertAll(nodes, node => injections[node].Aggregate(-network.Loads.GetValueOrDefault(node), (sum, each) => sum + new Complex(each.Kw.Max, each.Kvar.Max)));
            var held = Array.ConvertAll(nodes, network.Sources.GetValueOrDefault);
            var regulated = Array.ConvertAll(nodes, node => network.Sources.ContainsKey(node) ? 0 : injections[node].Max(each => each.Voltage) ?? 0);
            if (held.Max() > 0 && new PowerFlow(island).Solve(power, held, regulated) is { } solution)
            {
                island.Branches.Zip(solution.Branches).ToList().ForEach(each => branches[each.First.Name] = (each.First, each.Second, solution));
            }
        }
    }

    /// <summary>The voltage at one end of a branch, and the power that leaves it there; null where it is dead or has no solution.</summary>
    public (double Voltage, Complex Leaving)? At(string name, bool atFrom) => branches.TryGetValue(name, out var found)
        ? (found.Solution.Voltages[atFrom ? found.Branch.From : found.Branch.To].Magnitude, -(atFrom ? found.Flow.AtFrom : found.Flow.AtTo))
        : null;
}
