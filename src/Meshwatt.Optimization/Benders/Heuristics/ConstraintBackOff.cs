using Meshwatt.Optimization.Benders.Core;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// A repair adds a little to sizes and costs, which a trial that sits on a limit has no room for. Where it fails, this descends again
/// with some of each limit held in reserve, and repairs that trial against the true limits.
/// </summary>
internal sealed class ConstraintBackOff(BendersState state, TrustRegionBenders benders, IntegerVariables integers, double tolerance)
{
    private const int Attempts = 4;
    private const int Rounds = 12;

    /// <summary>A trial that pays more than this share of its cost in penalties is not just short of room.</summary>
    private const double MostPaid = 0.02;

    private readonly Problem problem = state.Problem;

    public Solution? Repaired(Iterate iterate)
    {
        var solution = Repair.Run(state, iterate);
        var held = state.Root.With(integers.Columns.SelectMany(column => integers.Keep(column, iterate.Shared)));
        for (
            var attempt = 0;
            solution is null
                && problem.BackOffSlacks.Count > 0
                && attempt < Attempts
                && iterate.PenaltyPaid.Sum() <= MostPaid * Math.Abs(iterate.Cost);
            attempt++
        )
        {
            var inside = held.With([
                .. problem.BackOffSlacks.Select(reserve =>
                    Costing(held, reserve, Math.Pow(3, attempt) * tolerance * Math.Abs(iterate.Cost))
                ),
            ]);
            if (
                benders.Run(inside, iterate.Shared, tolerance, state.Incumbent?.Cost ?? double.PositiveInfinity, Rounds).Best
                is not { } safer
            )
            {
                break;
            }

            solution = Repair.Run(state, iterate = safer);
        }

        return solution;
    }

    /// <summary>The largest reserve that by the cuts adds no more than <paramref name="worth"/> to the least cost, within a factor of 2.</summary>
    private BoundChange Costing(VariableBounds bounds, int reserve, double worth)
    {
        var (most, amount) = (state.BoundingMaster.Minimise(bounds, state.Budget).Cost + worth, 100 * worth);
        while (
            amount > 1e-4 * worth
            && !(state.BoundingMaster.Minimise(bounds.With(BoundChange.AtLeast(reserve, amount)), state.Budget).Cost < most)
        )
        {
            amount /= 2;
        }

        return BoundChange.AtLeast(reserve, amount > 1e-4 * worth ? amount : 0);
    }
}
