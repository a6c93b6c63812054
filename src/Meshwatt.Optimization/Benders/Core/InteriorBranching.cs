using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Best-bound branch and bound in which the interior-point method solves each node. Nodes are dear, so it branches where their curvature
/// promises most on both sides. Each bound is the master's, from the cuts of all nodes so far.
/// </summary>
/// <param name="proof">Takes the bound.</param>
/// <param name="interior">Solves a node.</param>
/// <param name="benders">Bounds a node on which that fails, as it does on an infeasible one.</param>
/// <param name="integers">What to branch on.</param>
/// <param name="round">Looks for a solution near a node's relaxed one.</param>
internal sealed class InteriorBranching(
    BendersProof proof,
    InteriorRelaxation interior,
    TrustRegionBenders benders,
    IntegerVariables integers,
    Action<InteriorSolution, VariableBounds> round
)
{
    private readonly Problem problem = proof.Problem;
    private readonly PriorityQueue<Node, double> open = new();

    /// <summary>The lowest bound of any node that was closed.</summary>
    private double closedBound = double.PositiveInfinity;
    private int solves;

    /// <summary>Searches until the gap is proved, or a node that it cannot branch on would keep it open.</summary>
    public void Run(InteriorSolution root)
    {
        Branch([], root, proof.Bound);
        while (!proof.IsProved && closedBound >= proof.Cutoff && open.TryDequeue(out var node, out var known))
        {
            Visit(node, known, root);
            proof.RaiseBound(open.TryPeek(out _, out var lowest) ? Math.Min(closedBound, lowest) : closedBound);
        }
    }

    private void Visit(Node node, double known, InteriorSolution root)
    {
        var bounds = proof.Root.With(node.Changes);
        var bound = BoundOf(bounds, known);
        if (bound < proof.Cutoff && node.Milder is { } milder && interior.Solve(milder, root, proof.Cutoff) is not null)
        {
            bound = BoundOf(bounds, bound);
        }

        if (bound >= proof.Cutoff)
        {
            closedBound = Math.Min(closedBound, bound);
            return;
        }

        if ((node.Solution ?? interior.Solve(bounds, root, proof.Cutoff)) is not { } solution)
        {
            var elastic = benders.Run(bounds, root.Shared.Values, proof.Options.Gap, proof.Cutoff, InteriorTuning.RoundsForFailedNode);
            closedBound = Math.Min(closedBound, Math.Max(bound, elastic.Bound));
            return;
        }

        var higher = node.Solution is null ? BoundOf(bounds, bound) : bound;
        if (higher < proof.Cutoff && ((node.Solution is null && int.IsPow2(++solves)) || ColumnToBranchOn(solution, bounds) is null))
        {
            round(solution, bounds);
        }

        Branch(node.Changes, solution, higher);
    }

    private double BoundOf(VariableBounds bounds, double known) =>
        known >= proof.Cutoff ? known : Math.Max(known, proof.BoundingMaster.Minimise(bounds, proof.Budget).Cost);

    private void Branch(BoundChange[] node, InteriorSolution solution, double bound)
    {
        var bounds = proof.Root.With(node);
        if (bound >= proof.Cutoff || ColumnToBranchOn(solution, bounds) is not { } column)
        {
            closedBound = Math.Min(closedBound, bound);
            return;
        }

        // Paying a fixed cost changes little else, so that node needs no solve before it is branched on again.
        var shared = bounds.Clamp(solution.Shared.Values);
        open.Enqueue(new([.. node, .. integers.Up(column, shared)], IsFixedCost(column) ? solution : null), bound);
        open.Enqueue(new([.. node, .. integers.Down(column, shared)], null) { Milder = Milder(column, solution, bounds) }, bound);
    }

    /// <summary>
    /// Going all the way down may leave no solution, and then there is no cut either. Where a part of the way should cost enough, this gives
    /// those bounds, whose cuts hold for the node too.
    /// </summary>
    private VariableBounds? Milder(int column, InteriorSolution solution, VariableBounds bounds)
    {
        var shared = solution.Shared.Values;
        var share = Math.Sqrt(InteriorTuning.PruningMargin * (proof.Cutoff - solution.Bound) / DownGain(column, shared, solution.Model()));
        BoundChange Lowered(int each, double to) => BoundChange.AtMost(each, shared[each] - (share * (shared[each] - to)));
        return share is > 0 and < 1
            ? bounds.With(
                IsFixedCost(column)
                    ? integers.AmountsOf(column).Select(amount => Lowered(amount, 0))
                    : [Lowered(column, Math.Floor(shared[column]))]
            )
            : null;
    }

    private List<int> UsedAmounts(int column, double[] shared) =>
        [.. integers.AmountsOf(column).Where(amount => shared[amount] > InteriorTuning.Negligible * problem.Details[amount].Scale)];

    private double DownGain(int column, double[] shared, QuadraticModel model) =>
        IsFixedCost(column) ? model.CostOfDropping([.. integers.AmountsOf(column)]) : model.CostOf(column, Math.Floor(shared[column]));

    private bool IsFixedCost(int column) => integers.IsIndicator(column) || integers.IsTotalOfIndicators(column);

    private int? ColumnToBranchOn(InteriorSolution solution, VariableBounds bounds)
    {
        var (shared, prices, model) = (bounds.Clamp(solution.Shared.Values), solution.PricesIn(problem), solution.Model());
        var (needed, least) = (proof.Cutoff - solution.Bound, BranchingTuning.LeastGain * Math.Abs(solution.Cost));
        double Score(int column)
        {
            var (value, price) = (shared[column], integers.PriceOf(column, prices));
            var (down, up) = (Math.Floor(value), Math.Floor(value) + 1);
            var isSettled = IsFixedCost(column)
                ? UsedAmounts(column, shared).Count == 0
                    || value > 1 - InteriorTuning.Negligible
                    || (integers.IsTotal(column) && integers.PartsOf(column).Any(part => bounds.Lower[part] > 0))
                : Math.Min(value - down, up - value) <= InteriorTuning.Negligible;
            if (isSettled)
            {
                return 0;
            }

            var downGain = DownGain(column, shared, model);
            var upGain = Math.Min(price * (up - value), IsFixedCost(column) ? double.PositiveInfinity : model.CostOf(column, up));
            return (least + Math.Clamp(downGain, 0, Math.Max(0, needed))) * (least + Math.Clamp(upGain, 0, Math.Max(0, needed)));
        }

        var (best, score) = integers.Columns.Select(column => (column, Score(column))).DefaultIfEmpty().MaxBy(each => each.Item2);
        return score > 0 ? best : null;
    }

    /// <summary>A node's bounds, and its relaxed solution where that is as good as its parent's.</summary>
    private sealed record Node(BoundChange[] Changes, InteriorSolution? Solution)
    {
        /// <inheritdoc cref="InteriorBranching.Milder"/>
        public VariableBounds? Milder { get; init; }
    }
}
