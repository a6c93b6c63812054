using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Solves a node's relaxation by the interior-point method, and adds the cuts that its dual values give. Those agree with each other about
/// every shared variable, so one round of them gives the master the node's bound, where the subproblems would take dozens.
/// </summary>
internal sealed class InteriorRelaxation(BendersState state)
{
    private readonly Problem problem = state.Problem;
    private readonly bool areCoversAffordable = AreCoversAffordable(state.Problem);

    public InteriorPointSolver Solver { get; } = new(state.Problem, state.Options);

    /// <summary>Solves a node for its bound. Null where the method fails, as it does on one that is infeasible.</summary>
    /// <param name="bounds">The node.</param>
    /// <param name="start">The solution of a similar one.</param>
    /// <param name="cutoff">A bound at which its solution is of no further interest.</param>
    public InteriorSolution? Solve(VariableBounds bounds, InteriorSolution? start, double cutoff = double.PositiveInfinity) =>
        Solve(bounds, start, cutoff, areCoversAffordable);

    /// <summary>The same where the integers are decided, so that <see cref="ValidInequalities"/> would add nothing.</summary>
    public InteriorSolution? SolveLeaf(VariableBounds bounds, InteriorSolution? start, double cutoff) =>
        Solve(bounds, start, cutoff, hasCovers: false);

    /// <summary>The shared columns and rows of a node.</summary>
    public LinearModel SharedModel(VariableBounds bounds, bool hasCovers)
    {
        var model = new LinearModel
        {
            Columns = [.. problem.Shared.Columns.Select((column, i) => column with { Lower = bounds.Lower[i], Upper = bounds.Upper[i] })],
            Rows = [.. problem.Shared.Rows, .. state.BigMRows],
            Offset = problem.Shared.Offset,
        };
        return hasCovers ? model : ValidInequalities.Lift(problem, model);
    }

    /// <summary>A solution as the subproblems would have left it.</summary>
    public Iterate IterateOf(InteriorSolution solution)
    {
        var shared = solution.Shared.Values;
        double[] duals = [.. problem.Sums.Select(sum => solution.Shared.Duals[sum.Row])];
        return new(shared, solution.Cost, shared, new double[shared.Length])
        {
            BlockCost = solution.Cost - problem.Shared.Cost(shared),
            Reached = shared,
            SumDuals = duals,
            DualRanges = DualRanges.At(duals),
        };
    }

    /// <summary>A factorisation grows with the square of a block's copies, and a cover adds several.</summary>
    private static bool AreCoversAffordable(Problem problem)
    {
        var copies = problem.Blocks.MaxBy(block => block.Copies.Count)!.Copies;
        var (all, covers) = (copies.Count, copies.Count(copy => problem.RoleOf(copy.Shared) == SharedRole.Cover));
        var work = (double)all * all * problem.Blocks.Sum(block => block.Steps);
        return all <= InteriorTuning.MostGrowthByCovers * (all - covers) || work <= InteriorTuning.LittleWork;
    }

    private InteriorSolution? Solve(VariableBounds bounds, InteriorSolution? start, double cutoff, bool hasCovers)
    {
        var shared = ConicModel.OfShared(problem, SharedModel(bounds, hasCovers));
        var solution = bounds.IsEmpty || shared.Presolve.IsInfeasible ? null : Solver.Solve(shared, start, cutoff, state.Budget);
        if (solution is null)
        {
            return state.Budget.IsSpent ? throw new SearchEndedException(null) : null;
        }

        state.Subproblems.Cuts.AddRange(solution.Blocks.Select((duals, index) => CutOf(duals, index, hasCovers)).OfType<OptimalityCut>());
        return solution;
    }

    /// <summary>
    /// The block's Lagrangian bound, with each of its own columns at the bound that its reduced cost points to. It holds for any dual
    /// values of the right signs. Null where that bound is absent.
    /// </summary>
    private OptimalityCut? CutOf(PrimalDual duals, int index, bool hasCovers)
    {
        var block = problem.Blocks[index];
        double[] reducedCosts = [.. duals.ReducedCosts];
        List<(int, double)> terms = [(problem.Shared.Columns.Count + index, 1)];
        var intercept = duals.Constant;
        foreach (var (shared, local) in block.Copies)
        {
            if (hasCovers || problem.RoleOf(shared) != SharedRole.Cover)
            {
                terms.Add((shared, -reducedCosts[local]));
            }
            else
            {
                // Every solution allows the idle value. Nothing balances this slope, so as a term it could leave the master unbounded.
                intercept += reducedCosts[local] * problem.Details[shared].Idle;
            }

            reducedCosts[local] = 0;
        }

        for (var i = 0; i < reducedCosts.Length; i++)
        {
            var (reduced, column) = (reducedCosts[i], block.Model.Columns[i]);
            var bound = reduced > 0 ? column.Lower : column.Upper;

            // The solvers' tolerance is for a column of the usual size. One that is far smaller cannot move as far.
            var isRounding =
                Math.Abs(reduced) * Math.Min(1, duals.Scales[i] / duals.TypicalValue)
                <= Tolerance.Certificate * Math.Max(1, duals.TypicalPrice);
            intercept += reduced * (double.IsInfinity(bound) && isRounding ? duals.Values[i] : bound);
        }

        return double.IsFinite(intercept) ? new(index, Row.Of(default, terms, intercept, double.PositiveInfinity)) : null;
    }
}
