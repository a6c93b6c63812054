namespace Meshwatt.Optimization.Interior.Sparse;

/// <summary>
/// The symbolic factorisation of a symmetric matrix whose last nodes, the border, are not eliminated. Column k of the factor belongs to the
/// k-th node of <see cref="Order"/>, and names its rows by their nodes.
/// </summary>
internal sealed class EliminationPattern
{
    public const int WidestPanel = 4;

    /// <param name="count">How many nodes are eliminated.</param>
    /// <param name="border">How many follow them.</param>
    /// <param name="leading">How many of the first are eliminated before their neighbours. No two of them may be neighbours.</param>
    /// <param name="edges">The entries off the diagonal, each once. None joins two nodes of the border.</param>
    public EliminationPattern(int count, int border, int leading, IReadOnlyList<(int, int)> edges)
    {
        (Count, Border) = (count, border);
        List<int>[] graph = [.. Enumerable.Range(0, count + border).Select(_ => new List<int>())];
        foreach (var (a, b) in edges)
        {
            graph[a].Add(b);
            graph[b].Add(a);
        }

        Order = Postordered(graph, MinimumDegree.Order(graph, count, leading));
        var places = PlacesOf(Order, graph.Length);
        var below = FillIn(graph, places);
        (Starts, BorderStarts, Rows) = (new int[count + 1], new int[count], new int[below.Sum(column => column.Length)]);
        for (var (k, at) = (0, 0); k < count; Starts[++k] = at)
        {
            BorderStarts[k] = at + below[k].Count(place => place < count);
            Array.ForEach(below[k], place => Rows[at++] = place < count ? Order[place] : place);
            Multiplications += below[k].Length * (below[k].Length + 1L) / 2;
        }

        PanelWidths = PanelsOf(below);
        Updates = new(count, UpdatesOf(below));
        (int, Edge) OfEarlier((int A, int B) edge, int index) =>
            places[edge.A] < places[edge.B] ? (places[edge.A], new(edge.B, index)) : (places[edge.B], new(edge.A, index));
        Edges = new(count, [.. edges.Select(OfEarlier)]);
    }

    public int Count { get; }

    public int Border { get; }

    public int[] Order { get; }

    /// <summary>Where each column of the factor starts, and the last ends.</summary>
    public int[] Starts { get; }

    /// <summary>Where its entries in the border start.</summary>
    public int[] BorderStarts { get; }

    /// <summary>The node of each entry of the factor.</summary>
    public int[] Rows { get; }

    /// <summary>
    /// For the last column of each panel, how many it has; else 0. A panel is up to <see cref="WidestPanel"/> columns in a row with the same
    /// entries below them, which update later columns together.
    /// </summary>
    public int[] PanelWidths { get; }

    /// <summary>For each column, the earlier panels, or the start of its own, that have entries in its row.</summary>
    public Grouped<Update> Updates { get; }

    /// <summary>For each column, the matrix's own entries below the diagonal.</summary>
    public Grouped<Edge> Edges { get; }

    public long Multiplications { get; }

    /// <summary>The place of an entry in the lower triangle of the border, row by row.</summary>
    public static int InTriangle(int row, int column) => (row * (row + 1) / 2) + column;

    /// <summary>The entries in the lower triangle of the border that the elimination fills.</summary>
    public List<(int Row, int Column)> SchurEntries()
    {
        // A column's border is part of its parent's, so only the roots of the elimination tree count.
        var roots = Enumerable.Range(0, Count).Where(k => BorderStarts[k] == Starts[k]);
        var entries =
            from k in roots
            let own = Rows[Starts[k]..Starts[k + 1]]
            from row in own
            from column in own
            where column <= row
            select (row - Count, column - Count);
        return [.. entries.Distinct()];
    }

    private static int[] PlacesOf(int[] order, int size)
    {
        int[] places = [.. Enumerable.Range(0, size)];
        for (var k = 0; k < order.Length; k++)
        {
            places[order[k]] = k;
        }

        return places;
    }

    /// <summary>An order with the same fill-in, in which each subtree of the elimination tree is finished while it is in the cache.</summary>
    private static int[] Postordered(List<int>[] graph, int[] order)
    {
        var (places, root) = (PlacesOf(order, graph.Length), order.Length);
        int[] parents = [.. order.Select(_ => root)];
        int[] ancestors = [.. parents];
        for (var k = 0; k < root; k++)
        {
            foreach (var neighbour in graph[order[k]])
            {
                for (int place = places[neighbour], next; place < k; place = next)
                {
                    (next, ancestors[place]) = (ancestors[place], k);
                    parents[place] = next == root ? k : parents[place];
                }
            }
        }

        var children = new Grouped<int>(root + 1, [.. parents.Select((parent, child) => (parent, child))]);
        var (reversed, pending) = (new List<int>(root), new Stack<int>(children[root].ToArray()));
        while (pending.TryPop(out var place))
        {
            reversed.Add(order[place]);
            foreach (var child in children[place])
            {
                pending.Push(child);
            }
        }

        reversed.Reverse();
        return [.. reversed];
    }

    private static int[] PanelsOf(int[][] below)
    {
        var widths = new int[below.Length];
        for (var k = 0; k < below.Length; k++)
        {
            widths[k] = 1;
            if (k > 0 && widths[k - 1] < WidestPanel && below[k - 1].Length == below[k].Length + 1 && below[k - 1][0] == k)
            {
                (widths[k], widths[k - 1]) = (widths[k - 1] + 1, 0);
            }
        }

        return widths;
    }

    private List<(int, Update)> UpdatesOf(int[][] below)
    {
        List<(int, Update)> updates = [];
        for (var (k, width) = (0, 1); k < Count; width = PanelWidths[k++] > 0 ? 1 : width + 1)
        {
            var targets = PanelWidths[k] > 0 ? BorderStarts[k] - Starts[k] : 1;
            for (var i = 0; i < targets; i++)
            {
                updates.Add((below[k][i], new(k, width, below[k].Length - i)));
            }
        }

        return updates;
    }

    /// <summary>For each column, the places of its rows in rising order: its own entries, and those that its children hand on.</summary>
    private int[][] FillIn(List<int>[] graph, int[] places)
    {
        var (below, handedOn, marks) = (new int[Count][], new List<int[]>?[Count], new int[graph.Length]);
        List<int> rows = [];
        for (var k = 0; k < Count; k++)
        {
            rows.Clear();
            graph[Order[k]].ForEach(node => Take(places[node]));
            handedOn[k]?.ForEach(child => Array.ForEach(child, Take));
            rows.Sort();
            below[k] = [.. rows];
            if (rows is [var parent, ..] && parent < Count)
            {
                (handedOn[parent] ??= []).Add(below[k]);
            }

            void Take(int place)
            {
                if (place > k && marks[place] <= k)
                {
                    marks[place] = k + 1;
                    rows.Add(place);
                }
            }
        }

        return below;
    }

    /// <summary>Columns up to <paramref name="Last"/>, whose final <paramref name="Length"/> entries start in the row of a later one.</summary>
    public readonly record struct Update(int Last, int Width, int Length);

    /// <summary>An entry of the matrix: its later node, and its number among the edges.</summary>
    public readonly record struct Edge(int Node, int Index);
}
