using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>Tries the incumbent of a Benders search without each of its <see cref="SmallPurchases"/>.</summary>
internal sealed class SmallPurchaseRemoval(
    BendersState state,
    TrustRegionBenders benders,
    Repair repair,
    IntegerVariables integers,
    double tolerance
)
{
    public void Run()
    {
        if (state.Incumbent is not { } best || best.Cost - state.Bound <= Tolerance.Zero * Math.Abs(best.Cost))
        {
            return;
        }

        foreach (var purchase in SmallPurchases.In(FlatModel.Of(state.Problem, []), best.Shared))
        {
            TryWithout(purchase.Key, state.Incumbent);
        }
    }

    /// <summary>A small purchase is often worth less than an iterate's error, so only feasible solutions are compared.</summary>
    private void TryWithout(int purchase, Solution best)
    {
        var others = integers
            .Columns.Where(column => column != purchase && !integers.IsTotal(column))
            .SelectMany(column => integers.FixAsUsed(column, best.Shared));
        var without = VariableBounds.Of(state.Problem.Shared).With([.. others, .. integers.Fix(purchase, 0)]);
        var iterate = state.Evaluate(without.Clamp(best.Shared), without, DualRanges.At(state.SumDuals));
        state.Offer(repair.Run(iterate));
        if (!ReferenceEquals(state.Incumbent, best))
        {
            return;
        }

        var finer = tolerance / SmallPurchaseTuning.Refinement;
        if (
            benders.Run(without, iterate.Shared, finer, best.Cost, SmallPurchaseTuning.Rounds).Best is { } resized
            && resized.Cost < best.Cost
        )
        {
            state.Offer(repair.Run(resized));
        }
    }
}
