using System.Runtime.InteropServices;

namespace Meshwatt.Optimization.Interior;

/// <summary>
/// One sparsity pattern that holds every one of some models, so that they can be worked on side by side. Its nodes are the columns, the
/// rows, the four rows of each cone, and last the border: the copies of shared columns. A model leaves empty the nodes that it lacks.
/// </summary>
internal sealed class BatchPattern
{
    public BatchPattern(IReadOnlyList<ConicModel> models)
    {
        LabelNumbers[] numbers = [new(), new(), new(), new()];
        var (columns, rows, cones, border) = (numbers[0], numbers[1], numbers[2], numbers[3]);
        List<Placement> placements = [];
        foreach (var model in models)
        {
            Array.ForEach(numbers, each => each.BeginModel(model.FirstStep));
            var presolve = model.Presolve;
            int NumberOf(Column column, int index) =>
                presolve.IsFixed(index) ? -1 : (model.SharedOf(index) < 0 ? columns : border).Take(column.Label);
            placements.Add(
                new(
                    model,
                    [.. model.Model.Columns.Select(NumberOf)],
                    [.. presolve.Rows.Select((row, index) => presolve.IsKept(index) ? rows.Take(row.Label) : -1)],
                    [.. model.Cones.Select(cone => ConeRows.Size * cones.Take(cone.First.Label))]
                )
            );
        }

        (FirstRow, FirstCone) = (columns.Count, columns.Count + rows.Count);
        FirstBorder = FirstCone + (ConeRows.Size * cones.Count);
        (Count, Placements) = (FirstBorder + border.Count, placements);
        List<int>[] entries = [.. Enumerable.Range(0, FirstBorder - FirstRow).Select(_ => new List<int>())];
        var isIn = new bool[Count];
        foreach (var placement in placements)
        {
            Shift(placement);
            foreach (var (row, node) in placement.Constraints)
            {
                Merge(entries[node - FirstRow], row, placement.Columns, isIn);
            }
        }

        Starts = new int[FirstBorder + 1];
        Entries = [.. entries.SelectMany(row => row)];
        for (var node = FirstRow; node < FirstBorder; node++)
        {
            Starts[node + 1] = Starts[node] + entries[node - FirstRow].Count;
        }
    }

    public int FirstRow { get; }

    public int FirstCone { get; }

    public int FirstBorder { get; }

    public int Count { get; }

    /// <summary>Where the entries of each node start. Only rows have any.</summary>
    public int[] Starts { get; }

    /// <summary>The column's node in each entry.</summary>
    public int[] Entries { get; }

    /// <summary>One for each model.</summary>
    public IReadOnlyList<Placement> Placements { get; }

    /// <summary>The pairs of nodes in the Newton system: each entry, and then each pair of rows of each cone.</summary>
    public List<(int, int)> Edges()
    {
        List<(int, int)> edges = [];
        for (var node = FirstRow; node < FirstBorder; node++)
        {
            edges.AddRange(Entries[Starts[node]..Starts[node + 1]].Select(column => (node, column)));
        }

        for (var first = FirstCone; first < FirstBorder; first += ConeRows.Size)
        {
            edges.AddRange(ConeBarrier.Pairs.Select(pair => (first + pair.Row, first + pair.Column)));
        }

        return edges;
    }

    private static void Merge(List<int> entries, Row row, int[] nodes, bool[] isIn)
    {
        foreach (var node in CollectionsMarshal.AsSpan(entries))
        {
            isIn[node] = true;
        }

        foreach (var column in row.Columns)
        {
            if (nodes[column] >= 0 && !isIn[nodes[column]])
            {
                entries.Add(nodes[column]);
            }
        }

        foreach (var node in CollectionsMarshal.AsSpan(entries))
        {
            isIn[node] = false;
        }
    }

    /// <summary>Turns numbers within their kinds into nodes.</summary>
    private void Shift(Placement placement)
    {
        var (model, columns, rows, cones) = placement;
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i] += columns[i] >= 0 && model.SharedOf(i) >= 0 ? FirstBorder : 0;
        }

        foreach (ref var row in rows.AsSpan())
        {
            row += row >= 0 ? FirstRow : 0;
        }

        foreach (ref var cone in cones.AsSpan())
        {
            cone += FirstCone;
        }
    }
}

/// <summary>The node of each of a model's columns and rows, or −1 where presolve took it out, and the first node of each cone.</summary>
internal sealed record Placement(ConicModel Model, int[] Columns, int[] Rows, int[] Cones)
{
    /// <summary>The rows that are left, and those of the cones.</summary>
    public IEnumerable<(Row Row, int Node)> Constraints
    {
        get
        {
            for (var i = 0; i < Rows.Length; i++)
            {
                if (Rows[i] >= 0)
                {
                    yield return (Model.Presolve.Rows[i], Rows[i]);
                }
            }

            for (var i = 0; i < ConeRows.Size * Cones.Length; i++)
            {
                var (cone, part) = Math.DivRem(i, ConeRows.Size);
                yield return (Model.Cones[cone][part], Cones[cone] + part);
            }
        }
    }
}
