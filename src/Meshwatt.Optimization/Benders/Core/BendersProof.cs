using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// The state of a Benders search with the right to raise its lower bound and to tighten its root. The bound is valid because:
/// each <see cref="Subproblem"/> is a relaxation of its block, so its optimality cuts hold for every solution; the
/// <see cref="MasterProblem"/> holds only such cuts; <see cref="BranchAndBound"/> takes the least bound of nodes that cover the root;
/// and the root excludes only solutions that cost at least <see cref="tightenedAt"/>, above which the bound never goes.
/// </summary>
internal sealed class BendersProof(Problem problem, SolveOptions options) : BendersState(problem, options)
{
    private double tightenedAt = double.PositiveInfinity;

    /// <summary>The amounts behind indicators that are decisions, unlike those of thresholds.</summary>
    private IEnumerable<int> PurchaseAmounts =>
        Problem
            .Indicators.Select(indicator => indicator.Amount)
            .Except(Problem.Thresholds.SelectMany(each => new[] { each.Above, each.Below }));

    /// <summary>Takes a lower bound on the solutions inside the root.</summary>
    public void RaiseBound(double bound)
    {
        Bound = Math.Max(Bound, Math.Min(bound, tightenedAt));
        Report();
    }

    /// <summary>Takes bounds that hold for every solution which costs less than <paramref name="cost"/>.</summary>
    public void Tighten(IEnumerable<BoundChange> changes, double cost)
    {
        tightenedAt = Math.Min(tightenedAt, cost);
        ChangeRoot(changes);
    }

    /// <summary>Optimality-based bound tightening of each purchase. A smaller big-M makes its fixed cost count in the relaxation.</summary>
    public void TightenPurchases(double cost)
    {
        if (!double.IsInfinity(cost) && PurchaseAmounts.Any())
        {
            Tighten(PurchaseLimits(Math.Min(tightenedAt, cost)), cost);
        }
    }

    /// <summary>The most of each purchase in any solution that costs no more than <paramref name="cost"/>.</summary>
    public List<BoundChange> PurchaseLimits(double cost)
    {
        var columns = PurchaseAmounts.Where(column => Root.Upper[column] > 0).ToList();
        var batchSize = (columns.Count + BendersTuning.TighteningBatches - 1) / BendersTuning.TighteningBatches;
        var batches = columns.Chunk(Math.Max(1, batchSize)).ToList();
        var cutoff = cost + (Tolerance.RelativeCost * Math.Abs(cost));

        // The copies of the master start from this solve's basis.
        BoundingMaster.Minimise(Root, Budget);
        var limits = BoundingMaster.InParallel(batches, Options.Threads, (master, batch) => master.Limits(batch, [], Root, cutoff, Budget));
        return [.. limits.SelectMany(batch => batch)];
    }
}
