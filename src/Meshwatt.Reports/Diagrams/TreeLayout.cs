using Meshwatt.Domain;

namespace Meshwatt.Reports.Diagrams;

/// <summary>A node's cell in a one-line diagram. Its busbar reaches right to its last child, so every feeder runs straight down.</summary>
/// <param name="Column">From 0, to the right.</param>
/// <param name="Row">From 0, downwards.</param>
/// <param name="Parent">The node that it hangs from; null in the top row.</param>
public readonly record struct Cell(int Column, int Row, string? Parent);

/// <summary>Lays a network out as trees that hang from its grid connections.</summary>
public static class TreeLayout
{
    internal static IReadOnlyDictionary<string, Cell> Of(Site site) =>
        Of([.. site.Nodes.Keys], [.. site.Grid.Select(grid => grid.Node)], Links(site));

    /// <summary>The cell of each node.</summary>
    /// <param name="nodes">All nodes.</param>
    /// <param name="roots">Those of the top row. Each island without one gets its first node.</param>
    /// <param name="links">A weak one joins the tree only where no other reaches its far end.</param>
    public static IReadOnlyDictionary<string, Cell> Of(
        IReadOnlyList<string> nodes,
        IReadOnlyList<string> roots,
        IEnumerable<(string From, string To, bool IsWeak)> links
    )
    {
        var reached = Search(nodes, roots, links);
        var children = reached.Where(node => node.Parent is not null).ToLookup(node => node.Parent!, node => node.Name);

        // Bottom up: the last column that each subtree takes in each of its rows. The deepest child goes first, so the left edge is
        // straight.
        var (edges, offsets) = (new Dictionary<string, List<int>>(), new Dictionary<string, int>());
        List<int> Pack(IEnumerable<string> siblings)
        {
            List<int> right = [];
            foreach (var name in siblings.OrderByDescending(name => edges[name].Count))
            {
                var own = edges[name];
                var offset = offsets[name] = right.Take(own.Count).DefaultIfEmpty(-1).Max() + 1;
                right = [.. own.Select(column => column + offset), .. right.Skip(own.Count)];
            }

            return right;
        }

        foreach (var (name, _) in Enumerable.Reverse(reached))
        {
            var below = Pack(children[name]);
            edges[name] = [children[name].Select(child => offsets[child]).DefaultIfEmpty().Max(), .. below];
        }

        Pack(reached.Where(node => node.Parent is null).Select(node => node.Name));
        var cells = new Dictionary<string, Cell>();
        foreach (var (name, parent) in reached)
        {
            cells[name] = parent is null
                ? new(offsets[name], 0, null)
                : new(cells[parent].Column + offsets[name], cells[parent].Row + 1, parent);
        }

        return cells;
    }

    /// <summary>Where there are no cables, the nodes that share the bus of the grid, or else of the first node.</summary>
    internal static IEnumerable<(string From, string To)> SharedBus(Site site)
    {
        var hub = site.Grid.Select(grid => grid.Node).Concat(site.Nodes.Keys).First();
        return site.IsPooled(Carrier.Electricity) ? site.Nodes.Keys.Where(node => node != hub).Select(node => (hub, node)) : [];
    }

    private static IEnumerable<(string From, string To, bool IsWeak)> Links(Site site)
    {
        var serving = site.Network.InService().Select(branch => branch.Name).ToHashSet();
        return site
            .Network.Branches.Where(branch => branch.Choice is not { Built: false })
            .Select(branch => (branch.From, branch.To, branch is Pipe || !serving.Contains(branch.Name)))
            .Concat(SharedBus(site).Select(link => (link.From, link.To, false)));
    }

    /// <summary>Breadth first, so parents come before their children.</summary>
    private static List<(string Name, string? Parent)> Search(
        IReadOnlyList<string> nodes,
        IReadOnlyList<string> roots,
        IEnumerable<(string From, string To, bool IsWeak)> links
    )
    {
        var ends = links.SelectMany(link => new[] { link, (From: link.To, To: link.From, link.IsWeak) }).ToLookup(link => link.From);
        var (seen, reached, order) = (new HashSet<string>(), new List<(string, string?)>(), 0);
        var next = new PriorityQueue<(string Name, string? Parent), (int Rank, int Order)>();
        next.EnqueueRange(roots.Select(root => ((root, (string?)null), (0, ++order))));
        next.EnqueueRange(nodes.Select(node => ((node, (string?)null), (2, ++order))));
        while (next.TryDequeue(out var step, out _))
        {
            if (seen.Add(step.Name))
            {
                reached.Add(step);
                next.EnqueueRange(ends[step.Name].Select(link => ((link.To, (string?)step.Name), (link.IsWeak ? 1 : 0, ++order))));
            }
        }

        return reached;
    }
}
