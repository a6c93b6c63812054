using System.Numerics;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// Finds the feeders of a lossless network that hold only loads, behind branches that are sure to carry all their peaks. Nothing is left
/// to decide there, so each is folded into the bus that it leaves. That only takes away limits which cannot bind.
/// </summary>
internal sealed class FeederReduction
{
    private readonly Circuit circuit;
    private readonly Complex[] peaks;
    private readonly List<Link>[] links;
    private readonly int[] hosts;

    /// <param name="circuit">The network.</param>
    /// <param name="peaks">For each bus, kW + j·kvar that its load never passes.</param>
    /// <param name="isFirm">Whether a branch can be counted on for its rating.</param>
    public FeederReduction(Circuit circuit, IEnumerable<Complex> peaks, Func<CircuitBranch, bool> isFirm)
    {
        (this.circuit, this.peaks) = (circuit, [.. peaks]);
        (links, hosts) = ([.. circuit.Buses.Select(_ => new List<Link>())], [.. Enumerable.Range(0, circuit.Buses.Count)]);
        foreach (var branch in circuit.Branches)
        {
            var rating = (branch.IsRatingIgnored ? null : branch.Kva) ?? double.PositiveInfinity;
            var firmKva = isFirm(branch) ? rating : 0;
            links[branch.From].Add(new(branch, branch.To, firmKva));
            links[branch.To].Add(new(branch, branch.From, firmKva));
        }
    }

    /// <summary>The bus that takes a bus's load: itself, unless it has been folded.</summary>
    public int HostOf(int bus)
    {
        while (hosts[bus] != bus)
        {
            bus = hosts[bus];
        }

        return bus;
    }

    /// <summary>Folds radial ends, whose flows are unique, and gives them from the far ends inwards.</summary>
    /// <param name="isPassive">Whether a bus has nothing but load.</param>
    public List<FoldedBus> FoldRadial(Func<int, bool> isPassive)
    {
        var folded = new List<FoldedBus>();
        for (var next = new Queue<int>(Enumerable.Range(0, hosts.Length)); next.TryDequeue(out var bus); )
        {
            var route = hosts[bus] == bus && isPassive(bus) ? links[bus].FindAll(link => hosts[link.Far] == link.Far) : [];
            if (route is [{ Far: var parent }, ..] && route.TrueForAll(link => link.Far == parent) && Carries(bus, parent, peaks[bus]))
            {
                folded.Add(new(bus, parent, Shares(route, peaks[bus])));
                Fold(bus, parent);
                next.Enqueue(parent);
            }
        }

        return folded;
    }

    /// <summary>Folds whole feeders, loops and all, that leave a single bus. Their flows are not unique, so it gives none.</summary>
    /// <param name="isPassive">Whether a bus has nothing but load.</param>
    public void FoldMeshed(Func<int, bool> isPassive)
    {
        var feeders = Circuit.Join(hosts.Length, circuit.Branches.Where(branch => isPassive(branch.From) && isPassive(branch.To)));
        foreach (var members in Enumerable.Range(0, hosts.Length).Where(isPassive).GroupBy(bus => feeders[bus]))
        {
            var heads = members.SelectMany(bus => links[bus]).Select(link => link.Far).Where(far => !isPassive(far));
            if (heads.Distinct().ToList() is not [var host])
            {
                continue;
            }

            var (carried, overloaded) = Feed([host], bus => feeders[bus] == members.Key);
            if (overloaded.Count == 0 && !Unreached(members, carried).Any())
            {
                members.ToList().ForEach(bus => Fold(bus, host));
            }
        }
    }

    /// <summary>Feeds every peak from some buses. Gives what each of those supplies, and the buses that fail to get theirs.</summary>
    public (IReadOnlyDictionary<int, Complex> Supplied, IEnumerable<int> Unserved) FeedFrom(IEnumerable<int> sources)
    {
        var (carried, overloaded) = Feed(sources, _ => true);
        return (carried, [.. overloaded, .. Unreached(Enumerable.Range(0, hosts.Length), carried)]);
    }

    /// <summary>Branches side by side share a load by their ratings.</summary>
    private static List<(CircuitBranch Branch, double Share)> Shares(List<Link> route, Complex peak)
    {
        var (total, unrated) = (route.Sum(link => link.FirmKva), route.Count(link => double.IsInfinity(link.FirmKva)));
        double Share(double kva) =>
            peak == 0 ? 0
            : unrated == 0 ? kva / total
            : double.IsInfinity(kva) ? 1.0 / unrated
            : 0;
        return route.ConvertAll(link => (link.Branch, Share(link.FirmKva)));
    }

    private bool Carries(int bus, int parent, Complex load) =>
        load.Magnitude <= links[bus].Sum(link => link.Far == parent ? link.FirmKva : 0);

    private IEnumerable<int> Unreached(IEnumerable<int> buses, Dictionary<int, Complex> carried) =>
        buses.Where(bus => peaks[bus] != 0 && !carried.ContainsKey(bus));

    private void Fold(int bus, int host) => (hosts[bus], peaks[host], peaks[bus]) = (host, peaks[host] + peaks[bus], 0);

    /// <summary>Sends every peak along one spanning tree. Gives what reaches each bus, and those whose branches cannot carry it.</summary>
    private (Dictionary<int, Complex> Carried, List<int> Overloaded) Feed(IEnumerable<int> roots, Func<int, bool> mayEnter)
    {
        List<(int Bus, int Parent)> order = [.. roots.Select(root => (root, root))];
        var (carried, overloaded) = (order.ToDictionary(root => root.Bus, root => peaks[root.Bus]), new List<int>());
        for (var i = 0; i < order.Count; i++)
        {
            foreach (var (_, far, firmKva) in links[order[i].Bus])
            {
                if (firmKva > 0 && mayEnter(far) && carried.TryAdd(far, peaks[far]))
                {
                    order.Add((far, order[i].Bus));
                }
            }
        }

        foreach (var (bus, parent) in Enumerable.Reverse(order).Where(each => each.Bus != each.Parent))
        {
            carried[parent] += carried[bus];
            if (!Carries(bus, parent, carried[bus]))
            {
                overloaded.Add(bus);
            }
        }

        return (carried, overloaded);
    }

    private readonly record struct Link(CircuitBranch Branch, int Far, double FirmKva);
}

/// <summary>A bus whose load, with all beyond it, comes from its parent, and the share of that in each branch between them.</summary>
internal sealed record FoldedBus(int Bus, int Parent, IReadOnlyList<(CircuitBranch Branch, double Share)> Branches);
