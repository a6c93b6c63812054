namespace Meshwatt.Networks;

/// <summary>A connected part of a circuit, with its buses numbered from 0.</summary>
/// <param name="Buses">Each bus's number in the circuit, ascending.</param>
/// <param name="Branches">Its branches, whose ends are in the island's own numbers.</param>
internal sealed record Island(IReadOnlyList<int> Buses, IReadOnlyList<CircuitBranch> Branches)
{
    public static IReadOnlyList<Island> Split(Circuit circuit)
    {
        var branches = circuit.Branches.ToLookup(branch => circuit.Islands[branch.From]);
        return [.. Enumerable.Range(0, circuit.Buses.Count).GroupBy(bus => circuit.Islands[bus]).Select(group =>
        {
            int[] buses = [.. group];
            return new Island(buses, [.. branches[group.Key].Select(branch => branch with { From = Array.BinarySearch(buses, branch.From), To = Array.BinarySearch(buses, branch.To) })]);
        })];
    }
}
