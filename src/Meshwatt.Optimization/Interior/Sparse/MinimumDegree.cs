using System.Runtime.InteropServices;

namespace Meshwatt.Optimization.Interior.Sparse;

/// <summary>Orders the elimination of a symmetric matrix for little fill-in: next is always the node with the fewest neighbours.</summary>
internal static class MinimumDegree
{
    /// <param name="graph">Each node's neighbours.</param>
    /// <param name="count">How many nodes are eliminated. The rest are the border, which only counts toward degrees.</param>
    /// <param name="leading">The nodes below this come first, whatever their degrees. No two of them may be neighbours.</param>
    public static int[] Order(IReadOnlyList<List<int>> graph, int count, int leading)
    {
        // Keeping the neighbours of a dense node up to date would take most of the time, and it comes last anyway.
        var mostDegree = 16 + (4 * Math.Sqrt(count));
        var open = new List<int>?[graph.Count];
        List<int> dense = [];
        for (var node = 0; node < count; node++)
        {
            if (node >= leading && graph[node].Count > mostDegree)
            {
                dense.Add(node);
            }
            else
            {
                open[node] = [.. graph[node]];
            }
        }

        var (order, marks, mark) = (new List<int>(count), new int[graph.Count], 0);
        List<int> Eliminate(int node)
        {
            var clique = open[node]!;
            open[node] = null;
            order.Add(node);
            foreach (var neighbour in clique)
            {
                if (open[neighbour] is { } own)
                {
                    marks[neighbour] = ++mark;
                    Join(own, node, clique, marks, mark);
                }
            }

            return clique;
        }

        for (var node = 0; node < leading; node++)
        {
            Eliminate(node);
        }

        var queue = new PriorityQueue<int, long>();
        long Key(int node) => ((long)open[node]!.Count << 32) + node;
        void Enqueue(IEnumerable<int> nodes)
        {
            foreach (var node in nodes.Where(node => open[node] is not null))
            {
                queue.Enqueue(node, Key(node));
            }
        }

        Enqueue(Enumerable.Range(0, count));
        while (queue.TryDequeue(out var node, out var key))
        {
            if (open[node] is not null && key == Key(node))
            {
                Enqueue(Eliminate(node));
            }
        }

        return [.. order, .. dense];
    }

    /// <summary>Replaces the eliminated node among a node's neighbours by those of its own that are not marked or there already.</summary>
    private static void Join(List<int> own, int eliminated, List<int> clique, int[] marks, int mark)
    {
        foreach (ref var other in CollectionsMarshal.AsSpan(own))
        {
            other = other == eliminated ? own[^1] : other;
            marks[other] = mark;
        }

        own.RemoveAt(own.Count - 1);
        foreach (var other in CollectionsMarshal.AsSpan(clique))
        {
            if (marks[other] != mark)
            {
                own.Add(other);
            }
        }
    }
}
