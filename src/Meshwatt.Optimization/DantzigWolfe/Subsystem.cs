namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>The columns and constraints of a problem that are in one part of a <see cref="Partition"/>.</summary>
internal sealed class Subsystem(int blocks)
{
    /// <summary>By their numbers in the partition, in rising order.</summary>
    public List<int> Columns { get; } = [];

    public List<int> SharedRows { get; } = [];

    /// <summary>What it has of each block.</summary>
    public BlockPart[] Blocks { get; } = [.. Enumerable.Range(0, blocks).Select(_ => new BlockPart())];

    /// <summary>Its terms in the coupling constraints, each with the place of its column among <see cref="Columns"/>.</summary>
    public List<(int Row, int Place, double Factor)> Coupling { get; } = [];
}

/// <summary>A subsystem's part of one block, in that block's own numbers.</summary>
internal sealed class BlockPart
{
    public List<int> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    public List<Complementarity> Complementarities { get; } = [];

    public List<NetFlow> NetFlows { get; } = [];

    public List<IRewritable> LazyConstraints { get; } = [];
}
