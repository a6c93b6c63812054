using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Best-bound branch and bound in which the interior-point method solves each node. Nodes are dear, so it branches where most money is at
/// stake. Each bound is the master's, from the cuts of all nodes so far.
/// </summary>
/// <param name="proof">Takes the bound.</param>
/// <param name="interior">Solves a node.</param>
/// <param name="integers">What to branch on.</param>
/// <param name="round">Looks for a solution near a node's relaxed one.</param>
internal sealed class InteriorBranching(
    BendersProof proof,
    InteriorRelaxation interior,
    IntegerVariables integers,
    Action<InteriorSolution, VariableBounds> round
)
{
    private readonly Problem problem = proof.Problem;
    private readonly PriorityQueue<BoundChange[], double> open = new();

    /// <summary>The lowest bound of any node that was closed.</summary>
    private double closedBound = double.PositiveInfinity;

    /// <summary>Searches until the gap is proved, or a node that it cannot branch on would keep it open.</summary>
    public void Run(InteriorSolution root)
    {
        Branch([], root, proof.Bound);
        for (var solved = 1; !proof.IsProved && closedBound >= proof.Cutoff && open.TryDequeue(out var node, out var known); )
        {
            var bounds = proof.Root.With(node);
            var bound = BoundOf(bounds, known);
            if (bound < proof.Cutoff && interior.Solve(bounds, root, proof.Cutoff) is { } solution && BoundOf(bounds, bound) is var higher)
            {
                if (higher < proof.Cutoff && (int.IsPow2(++solved) || ColumnToBranchOn(solution) is null))
                {
                    round(solution, bounds);
                }

                Branch(node, solution, higher);
            }
            else
            {
                closedBound = Math.Min(closedBound, bound);
            }

            proof.RaiseBound(open.TryPeek(out _, out var lowest) ? Math.Min(closedBound, lowest) : closedBound);
        }
    }

    private double BoundOf(VariableBounds bounds, double known) =>
        known >= proof.Cutoff ? known : Math.Max(known, proof.BoundingMaster.Minimise(bounds, proof.Budget).Cost);

    private void Branch(BoundChange[] node, InteriorSolution solution, double bound)
    {
        if (bound >= proof.Cutoff || ColumnToBranchOn(solution) is not { } column)
        {
            closedBound = Math.Min(closedBound, bound);
            return;
        }

        open.Enqueue([.. node, .. integers.Up(column, solution.Shared.Values)], bound);
        open.Enqueue([.. node, .. integers.Down(column, solution.Shared.Values)], bound);
    }

    private int? ColumnToBranchOn(InteriorSolution solution)
    {
        var (shared, prices) = (solution.Shared.Values, solution.PricesIn(problem));
        double Stake(int column)
        {
            var fraction = shared[column] - Math.Floor(shared[column]);
            var distance =
                !integers.IsIndicator(column) ? Math.Min(fraction, 1 - fraction)
                : integers.Use(column, shared) > InteriorTuning.Negligible ? 1 - shared[column]
                : 0;
            var price = integers.IsTotal(column) ? 2 * integers.PartsOf(column).Max(part => prices[part]) : prices[column];
            return distance > InteriorTuning.Negligible ? distance * (1 + price) : 0;
        }

        return integers.Columns.Where(column => Stake(column) > 0).Select(column => (int?)column).MaxBy(column => Stake(column!.Value));
    }
}
