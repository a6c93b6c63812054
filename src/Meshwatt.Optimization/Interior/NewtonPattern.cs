using Meshwatt.Optimization.Interior.Sparse;

namespace Meshwatt.Optimization.Interior;

/// <summary>The sparsity of a <see cref="NewtonSystem"/>, which tells its cost before any memory is taken for it.</summary>
internal sealed class NewtonPattern
{
    public NewtonPattern(ConicModel shared, IReadOnlyList<ConicModel> blocks)
    {
        (Shared, Blocks) = (new([shared]), new(blocks));
        var edges = Blocks.Edges();

        // With its columns first, a block is solved by its normal equations, which is the stable order.
        (BlockEdges, BlockElimination) = (edges.Count, new(Blocks.FirstBorder, Blocks.Count - Blocks.FirstBorder, Blocks.FirstRow, edges));
        Linking = new(Blocks, BlockElimination, Shared);
        SharedElimination = new(Shared.Count, 0, 0, Linking.Edges);
    }

    public BatchPattern Shared { get; }

    public BatchPattern Blocks { get; }

    public int BlockEdges { get; }

    public EliminationPattern BlockElimination { get; }

    public EliminationPattern SharedElimination { get; }

    public Linking Linking { get; }

    public int BatchCount => (Blocks.Placements.Count + LaneArray.Width - 1) / LaneArray.Width;

    /// <summary>The vector multiplications in one factorisation.</summary>
    public long Multiplications => (BatchCount * BlockElimination.Multiplications) + SharedElimination.Multiplications;

    /// <summary>The entries of all the factors.</summary>
    public long Entries => ((long)BatchCount * BlockElimination.Rows.Length) + SharedElimination.Rows.Length;
}
