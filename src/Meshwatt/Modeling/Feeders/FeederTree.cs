using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// The radial parts of a network, as trees that hang from its core: the grid's buses, the loops, and the paths between those.
/// </summary>
internal sealed class FeederTree
{
    private readonly CircuitBranch[][] feeding;

    public FeederTree(Site site, Circuit circuit)
    {
        var count = circuit.Buses.Count;
        var ends = circuit.Branches.SelectMany(branch => new[] { (Bus: branch.From, Branch: branch), (Bus: branch.To, Branch: branch) });
        var branches = ends.ToLookup(end => end.Bus, end => end.Branch);
        HashSet<int>[] neighbours =
        [
            .. Enumerable.Range(0, count).Select(bus => branches[bus].Select(branch => branch.Across(bus)).ToHashSet()),
        ];
        var sources = site.Grid.Select(grid => circuit.BusOf(grid.Node)).ToHashSet();
        (feeding, Parents, Shunts) = (new CircuitBranch[count][], [.. Enumerable.Repeat(-1, count)], new Complex[count]);
        for (var next = new Queue<int>(Enumerable.Range(0, count)); next.TryDequeue(out var bus); )
        {
            if (neighbours[bus].Count == 1 && !sources.Contains(bus))
            {
                var parent = Parents[bus] = neighbours[bus].Single();
                feeding[bus] = [.. branches[bus].Where(branch => branch.Across(bus) == parent)];
                neighbours[bus].Clear();
                neighbours[parent].Remove(bus);
                Inward.Add(bus);
                next.Enqueue(parent);
            }
        }

        Children = Inward.Order().ToLookup(bus => Parents[bus]);
        foreach (var shunt in circuit.Shunts)
        {
            Shunts[shunt.Bus] += shunt.Takes;
        }
    }

    /// <summary>The buses outside the core, each before its parent.</summary>
    public List<int> Inward { get; } = [];

    /// <summary>For each bus, the next toward the core; −1 in the core.</summary>
    public int[] Parents { get; }

    public ILookup<int, int> Children { get; }

    /// <summary>The kW + j·kvar that the shunts of each bus take at 1 pu.</summary>
    public Complex[] Shunts { get; }

    /// <summary>The branch from a bus's parent, or the first of several.</summary>
    public CircuitBranch Feeding(int bus) => feeding[bus][0];

    public bool IsFedInParallel(int bus) => feeding[bus].Length > 1;
}
