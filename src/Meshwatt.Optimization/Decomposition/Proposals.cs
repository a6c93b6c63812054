namespace Meshwatt.Optimization.Decomposition;

/// <summary>
/// For designs with so many numbers of small units that rounding or branching on each would take longer than all the rest of the search.
/// The master, with only the other decisions whole, proposes those and gives a bound. The blocks try each proposal, and the small units are rounded together.
/// </summary>
internal sealed class Proposals(SearchState state, Descent descent, Choices choices, double tolerance)
{
    private const int FewSmall = 16;
    private const int MostProposals = 30;
    private const int Rounds = 10;

    /// <summary>The shares of the gap and of the remaining time that one proposal may take.</summary>
    private const double GapShare = 0.1;
    private const double TimeShare = 0.15;

    private readonly Problem problem = state.Problem;

    /// <summary>Tells whether the problem is of that kind, and a proposal gave the best solution so far.</summary>
    public bool Run(Trial relaxed)
    {
        var small = choices.Columns.Where(column => problem.Details[column].Role == SharedRole.Capacity && !choices.IsSwitch(column)
            && problem.Shared.Columns[column] is { Upper: > 1, Cost: > 0 and var cost } && cost < tolerance * Math.Abs(relaxed.Cost)).ToHashSet();
        if (small.Count(column => choices.IsUndecided(column, relaxed.Shared)) <= FewSmall || problem.Thresholds.Count > 0)
        {
            return false;
        }

        var sums = problem.Shared.Rows.Where(row => Array.Exists(row.Columns, small.Contains)).SelectMany(row => row.Columns).Where(column => problem.Details[column].Role == SharedRole.Count);
        var (large, before) = (choices.Columns.Except(small).Except(sums).ToHashSet(), state.Best);
        for (var proposal = 0; proposal < MostProposals && !state.IsProved; proposal++)
        {
            var whole = state.Prover.MinimiseWhole(state.Root, large, new(GapShare * state.Options.Gap, state.Budget.Part(TimeShare)));
            state.Prove(whole.Cost);
            if (state.IsProved || whole.Shared is not [_, ..] shared)
            {
                break;
            }

            var held = state.Root.With(large.Where(column => problem.Details[column].Role != SharedRole.Count)
                .SelectMany(column => choices.Fix(column, choices.IsPurchase(column) ? Math.Sign(choices.Use(column, shared)) : choices.Decided(column, shared))));
            if (Improved(held, shared, Rounds) is { } trial
                && Improved(held.With(small.Select(column => Restriction.Exactly(column, Math.Round(trial.Shared[column])))), trial.Shared, 2 * Rounds) is { } rounded)
            {
                state.Offer(new Retreat(state, descent, choices, tolerance).Repaired(rounded));
            }
        }

        return state.IsProved || !ReferenceEquals(state.Best, before);
    }

    /// <summary>The best trial of a short descent, if it costs less than the best solution.</summary>
    private Trial? Improved(Region region, double[] start, int rounds)
    {
        var best = state.Best?.Cost ?? double.PositiveInfinity;
        return descent.Run(region, start, tolerance, best, rounds).Best is { } trial && trial.Cost < best ? trial : null;
    }
}
