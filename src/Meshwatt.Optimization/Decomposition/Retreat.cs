namespace Meshwatt.Optimization.Decomposition;

/// <summary>
/// A repair adds a little to sizes and costs, which a trial that sits on a limit has no room for. Where it fails, this descends again
/// with some of each limit held in reserve, and repairs that trial against the true limits.
/// </summary>
internal sealed class Retreat(SearchState state, Descent descent, Choices choices, double tolerance)
{
    private const int Attempts = 4;
    private const int Rounds = 12;

    /// <summary>A trial that pays more than this share of its cost in penalties is not just short of room.</summary>
    private const double MostPaid = 0.02;

    private readonly Problem problem = state.Problem;

    public Solution? Repaired(Trial trial)
    {
        var solution = Repair.Run(state, trial);
        var held = state.Root.With(choices.Columns.SelectMany(column => choices.Keep(column, trial.Shared)));
        for (
            var attempt = 0;
            solution is null && problem.Reserves.Count > 0 && attempt < Attempts && trial.Paid.Sum() <= MostPaid * Math.Abs(trial.Cost);
            attempt++
        )
        {
            var inside = held.With([
                .. problem.Reserves.Select(reserve => Costing(held, reserve, Math.Pow(3, attempt) * tolerance * Math.Abs(trial.Cost))),
            ]);
            if (descent.Run(inside, trial.Shared, tolerance, state.Best?.Cost ?? double.PositiveInfinity, Rounds).Best is not { } safer)
            {
                break;
            }

            solution = Repair.Run(state, trial = safer);
        }

        return solution;
    }

    /// <summary>The largest reserve that by the cuts adds no more than <paramref name="worth"/> to the least cost, within a factor of 2.</summary>
    private Restriction Costing(Region region, int reserve, double worth)
    {
        var (most, amount) = (state.Prover.Minimise(region, state.Budget).Cost + worth, 100 * worth);
        while (
            amount > 1e-4 * worth && !(state.Prover.Minimise(region.With(Restriction.AtLeast(reserve, amount)), state.Budget).Cost < most)
        )
        {
            amount /= 2;
        }

        return Restriction.AtLeast(reserve, amount > 1e-4 * worth ? amount : 0);
    }
}
