using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.Mip;

/// <summary>
/// Solves a problem whose time goes into tangents, such as a day on a feeder. Coarse ones give the bound, and a
/// <see cref="TangentShift"/> the solution. A gap that is left goes to <see cref="MonolithicSolver"/>.
/// </summary>
public static class CoarseCurveSolver
{
    public static Outcome Solve(Problem problem, SolveOptions options)
    {
        ThresholdLimits.Apply(problem);
        var flat = FlatModel.Of(problem, problem.Blocks);
        var relaxation = new Relaxation(flat);
        if (
            relaxation.Solve(options.CoarseAccuracy, options.Budget, isRough: options.CoarseAccuracy > options.Accuracy) != LpStatus.Optimal
        )
        {
            return MonolithicSolver.Solve(problem, flat, options, null);
        }

        var (bound, withGrace) = (relaxation.Lp.Objective, options with { Budget = options.Budget.WithGrace() });
        var values = Dive.RunShiftingTangents(relaxation, relaxation.Values, [], withGrace).Values;
        var found = values is null ? null : SharedCompletion.Complete(problem, flat.Points(values), values[..flat.SharedCount]);
        List<Row> rows = [.. relaxation.Added];
        return found is not null && bound >= options.Cutoff(found.Cost)
            ? new(Termination.GapReached, found, bound) { LazyRows = rows, Basis = relaxation.Lp.GetBasis() }
            : MonolithicSolver.Solve(problem, flat with { LazyRows = rows }, options, found).WithBound(bound, options);
    }
}
