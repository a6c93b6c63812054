namespace Meshwatt.Optimization;

/// <summary>A lower limit on a block's cost, as a row of the master.</summary>
internal sealed record OptimalityCut(int Block, Row Row);
