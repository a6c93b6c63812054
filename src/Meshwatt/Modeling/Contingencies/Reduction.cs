using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// The parts of a failed network that need no programme, where it has no voltages. A part is cleared if the grid alone can serve every load in it at its peak.
/// A feeder that has only loads, and can carry all their peaks, is folded into the node that it leaves. Either step only takes limits away,
/// so what is left never drops more than the whole network does in any design, and it drops the same in this one.
/// </summary>
internal sealed class Reduction
{
    private readonly Site site;
    private readonly Circuit circuit;
    private readonly Complex[] peaks;
    private readonly List<(int Far, double Kva)>[] routes;
    private readonly int[] hosts;
    private readonly HashSet<int> cleared;

    /// <param name="site">The case, with the connections that are left.</param>
    /// <param name="circuit">Its network after the switching.</param>
    /// <param name="loads">The loads that count.</param>
    /// <param name="active">The nodes with equipment or pipes that could matter.</param>
    /// <param name="isSure">Whether a branch can be counted on for its rating.</param>
    public Reduction(
        Site site,
        Circuit circuit,
        IReadOnlyList<AskedLoad> loads,
        IEnumerable<string> active,
        Func<CircuitBranch, bool> isSure
    )
    {
        (this.site, this.circuit, peaks) = (site, circuit, new Complex[circuit.Buses.Count]);
        (routes, hosts) = ([.. peaks.Select(_ => new List<(int, double)>())], [.. Enumerable.Range(0, peaks.Length)]);
        foreach (var load in loads.Where(load => load.Carrier == Carrier.Electricity))
        {
            peaks[circuit.BusOf(load.Name)] += load.Kw.Max * load.Share.Max * new Complex(1, Loads.KvarPerKw(load.Node));
        }

        foreach (var branch in circuit.Branches.Where(isSure))
        {
            var kva = (branch.IsRatingIgnored ? null : branch.Kva) ?? double.PositiveInfinity;
            routes[branch.From].Add((branch.To, kva));
            routes[branch.To].Add((branch.From, kva));
        }

        // Chillers and heat pumps would add to what the grid must give.
        var thermal = loads.Where(load => load.Carrier != Carrier.Electricity).Select(load => load.Name).ToList();
        cleared = thermal.Count > 0 ? [] : [.. circuit.Islands.Except(Unserved())];
        if (circuit.Islands.Any(island => !cleared.Contains(island)))
        {
            Fold([.. active.Concat(thermal).Concat(site.Grid.Select(grid => grid.Node)).Select(circuit.BusOf)]);
        }
    }

    public bool IsCleared(string node) => cleared.Contains(circuit.Islands[circuit.BusOf(node)]);

    /// <summary>The node that takes a node's load.</summary>
    public string HostOf(string node) => circuit.BusOf(node) is var bus && hosts[bus] != bus ? circuit.Buses[hosts[bus]] : node;

    /// <summary>Whether a programme still needs a line or transformer.</summary>
    public bool Needs(Branch branch) => !IsCleared(branch.From) && HostOf(branch.From) == branch.From && HostOf(branch.To) == branch.To;

    /// <summary>The islands in which one tree from the connections does not serve every peak.</summary>
    private IEnumerable<int> Unserved()
    {
        var grids = site
            .Grid.Where(grid => grid.Available.Min > 0)
            .DistinctBy(grid => circuit.BusOf(grid.Node))
            .ToDictionary(grid => circuit.BusOf(grid.Node));
        var (carried, overloaded) = Feed(grids.Keys, _ => true);
        return overloaded
            .Concat(Enumerable.Range(0, peaks.Length).Where(bus => peaks[bus] != 0 && !carried.ContainsKey(bus)))
            .Concat(
                grids
                    .Where(grid => carried[grid.Key].Real > grid.Value.ImportLimitKw || carried[grid.Key].Magnitude > grid.Value.Kva)
                    .Select(grid => grid.Key)
            )
            .Select(bus => circuit.Islands[bus]);
    }

    private void Fold(HashSet<int> active)
    {
        var feeders = Circuit.Join(
            peaks.Length,
            circuit.Branches.Where(branch => !active.Contains(branch.From) && !active.Contains(branch.To))
        );
        var heads = circuit
            .Branches.Where(branch => active.Contains(branch.From) != active.Contains(branch.To))
            .Select(branch =>
                active.Contains(branch.From)
                    ? (Host: branch.From, Feeder: feeders[branch.To])
                    : (Host: branch.To, Feeder: feeders[branch.From])
            )
            .Distinct();
        var members = Enumerable.Range(0, peaks.Length).ToLookup(bus => feeders[bus]);
        foreach (var (host, feeder) in heads.GroupBy(head => head.Feeder).Where(same => same.Count() == 1).Select(same => same.First()))
        {
            var (carried, overloaded) = Feed([host], bus => feeders[bus] == feeder);
            if (overloaded.Count == 0 && members[feeder].All(bus => peaks[bus] == 0 || carried.ContainsKey(bus)))
            {
                members[feeder].ToList().ForEach(bus => hosts[bus] = host);
            }
        }
    }

    /// <summary>Sends every peak along one tree, whose parallel branches share by rating. Gives what reaches each bus, and those whose branches cannot carry it.</summary>
    private (Dictionary<int, Complex> Carried, List<int> Overloaded) Feed(IEnumerable<int> roots, Func<int, bool> mayEnter)
    {
        List<(int Bus, int Parent)> order = [.. roots.Select(root => (root, root))];
        var (carried, overloaded) = (order.ToDictionary(root => root.Bus, root => peaks[root.Bus]), new List<int>());
        for (var i = 0; i < order.Count; i++)
        {
            foreach (var (far, _) in routes[order[i].Bus])
            {
                if (mayEnter(far) && carried.TryAdd(far, peaks[far]))
                {
                    order.Add((far, order[i].Bus));
                }
            }
        }

        foreach (var (bus, parent) in Enumerable.Reverse(order).Where(each => each.Bus != each.Parent))
        {
            carried[parent] += carried[bus];
            if (carried[bus].Magnitude > routes[bus].Sum(route => route.Far == parent ? route.Kva : 0))
            {
                overloaded.Add(bus);
            }
        }

        return (carried, overloaded);
    }
}
