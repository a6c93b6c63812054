using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Benders.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders;

/// <summary>The part of a Benders search whose cuts come from the interior-point method: the start, the root, rounding and branching.</summary>
/// <param name="proof">The search.</param>
/// <param name="benders">Its rounds of the subproblems.</param>
/// <param name="integers">Its integers.</param>
/// <param name="repair">Makes a solution from an iterate by the subproblems, where an interior point does not give one.</param>
internal sealed class InteriorSearch(BendersProof proof, TrustRegionBenders benders, IntegerVariables integers, Action<Iterate> repair)
{
    private readonly Problem problem = proof.Problem;

    /// <summary>Thresholds need many cheap rounds of cuts far from the optimum, so only a very large problem gains there.</summary>
    private bool IsWorthwhile =>
        problem.Blocks.Count > 1
        && problem.RowCount + problem.ColumnCount
            >= (problem.Thresholds.Count > 0 ? InteriorTuning.LeastSizeWithThresholds : proof.Options.LeastInteriorSize);

    private bool IsShortOfTime => InteriorTuning.SecondsPerSize * (problem.RowCount + problem.ColumnCount) > proof.Budget.SecondsLeft;

    /// <summary>Gives the shared values of the root's relaxation; null where the method fails on that, or the problem is small.</summary>
    public double[]? Run()
    {
        if (!IsWorthwhile)
        {
            return null;
        }

        var interior = new InteriorRelaxation(proof);
        var rounding = new InteriorRounding(proof, interior, integers, new(proof, interior, repair));

        var started = integers.AsStarted().ToList() is [_, ..] fixings ? proof.Root.With(fixings) : null;
        if (started is not null && IsShortOfTime)
        {
            // Without what the start does not buy, the problem is far smaller, so this gives a solution sooner.
            rounding.Within(started, null);
            started = null;
        }

        if (interior.Solve(proof.Root, null, proof.Cutoff) is not { } root)
        {
            return null;
        }

        proof.RaiseBound(proof.BoundingMaster.Minimise(proof.Root, proof.Budget).Cost);
        proof.SumDuals = interior.IterateOf(root).SumDuals;
        if (!proof.IsProved)
        {
            rounding.Near(root, proof.Root, started);
        }

        if (proof.Incumbent is not null && problem.Thresholds.Count == 0 && !proof.Options.IsBrief)
        {
            new InteriorBranching(proof, interior, benders, integers, (relaxed, node) => rounding.Near(relaxed, node)).Run(root);
        }

        if (proof.IsProved)
        {
            rounding.DropSmallPurchases();
        }

        return root.Shared.Values;
    }
}
