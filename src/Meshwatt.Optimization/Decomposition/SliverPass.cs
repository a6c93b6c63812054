using Meshwatt.Optimization.Exact;

namespace Meshwatt.Optimization.Decomposition;

/// <summary>Tries the best solution of a decomposed search without each of its <see cref="Slivers"/>.</summary>
internal sealed class SliverPass(SearchState state, Descent descent, Choices choices, double tolerance)
{
    private const int Rounds = 6;

    public void Run()
    {
        if (state.Best is not { } best || best.Cost - state.Bound <= Tolerance.Zero * Math.Abs(best.Cost))
        {
            return;
        }

        foreach (var sliver in Slivers.In(FlatModel.Of(state.Problem, []), best.Shared))
        {
            TryWithout(sliver.Key, state.Best);
        }
    }

    /// <summary>A sliver is often worth less than a trial is accurate, so only solutions are compared.</summary>
    private void TryWithout(int purchase, Solution best)
    {
        var others = choices.Columns.Where(column => column != purchase && state.Problem.Details[column].Role != SharedRole.Count);
        var without = Region
            .Of(state.Problem.Shared)
            .With([.. others.SelectMany(column => choices.Keep(column, best.Shared)), .. choices.Fix(purchase, 0)]);
        var trial = state.Evaluate(without.Clamp(best.Shared), without, Bands.At(state.Prices));
        state.Offer(Repair.Run(state, trial));
        if (
            ReferenceEquals(state.Best, best)
            && descent.Run(without, trial.Shared, tolerance / 10, best.Cost, Rounds).Best is { } adapted
            && adapted.Cost < best.Cost
        )
        {
            state.Offer(Repair.Run(state, adapted));
        }
    }
}
