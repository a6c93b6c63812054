using Meshwatt.Domain;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Covers;

/// <summary>
/// Nodes that pipes may join, for one carrier with all its grades. Those that are joined whatever the plan buys form a district, and the
/// candidate pipes between districts are routes.
/// </summary>
internal sealed class SupplyArea
{
    private SupplyArea(Design design, string carrier, IReadOnlyList<List<string>> districts, IReadOnlyList<Pipe> pipes)
    {
        var site = design.Site;
        (Carrier, Name, DistrictCount) = (carrier, $"{districts[0][0]}.{carrier}", districts.Count);
        DistrictOf = districts.Index().SelectMany(each => each.Item, (each, node) => (node, each.Index)).ToDictionary();
        Pipes = pipes.Select(pipe => pipe.Name).ToHashSet();
        Routes =
        [
            .. from pipe in pipes
            let route = new Route(pipe.Name, DistrictOf[pipe.From], DistrictOf[pipe.To], IsThere(design, pipe), pipe.Cost ?? 0)
            where route.From != route.To
            select route,
        ];

        bool HasLoad(string node) => site.Nodes[node].Loads.Any(load => site.BaseCarrier(load.Key) == carrier && load.Value.Max > 0);
        Loaded = [.. DistrictOf.Keys.Where(HasLoad).Select(node => DistrictOf[node]).Distinct()];

        bool Feeds(Port port) => port.Kind != PortKind.Input && site.BaseCarrier(port.Carrier) == carrier;
        Sources =
        [
            .. design.Assets.Where(asset => DistrictOf.ContainsKey(asset.Node) && !asset.IsAbsent && asset.Technology.Ports.Any(Feeds)),
        ];
        Stores = [.. Sources.Where(asset => asset.Technology.Store is { } store && site.BaseCarrier(store.Input) == carrier)];
    }

    /// <summary>The carrier at the end of its grades' chain.</summary>
    public string Carrier { get; }

    public string Name { get; }

    public int DistrictCount { get; }

    /// <summary>The number of each node's district.</summary>
    public IReadOnlyDictionary<string, int> DistrictOf { get; }

    /// <summary>The names of the pipes that have both ends in it.</summary>
    public IReadOnlySet<string> Pipes { get; }

    public IReadOnlyList<Route> Routes { get; }

    /// <summary>The districts that have a load.</summary>
    public IReadOnlyList<int> Loaded { get; }

    /// <summary>The equipment that may give the carrier.</summary>
    public IReadOnlyList<Asset> Sources { get; }

    /// <summary>The sources that only give back what they have taken of it.</summary>
    public IReadOnlyList<Asset> Stores { get; }

    /// <summary>
    /// Those with a load, of every carrier but electricity, which a grid supplies at any load. Each node of a larger district is also an
    /// area by itself, to which its pipes are one more supply: what they lose is then the price of having no source of its own.
    /// </summary>
    public static IEnumerable<SupplyArea> AllOf(Design design) =>
        from carrier in Domain.Carrier.BuiltInNames
        where carrier != Domain.Carrier.Electricity
        from area in Of(design, carrier)
        where area.Loaded.Count > 0
        select area;

    private static Linear IsThere(Design design, Pipe pipe) => design.Branches[pipe.Name]?.IsThere ?? 1;

    private static IEnumerable<SupplyArea> Of(Design design, string carrier)
    {
        var site = design.Site;
        List<string> nodes = [.. site.Nodes.Keys];
        if (site.IsPooled(carrier))
        {
            yield return new(design, carrier, [nodes], []);
            yield break;
        }

        List<Pipe> pipes =
        [
            .. site.Network.InService(orMayBe: true).OfType<Pipe>().Where(pipe => site.BaseCarrier(pipe.Carries) == carrier),
        ];
        var (districts, areas) = (new DisjointSets(nodes.Count), new DisjointSets(nodes.Count));
        var numbers = nodes.Index().ToDictionary(each => each.Item, each => each.Index);
        foreach (var pipe in pipes)
        {
            int[] ends = [numbers[pipe.From], numbers[pipe.To]];
            areas.Unite(ends);
            districts.Unite(IsThere(design, pipe).IsConstant ? ends : []);
        }

        var pipesIn = pipes.ToLookup(pipe => areas.Find(numbers[pipe.From]));
        foreach (var area in nodes.GroupBy(node => areas.Find(numbers[node])))
        {
            var parts = area.GroupBy(node => districts.Find(numbers[node])).Select(district => district.ToList()).ToList();
            yield return new(design, carrier, parts, [.. pipesIn[area.Key]]);
            foreach (var node in parts.Where(part => part.Count > 1).SelectMany(part => part))
            {
                yield return new(
                    design,
                    carrier,
                    [
                        [node],
                    ],
                    []
                );
            }
        }
    }
}

/// <summary>A candidate pipe between two districts.</summary>
/// <param name="Name">The pipe's.</param>
/// <param name="From">One district.</param>
/// <param name="To">The other.</param>
/// <param name="IsThere">1 where it is laid, else 0.</param>
/// <param name="Cost">What laying it costs.</param>
internal sealed record Route(string Name, int From, int To, Linear IsThere, double Cost);
