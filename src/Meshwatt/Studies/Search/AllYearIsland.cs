using Meshwatt.Domain;

namespace Meshwatt.Studies.Search;

/// <summary>
/// The site as <c>goals.island_all_year</c> has it: the critical loads alone, with the grid never there and nothing billed.
/// </summary>
internal static class AllYearIsland
{
    public static Site Of(Site site) =>
        site with
        {
            Grid = [.. site.Grid.Select(connection => connection with { Available = 0, Tariff = null })],
            Baseline = site.Baseline with { Tariff = null },
            Nodes = new OrderedDictionary<string, Node>(
                site.Nodes.Select(node => KeyValuePair.Create(node.Key, CriticalPart(node.Value, site.Timeline)))
            ),
        };

    private static Node CriticalPart(Node node, Timeline timeline)
    {
        var loads = new OrderedDictionary<string, Series>();
        foreach (var (carrier, load) in node.Loads)
        {
            var share = node.CriticalShare(carrier);
            loads[carrier] = new([.. Enumerable.Range(0, timeline.Steps).Select(step => load[step] * share[step])])
            {
                IsSynthetic = load.IsSynthetic,
            };
        }

        return node with
        {
            Loads = loads,
            Tariff = null,
            Flexibility = null,
            Vehicles = new Node().Vehicles,
            Zones = new Node().Zones,
            Critical = new(loads.ToDictionary(load => load.Key, _ => (Series)1)),
        };
    }
}
