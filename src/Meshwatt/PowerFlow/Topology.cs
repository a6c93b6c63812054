using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>What holds of the electric network whichever candidates are built, and whatever fails.</summary>
internal sealed class Topology
{
    private readonly Dictionary<string, int> meshes;
    private readonly HashSet<string> idle = [];

    public Topology(Site site)
    {
        Site = site;
        Branches = site.IsPooled(Carrier.Electricity) ? [] : [.. site.Network.Branches.Where(branch => branch is not Pipe)];
        Places = site.Nodes.Keys.Index().ToDictionary(node => node.Item, node => node.Index);
        HasFixedPowers =
            site.Network.Shunts.Count + site.Network.Injections.Count > 0
            || Branches.Exists(branch =>
                branch
                    is Line { ChargingKvar: not 0 }
                        or Line { LeakageKw: > 0 }
                        or Transformer { NoLoadKw: > 0 }
                        or Transformer { NoLoadKvar: not 0 }
            );
        meshes = Meshes();
        if (!HasFixedPowers)
        {
            FindIdle();
        }
    }

    public Site Site { get; }

    /// <summary>The lines and transformers; none where all nodes share one bus.</summary>
    public List<Branch> Branches { get; }

    /// <summary>The number of each node.</summary>
    public IReadOnlyDictionary<string, int> Places { get; }

    /// <summary>Whether the network itself takes or gives power.</summary>
    public bool HasFixedPowers { get; }

    /// <summary>Whether a branch leads only to nodes with nothing at them, such as a building that has not opened yet.</summary>
    public bool IsIdle(Branch branch) => idle.Contains(branch.Name);

    /// <summary>Whether two branches can lie on one loop, which may pass through the utility.</summary>
    public bool ShareLoop(Branch first, Branch second) => meshes[first.Name] == meshes[second.Name];

    /// <summary>For each node by its number, a number that it shares with those that the branches join it to.</summary>
    public int[] Parts(Func<Branch, bool> joins) =>
        Join(Places.Count, Branches.Where(joins).Select(branch => (Places[branch.From], Places[branch.To])));

    private static int[] Join(int count, IEnumerable<(int From, int To)> links) =>
        Circuit.Join(count, links.Select(link => new CircuitBranch("", link.From, link.To, 0, 0, null)));

    private void FindIdle()
    {
        var links = Branches
            .SelectMany(branch =>
                new[] { (Near: branch.From, Far: branch.To, branch.Name), (Near: branch.To, Far: branch.From, branch.Name) }
            )
            .ToLookup(link => link.Near);
        bool IsEmpty(string name) =>
            Site.Nodes[name]
                is { Loads.Count: 0, Existing.Count: 0, Candidates.Count: 0, Vehicles.Count: 0, Zones.Count: 0, CustomerCount: 0 }
            && !Site.Grid.Any(grid => grid.Node == name);
        for (var next = new Queue<string>(Site.Nodes.Keys); next.TryDequeue(out var node); )
        {
            if (!IsEmpty(node))
            {
                continue;
            }

            var neighbours = links[node].Where(link => !idle.Contains(link.Name)).Select(link => link.Far).Distinct().ToList();
            if (neighbours is [var only])
            {
                idle.UnionWith(links[node].Select(link => link.Name));
                next.Enqueue(only);
            }
        }
    }

    /// <summary>Each branch outside a spanning tree closes one loop, and loops that have a branch in common are one mesh.</summary>
    private Dictionary<string, int> Meshes()
    {
        var utility = Places.Count;
        List<(int From, int To)> links =
        [
            .. Branches.Select(branch => (Places[branch.From], Places[branch.To])),
            .. Site.Grid.Select(grid => (utility, Places[grid.Node])),
        ];
        var ends = links
            .Index()
            .SelectMany(link =>
                new[] { (Near: link.Item.From, Far: link.Item.To, link.Index), (Near: link.Item.To, Far: link.Item.From, link.Index) }
            )
            .ToLookup(end => end.Near);
        var tree = new (int Parent, int Link, int Depth)?[utility + 1];
        foreach (var root in Enumerable.Range(0, tree.Length).Where(node => tree[node] is null))
        {
            tree[root] = (root, -1, 0);
            for (var next = new Queue<int>([root]); next.TryDequeue(out var node); )
            {
                foreach (var (_, far, link) in ends[node].Where(end => tree[end.Far] is null))
                {
                    tree[far] = (node, link, tree[node]!.Value.Depth + 1);
                    next.Enqueue(far);
                }
            }
        }

        var together = new List<(int, int)>();
        foreach (var (link, (from, to)) in links.Index())
        {
            for (var (a, b) = (from, to); a != b; a = tree[a]!.Value.Parent)
            {
                (a, b) = tree[a]!.Value.Depth >= tree[b]!.Value.Depth ? (a, b) : (b, a);
                together.Add((link, tree[a]!.Value.Link));
            }
        }

        return Branches.Zip(Join(links.Count, together), (branch, mesh) => (branch.Name, mesh)).ToDictionary();
    }
}
