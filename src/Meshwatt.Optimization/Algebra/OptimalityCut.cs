namespace Meshwatt.Optimization;

/// <summary>A Benders optimality cut: a lower bound on a block's cost, as a row of the master problem.</summary>
internal sealed record OptimalityCut(int Block, Row Row);
