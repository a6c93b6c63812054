using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>
/// Finds the parts of a site that have their own meters and meet only at the grid's bus, so that the search can plan each by itself.
/// </summary>
internal static class MeterSubsystems
{
    /// <summary>
    /// Each trace with its subsystem, counted from 1, or with 0 for what is left; none where the site does not fall apart so.
    /// </summary>
    public static IReadOnlyList<PartitionSeed> Of(Design design, IReadOnlyList<Period> periods)
    {
        var site = design.Site;
        if (
            site.Grid is not [{ Tariff: null } grid]
            || site.IsCollapsed
            || site.Network.Pipes.Count > 0
            || site.Network.Heat == HeatSharing.Shared
        )
        {
            return [];
        }

        var places = site.IsPooled(Carrier.Electricity)
            ? site.Nodes.Keys.Index().ToDictionary(node => node.Item, node => node.Index)
            : Spurs(design, design.Circuit.BusOf(grid.Node));
        var groups = site
            .Nodes.Where(node => node.Value.Tariff is not null && places.ContainsKey(node.Key))
            .Select(node => places[node.Key])
            .Distinct()
            .Index()
            .ToDictionary(each => each.Item, each => each.Index + 1);
        int GroupOf(TraceKey key) =>
            key.Element != Element.Grid && places.TryGetValue(key.Node, out var place) ? groups.GetValueOrDefault(place) : 0;

        // A branch from the grid's bus has traces at both ends, and belongs to the far one, whose anchor comes later.
        return groups.Count < 2
            ? []
            :
            [
                .. periods
                    .SelectMany(period => period.Traces.Select(trace => new PartitionSeed(GroupOf(trace.Key), period.Block, trace.Value)))
                    .OrderBy(anchor => anchor.Subsystem),
            ];
    }

    /// <summary>For each node off the grid's bus, a number that it shares with those which it can reach without passing that bus.</summary>
    private static Dictionary<string, int> Spurs(Design design, int hub)
    {
        var circuit = design.Circuit;
        int[] spurs = [.. Enumerable.Range(0, circuit.Buses.Count)];
        foreach (var branch in circuit.Branches.Where(branch => branch.From != hub && branch.To != hub))
        {
            var (from, to) = (spurs[branch.From], spurs[branch.To]);
            spurs = Array.ConvertAll(spurs, spur => spur == from ? to : spur);
        }

        return design
            .Site.Nodes.Keys.Where(node => circuit.BusOf(node) != hub)
            .ToDictionary(node => node, node => spurs[circuit.BusOf(node)]);
    }
}
