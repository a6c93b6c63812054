namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// What branch and bound asks of the heuristics. They offer solutions, and nothing that they do or report enters a bound.
/// </summary>
internal interface IPrimalHeuristics
{
    /// <summary>Whether an exact check has refused a point that a subproblem allows.</summary>
    bool HasBackedOff { get; }

    /// <summary>Whether the last repair that failed had a block for which no feasible solution was found.</summary>
    bool HasStuckBlock { get; }

    /// <summary>Looks for a solution near an iterate that is integer.</summary>
    void Repair(Iterate iterate);

    /// <summary>Looks for a solution inside a node, near an iterate that is fractional.</summary>
    void Round(Iterate iterate, VariableBounds node);

    /// <summary>Looks for a solution with the master's large integers, rounding the small ones. False if these were tried before.</summary>
    bool RoundSmallIntegers(VariableBounds node, double[] masterSolution, double[] start);
}
