using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// A repair adds a little to sizes and costs, which an iterate on a binding limit has no room for. Where it fails, this runs Benders again
/// with each such limit tightened, and repairs that iterate against the true limits.
/// </summary>
internal sealed class ConstraintBackOff(
    BendersState state,
    TrustRegionBenders benders,
    Repair repair,
    IntegerVariables integers,
    double tolerance
)
{
    public Solution? Repaired(Iterate iterate)
    {
        var solution = repair.Run(iterate);
        var slacks = state.Problem.BackOffSlacks;
        var bounds = state.Root.With(integers.Columns.SelectMany(column => integers.FixAsUsed(column, iterate.Shared)));
        bool IsNearlyFeasible() => iterate.PenaltyPaid.Sum() <= BackOffTuning.MostPenaltyShare * Math.Abs(iterate.Cost);
        for (var attempt = 0; attempt < BackOffTuning.Attempts && solution is null && slacks.Count > 0 && IsNearlyFeasible(); attempt++)
        {
            var extraCost = Math.Pow(BackOffTuning.Growth, attempt) * tolerance * Math.Abs(iterate.Cost);
            var tightened = bounds.With([.. slacks.Select(slack => LargestBackOff(bounds, slack, extraCost))]);
            if (benders.Run(tightened, iterate.Shared, tolerance, state.IncumbentCost, BackOffTuning.Rounds).Best is not { } safer)
            {
                break;
            }

            iterate = safer;
            solution = repair.Run(iterate);
        }

        return solution;
    }

    /// <summary>
    /// The largest slack, within a factor of 2, that adds less than <paramref name="extraCost"/> to the master's optimum.
    /// </summary>
    private BoundChange LargestBackOff(VariableBounds bounds, int slack, double extraCost)
    {
        double LeastCost(VariableBounds within) => state.BoundingMaster.Minimise(within, state.Budget).Cost;
        var mostCost = LeastCost(bounds) + extraCost;
        for (var amount = BackOffTuning.MostPerCost * extraCost; amount > BackOffTuning.LeastPerCost * extraCost; amount /= 2)
        {
            var backOff = BoundChange.AtLeast(slack, amount);
            if (LeastCost(bounds.With(backOff)) < mostCost)
            {
                return backOff;
            }
        }

        return BoundChange.AtLeast(slack, 0);
    }
}
