using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.Mip;

/// <summary>Solves a problem as one mixed-integer programme.</summary>
internal static class MonolithicSolver
{
    public static Outcome Solve(Problem problem, SolveOptions options)
    {
        ThresholdLimits.Apply(problem);
        return Solve(problem, FlatModel.Of(problem, problem.Blocks), options, null);
    }

    /// <summary>Solves a flat model of all the problem's blocks, from a known solution if there is one.</summary>
    public static Outcome Solve(Problem problem, FlatModel flat, SolveOptions options, Solution? known)
    {
        var search = LazyBranchAndCut.Run(flat, options, known is null ? null : Join(flat, known));
        if (search.Termination == Termination.Unbounded)
        {
            return new(Termination.Unbounded, null, double.NegativeInfinity)
            {
                UnboundedVariables = UnboundedRay.Variables(search.Flat, null, options.Budget.WithGrace()),
            };
        }

        if (search.Incumbent is not { } values)
        {
            return new(search.Termination, null, search.Bound);
        }

        var isExact = search.Cost - search.Bound <= Tolerance.Zero * Math.Abs(search.Cost);
        values =
            isExact || SmallPurchases.In(search.Flat, values).Count == 0 ? values : SmallPurchases.Drop(new(search.Flat), values, options);
        var (shared, points) = (values[..flat.SharedCount], flat.Points(values));
        var best = SharedCompletion.Complete(problem, points, shared) ?? new(flat.Model.Cost(values), shared, points);

        // A solution costs more than the search thought where it has columns that the search could only relax.
        var isDearer = best.Cost > search.Cost + Math.Max(Tolerance.Zero, 1e-8 * Math.Abs(search.Cost));
        var termination =
            search.Bound >= options.Cutoff(best.Cost) ? Termination.GapReached
            : isDearer && search.Termination == Termination.GapReached ? Termination.Exhausted
            : search.Termination;
        best = known?.Cost < best.Cost ? known : best;
        return new(termination, best, search.Bound)
        {
            LazyRows = search.Flat.LazyRows,
            Duals = search.Duals is var (rows, columns)
                ? new(new DualValues(rows[..problem.Shared.Rows.Count], columns[..flat.SharedCount]))
                : null,
        };
    }

    private static double[] Join(FlatModel flat, Solution solution)
    {
        var values = new double[flat.Model.Columns.Count];
        solution.Shared.CopyTo(values, 0);
        foreach (var (part, point) in flat.Parts.Zip(solution.Points))
        {
            for (var column = 0; column < part.Map.Length; column++)
            {
                values[part.Map[column]] = point.Values[column];
            }
        }

        return values;
    }
}
