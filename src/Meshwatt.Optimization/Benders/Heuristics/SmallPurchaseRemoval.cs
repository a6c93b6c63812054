using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>Tries the best solution of a decomposed search without each of its <see cref="SmallPurchases"/>.</summary>
internal sealed class SmallPurchaseRemoval(BendersState state, TrustRegionBenders benders, IntegerVariables integers, double tolerance)
{
    private const int Rounds = 6;

    public void Run()
    {
        if (state.Incumbent is not { } best || best.Cost - state.Bound <= Tolerance.Zero * Math.Abs(best.Cost))
        {
            return;
        }

        foreach (var sliver in SmallPurchases.In(FlatModel.Of(state.Problem, []), best.Shared))
        {
            TryWithout(sliver.Key, state.Incumbent);
        }
    }

    /// <summary>A sliver is often worth less than a trial is accurate, so only solutions are compared.</summary>
    private void TryWithout(int indicator, Solution best)
    {
        var others = integers.Columns.Where(column => column != indicator && state.Problem.Details[column].Role != SharedRole.IntegerTotal);
        var without = VariableBounds
            .Of(state.Problem.Shared)
            .With([.. others.SelectMany(column => integers.Keep(column, best.Shared)), .. integers.Fix(indicator, 0)]);
        var iterate = state.Evaluate(without.Clamp(best.Shared), without, DualRanges.At(state.SumDuals));
        state.Offer(Repair.Run(state, iterate));
        if (
            ReferenceEquals(state.Incumbent, best)
            && benders.Run(without, iterate.Shared, tolerance / 10, best.Cost, Rounds).Best is { } adapted
            && adapted.Cost < best.Cost
        )
        {
            state.Offer(Repair.Run(state, adapted));
        }
    }
}
