namespace Meshwatt.PowerFlow;

/// <summary>A connected part of a circuit, with its buses numbered from 0.</summary>
/// <param name="Buses">Each bus's number in the circuit, ascending.</param>
/// <param name="Branches">Its branches, whose ends are in the island's own numbers.</param>
internal sealed record Island(IReadOnlyList<int> Buses, IReadOnlyList<CircuitBranch> Branches)
{
    /// <summary>Its shunts, whose buses are in the island's own numbers.</summary>
    public IReadOnlyList<CircuitShunt> Shunts { get; init; } = [];

    /// <summary>Its own number for a bus of the circuit; null for one of another island.</summary>
    public int? Local(int bus) => Buses.ToList().BinarySearch(bus) is >= 0 and var own ? own : null;

    public static IReadOnlyList<Island> Split(Circuit circuit)
    {
        var branches = circuit.Branches.ToLookup(branch => circuit.Islands[branch.From]);
        var shunts = circuit.Shunts.ToLookup(shunt => circuit.Islands[shunt.Bus]);
        Island Of(IGrouping<int, int> group)
        {
            int[] buses = [.. group];
            int Own(int bus) => Array.BinarySearch(buses, bus);
            var ownBranches = branches[group.Key].Select(branch => branch with { From = Own(branch.From), To = Own(branch.To) });
            var ownShunts = shunts[group.Key].Select(shunt => shunt with { Bus = Own(shunt.Bus) });
            return new(buses, [.. ownBranches]) { Shunts = [.. ownShunts] };
        }

        return [.. Enumerable.Range(0, circuit.Buses.Count).GroupBy(bus => circuit.Islands[bus]).Select(Of)];
    }
}
