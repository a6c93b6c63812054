using Meshwatt.Optimization.Exact;

namespace Meshwatt.Optimization;

/// <summary>Solves a problem as one mixed-integer programme.</summary>
internal static class WholeSolver
{
    public static Outcome Solve(Problem problem, SolveOptions options)
    {
        ThresholdLimits.Apply(problem);
        return Solve(problem, FlatModel.Of(problem, problem.Blocks), options, null);
    }

    /// <summary>Solves a flat model of all the problem's blocks, from a known solution if there is one.</summary>
    public static Outcome Solve(Problem problem, FlatModel flat, SolveOptions options, Solution? known)
    {
        var search = ExactSearch.Run(flat, options, known is null ? null : Join(flat, known));
        if (search.Ending == Ending.Unbounded)
        {
            return new(Ending.Unbounded, null, double.NegativeInfinity)
            {
                Growing = Recession.Growing(search.Flat, null, options.Budget.WithGrace()),
            };
        }

        if (search.Best is not { } values)
        {
            return new(search.Ending, null, search.Bound);
        }

        var isExact = search.Cost - search.Bound <= Tolerance.Zero * Math.Abs(search.Cost);
        values = isExact || Slivers.In(search.Flat, values).Count == 0 ? values : Slivers.Drop(new(search.Flat), values, options);
        var (shared, points) = (values[..flat.SharedCount], flat.Points(values));
        var best = Settlement.Settle(problem, points, shared) ?? new(flat.Model.Cost(values), shared, points);

        // A solution costs more than the search thought where it has columns that the search could only relax.
        var isDearer = best.Cost > search.Cost + Math.Max(Tolerance.Zero, 1e-8 * Math.Abs(search.Cost));
        var ending =
            search.Bound >= options.Cutoff(best.Cost) ? Ending.GapReached
            : isDearer && search.Ending == Ending.GapReached ? Ending.Exhausted
            : search.Ending;
        best = known?.Cost < best.Cost ? known : best;
        return new(ending, best, search.Bound)
        {
            Rows = search.Flat.Seeds,
            Margins = search.Margins is var (rows, columns)
                ? new(new Margins(rows[..problem.Shared.Rows.Count], columns[..flat.SharedCount]))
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
