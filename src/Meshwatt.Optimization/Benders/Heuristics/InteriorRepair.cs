using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Lp;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>Turns an interior point whose integers are decided into a feasible solution, and offers that.</summary>
/// <param name="state">The search.</param>
/// <param name="interior">What gave the point.</param>
/// <param name="repair">Makes a solution from an iterate by the subproblems, which takes far longer but can move every shared value.</param>
internal sealed class InteriorRepair(BendersState state, InteriorRelaxation interior, Action<Iterate> repair)
{
    private readonly Problem problem = state.Problem;

    /// <summary>The point behind the best solution that it has purified.</summary>
    public InteriorSolution? PointOfIncumbent { get; private set; }

    private IEnumerable<int> Sizes =>
        Enumerable.Range(0, problem.Details.Count).Where(column => problem.RoleOf(column) == SharedRole.Capacity);

    /// <summary>Whether its sizes are as good as within these bounds.</summary>
    public bool IsNear(InteriorSolution solution, VariableBounds leaf)
    {
        var shared = solution.Shared.Values;
        bool IsInside(int column) =>
            IsNegligible(column, Math.Max(leaf.Lower[column] - shared[column], shared[column] - leaf.Upper[column]));
        return solution.IsComplete && Sizes.All(IsInside);
    }

    /// <summary>Tries the <see cref="Purification"/> of each block, and tells whether that gave a solution.</summary>
    public bool Purify(InteriorSolution solution, VariableBounds leaf)
    {
        if (Snapped(solution, leaf) is not { } snapped)
        {
            return false;
        }

        var shared = ValidInequalities.Idle(problem, snapped);
        Purification Of(int index) => new(state, interior.Solver.Lazy, index, solution.Blocks[index], shared, leaf);
        var points = Workers.Map(problem.Blocks.Count, state.Options.Threads, index => Of(index).Run());
        var found = PassForward(points, shared, Of) ? SharedCompletion.Complete(problem, [.. points.OfType<Point>()], shared) : null;
        state.Offer(found);
        PointOfIncumbent = found is not null && ReferenceEquals(found, state.Incumbent) ? solution : PointOfIncumbent;
        return found is not null;
    }

    public void BySubproblems(InteriorSolution solution) => repair(interior.IterateOf(solution));

    /// <summary>
    /// Gives the blocks that have no solution more room, in the order of time. A relaxed store can waste energy that a real one must keep, so
    /// a block may end at another state, and the next then starts there.
    /// </summary>
    private bool PassForward(Point?[] points, double[] shared, Func<int, Purification> purification)
    {
        var ends = ForwardPass.EndingBlocks(problem).ToLookup(each => each.Value, each => each.Key);
        for (var turn = 0; turn < RepairTuning.ForwardPassLaps * points.Length && points.Contains(null); turn++)
        {
            var index = turn % points.Length;
            if ((points[index] ??= purification(index).Run() ?? purification(index).Run(ends[index].ToHashSet())) is not { } point)
            {
                return false;
            }

            foreach (var (column, local) in point.Block.Copies.Where(copy => ends[index].Contains(copy.Shared)))
            {
                if (Math.Abs(point.Values[local] - shared[column]) > Tolerance.Zero)
                {
                    shared[column] = point.Values[local];
                    points[problem.Blocks.Index().First(each => each.Index != index && each.Item.CopyOf(column) is not null).Index] = null;
                }
            }
        }

        return !points.Contains(null);
    }

    /// <summary>The shared values with each size and state that is as good as on a bound put there, as far as the shared rows allow.</summary>
    private double[]? Snapped(InteriorSolution solution, VariableBounds leaf)
    {
        var shared = interior.SharedModel(leaf, hasCovers: false);
        if (Presolve.Reduce(shared.Columns, shared.Rows) is not { } model)
        {
            return null;
        }

        double Nearness(int column) =>
            problem.RoleOf(column) switch
            {
                SharedRole.Capacity => InteriorTuning.Negligible,
                SharedRole.State => InteriorTuning.Snap,
                _ => 0,
            };
        var lp = new IncrementalLp(model);
        new NearbyPoint(solution.Shared.Values, solution.Shared.Scales, solution.Blocks[0].TypicalPrice).Start(
            lp,
            model,
            Nearness,
            0,
            isAnchored: true
        );
        return lp.TrySolve(state.Budget) == LpStatus.Optimal ? leaf.Clamp(Array.ConvertAll(lp.Values(), Tolerance.Snapped)) : null;
    }

    private bool IsNegligible(int column, double amount) => amount <= InteriorTuning.Negligible * problem.Details[column].Scale;
}
