using Meshwatt.Optimization.DantzigWolfe;
using Meshwatt.Optimization.Spatial;

namespace Meshwatt.Optimization.Solving;

/// <summary>
/// Solves a problem by decomposition: Dantzig-Wolfe where it has separate subsystems, and Benders for whatever gap is left.
/// </summary>
public static class DecomposedSolver
{
    public static Outcome Solve(Problem problem, SolveOptions options)
    {
        var bySubsystem = DantzigWolfeSolver.Run(problem, options);
        return bySubsystem is { Termination: not Termination.Exhausted }
            ? bySubsystem
            : SpatialBranching.Solve(problem, options, bySubsystem);
    }
}
