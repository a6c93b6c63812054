using Meshwatt.Optimization.Interior.Sparse;

namespace Meshwatt.Optimization.Interior;

/// <summary>
/// Joins the borders of the batches of blocks to the shared columns, which have the first lane of a batch of their own. Sums are taken
/// block by block, so they do not depend on the threads.
/// </summary>
internal sealed class Linking
{
    /// <summary>For each block, its nodes in the border and those of their shared columns.</summary>
    private readonly (int Border, int Shared)[][] copies;

    /// <summary>For each block, each entry of its Schur complement and the shared edge that it adds to, or the complement of a node.</summary>
    private readonly (int Entry, int Edge)[][] schur;
    private readonly int ownEdges;

    public Linking(BatchPattern blocks, EliminationPattern elimination, BatchPattern shared)
    {
        Edges = shared.Edges();
        ownEdges = Edges.Count;
        var (entries, known) = (elimination.SchurEntries(), new Dictionary<(int, int), int>());
        int EdgeOf(int a, int b)
        {
            var pair = (Math.Max(a, b), Math.Min(a, b));
            if (known.TryAdd(pair, Edges.Count))
            {
                Edges.Add(pair);
            }

            return known[pair];
        }

        (int, int)[] CopiesOf(Placement block) =>
            [
                .. from column in Enumerable.Range(0, block.Columns.Length)
                where block.Columns[column] >= blocks.FirstBorder
                select (block.Columns[column], shared.Placements[0].Columns[block.Model.SharedOf(column)]),
            ];
        (int, int)[] SchurOf((int Border, int Shared)[] own)
        {
            int[] nodes = [.. Enumerable.Repeat(-1, elimination.Border)];
            Array.ForEach(own, copy => nodes[copy.Border - blocks.FirstBorder] = copy.Shared);
            return
            [
                .. from entry in entries
                let a = nodes[entry.Row]
                let b = nodes[entry.Column]
                where a >= 0 && b >= 0
                select (EliminationPattern.InTriangle(entry.Row, entry.Column), a == b ? ~a : EdgeOf(a, b)),
            ];
        }

        copies = [.. blocks.Placements.Select(CopiesOf)];
        schur = [.. copies.Select(SchurOf)];
    }

    /// <summary>Those of the shared part's Newton system: its own, and then the ones that the blocks fill in.</summary>
    public List<(int, int)> Edges { get; }

    /// <summary>Copies a vector of the shared columns into the border of a batch.</summary>
    public void HandDown(LaneArray shared, int batch, LaneArray own)
    {
        foreach (var (block, lane) in BlocksOf(batch))
        {
            foreach (var copy in copies[block])
            {
                own[copy.Border, lane] = shared[copy.Shared, 0];
            }
        }
    }

    /// <summary>Adds the border of a batch to a vector of the shared columns.</summary>
    public void SumUp(int batch, LaneArray own, LaneArray shared)
    {
        foreach (var (block, lane) in BlocksOf(batch))
        {
            foreach (var copy in copies[block])
            {
                shared[copy.Shared, 0] += own[copy.Border, lane];
            }
        }
    }

    /// <summary>Adds the blocks' Schur complements to the shared part's Newton system.</summary>
    public void SumUpSchur(IReadOnlyList<Batch> batches, Batch shared)
    {
        var (diagonal, edges) = (shared.Factor.Diagonal, shared.State.Matrix);
        edges.All[ownEdges..].Clear();
        for (var block = 0; block < schur.Length; block++)
        {
            var (own, lane) = (batches[block / LaneArray.Width].Factor.Schur, block % LaneArray.Width);
            foreach (var (entry, edge) in schur[block])
            {
                (edge < 0 ? ref diagonal[~edge, 0] : ref edges[edge, 0]) += own[entry, lane];
            }
        }
    }

    public IEnumerable<(int Block, int Lane)> BlocksOf(int batch) =>
        Enumerable
            .Range(0, LaneArray.Width)
            .Select(lane => (Block: (LaneArray.Width * batch) + lane, lane))
            .Where(each => each.Block < copies.Length);
}
