using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Interior;

/// <summary>
/// Solves a problem's relaxation, with its cones exact, by a primal-dual interior-point method. It takes a few dozen iterations however
/// many blocks and shared variables there are. It proves nothing itself: its dual values give a cut for each block.
/// </summary>
internal sealed class InteriorPointSolver
{
    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly double typicalValue;
    private readonly double costUnit;

    /// <summary>The shared integers, and the amounts behind those that are indicators.</summary>
    private readonly int[] decisions;

    public InteriorPointSolver(Problem problem, SolveOptions options)
    {
        (this.problem, this.options) = (problem, options);
        Lazy = new(problem, options);
        var integers = Enumerable.Range(0, problem.Details.Count).Where(column => problem.Shared.Columns[column].IsInteger);
        decisions =
        [
            .. integers.Except(problem.Indicators.Select(each => each.Binary)).Union(problem.Indicators.Select(each => each.Amount)),
        ];
        var apart = 1 + (problem.Blocks.Count / InteriorTuning.BlocksForScales);
        var some = problem.Blocks.Where((_, index) => index % apart == 0).Select(block => block.Model).ToList();
        var sides = some.SelectMany(model => model.Rows).Where(row => row.Lower == row.Upper && row.Lower != 0);
        var sizes = sides.Select(row => Math.Abs(row.Lower)).DefaultIfEmpty(1).Order().ToList();
        typicalValue = sizes[(int)((long)sizes.Count * InteriorTuning.TypicalPercentile / 100)];
        costUnit = typicalValue * Column.TypicalCost(some.SelectMany(model => model.Columns), InteriorTuning.TypicalPercentile);
    }

    public LazyParts Lazy { get; }

    /// <summary>The entries of factors that it has worked on.</summary>
    public long Work { get; private set; }

    /// <summary>Null where the method fails, as it does on a relaxation that is infeasible, unbounded or too dense, or runs out of time.</summary>
    /// <param name="shared">The shared columns, with the bounds of a node.</param>
    /// <param name="start">The solution of a similar relaxation.</param>
    /// <param name="cutoff">A bound at which the solution is of no further interest.</param>
    /// <param name="budget">The time.</param>
    public InteriorSolution? Solve(ConicModel shared, InteriorSolution? start, double cutoff, Budget budget)
    {
        for (var round = 1; ; round++)
        {
            var solution = SolveOnce(shared, start, cutoff, budget);
            if (solution is null || solution.Bound >= cutoff || !Lazy.AddViolated(solution, budget))
            {
                return solution;
            }

            var hasStalled = round > 1 && solution.Cost - start!.Cost < Tolerance * Math.Abs(solution.Cost);
            if (hasStalled || round == InteriorTuning.MostRounds)
            {
                return solution with { IsComplete = false };
            }

            start = solution;
        }
    }

    private double Tolerance => Math.Clamp(InteriorTuning.ShareOfGap * options.Gap, InteriorTuning.FinestGap, InteriorTuning.WidestGap);

    private InteriorSolution? SolveOnce(ConicModel shared, InteriorSolution? start, double cutoff, Budget budget)
    {
        var blocks = Workers.Map(problem.Blocks.Count, options.Threads, index =>
            ConicModel.OfBlock(problem.Blocks[index], shared, Lazy.RowsOf(index), Lazy.ConesOf(index), typicalValue)
        );
        if (blocks.Append(shared).Any(model => model.Presolve.IsInfeasible) || budget.IsSpent)
        {
            return null;
        }

        var pattern = new NewtonPattern(shared, blocks);
        if (pattern.Entries > InteriorTuning.MostEntries)
        {
            return null;
        }

        var offset = blocks.Append(shared).Sum(model => model.FixedCost);
        while (true)
        {
            using var system = new NewtonSystem(pattern, start, costUnit, options.Threads);
            var path = new PathFollowing(system, offset, costUnit, decisions) { IsWarm = start is not null };
            var end = path.Run(Tolerance, cutoff, budget);
            Work += path.Iterations * pattern.Entries;
            if (end is var (cost, bound) && system.Read() is var (top, parts) && path.InverseHessian is { } inverse)
            {
                return new(cost, bound, top, parts) { Model = ModelOf(shared.Presolve, inverse, top.Values) };
            }

            if (start is null || path.SeemsInfeasible || budget.IsSpent)
            {
                return null;
            }

            start = null;
        }
    }

    private Func<QuadraticModel> ModelOf(Presolve bounds, double[][] inverse, double[] shared)
    {
        var ranges = Array.ConvertAll(decisions, column => new BoundChange(column, bounds.Lower[column], bounds.Upper[column]));
        return () => new(ranges, inverse, shared);
    }
}

/// <summary>A point near the optimum of a relaxation, or one whose dual values show that it is no cheaper than the cutoff.</summary>
internal sealed record InteriorSolution(double Cost, double Bound, PrimalDual Shared, PrimalDual[] Blocks)
{
    /// <summary>False where it still violates a lazy constraint.</summary>
    public bool IsComplete { get; init; } = true;

    /// <summary>Makes a fresh model of the cost near it, in the shared integers and the amounts behind indicators.</summary>
    public required Func<QuadraticModel> Model { get; init; }

    /// <summary>For each shared variable, the larger of what a unit costs and what it is worth to the blocks.</summary>
    public double[] PricesIn(Problem problem)
    {
        var worths = new double[problem.Shared.Columns.Count];
        foreach (var (block, duals) in problem.Blocks.Zip(Blocks))
        {
            foreach (var copy in block.Copies)
            {
                worths[copy.Shared] -= duals.ReducedCosts[copy.Local];
            }
        }

        return [.. problem.Shared.Columns.Zip(worths, (column, worth) => Math.Max(Math.Abs(column.Cost), worth))];
    }
}
