using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.Mip;

/// <summary>Solves a problem as one mixed-integer programme.</summary>
public static class MonolithicSolver
{
    public static Outcome Solve(Problem problem, SolveOptions options)
    {
        ThresholdLimits.Apply(problem);
        return Solve(problem, FlatModel.Of(problem, problem.Blocks), options, null);
    }

    /// <summary>Solves a flat model of all the problem's blocks, from a known solution if there is one.</summary>
    internal static Outcome Solve(Problem problem, FlatModel flat, SolveOptions options, Solution? known)
    {
        var search = LazyBranchAndCut.Run(flat, options, Dive.Run, known is null ? null : flat.ValuesOf(known.Shared, known.Points));
        if (search.Termination == Termination.Unbounded)
        {
            return Outcome.Unbounded(UnboundedRay.Variables(search.Flat, null, options.Budget.WithGrace()));
        }

        if (search.Incumbent is not { } values)
        {
            return new(search.Termination, null, search.Bound);
        }

        var hasNoGap = search.Cost - search.Bound <= Tolerance.Zero * Math.Abs(search.Cost);
        if (!hasNoGap && SmallPurchases.In(search.Flat, values).Count > 0)
        {
            values = SmallPurchases.Drop(new(search.Flat), values, options);
        }

        var (shared, points) = (values[..flat.SharedCount], flat.Points(values));
        var best = SharedCompletion.Complete(problem, points, shared) ?? new(flat.Model.Cost(values), shared, points);

        // A solution costs more than the search thought where it has defined variables, which the search could only relax.
        var isDearer = best.Cost > search.Cost + Math.Max(Tolerance.Zero, Tolerance.RecomputedCost * Math.Abs(search.Cost));
        var termination =
            search.Bound >= options.Cutoff(best.Cost) ? Termination.GapReached
            : isDearer && search.Termination == Termination.GapReached ? Termination.Exhausted
            : search.Termination;
        var duals = search.Duals is var (rows, columns)
            ? new DualValues(rows[..problem.Shared.Rows.Count], columns[..flat.SharedCount])
            : null;
        return new(termination, known?.Cost < best.Cost ? known : best, search.Bound)
        {
            LazyRows = search.Flat.LazyRows,
            Duals = duals is null ? null : new(duals),
        };
    }
}
