namespace Meshwatt.Optimization.Decomposition;

/// <summary>Narrows the range of each threshold's amount to what solutions cheaper than the best can have, which raises the bound without branching.</summary>
internal static class ThresholdRanges
{
    /// <summary>Penalties this many times the usual make a cut that is nearly a limit.</summary>
    private const double Stiffness = 30;
    private const int MostPasses = 8;

    /// <summary>Another pass follows one that closed this share of the gap.</summary>
    private const double WorthRepeating = 0.1;

    public static void Narrow(SearchState state)
    {
        if (state.Problem.Thresholds.Count == 0 || state.Best is null || state.IsProved)
        {
            return;
        }

        Probe(state, state.Best.Shared, -1);
        Probe(state, state.Best.Shared, 1);
        for (var pass = 0; pass < MostPasses && !state.IsProved; pass++)
        {
            var before = state.Bound;
            state.ShrinkLimits(state.Best.Cost);
            state.Prove(state.Prover.Minimise(state.Root, state.Budget).Cost);
            state.Trace($"narrowed {state.Bound:F0}");
            if (state.Bound - before < WorthRepeating * (state.Cutoff - before))
            {
                return;
            }
        }
    }

    /// <summary>Asks the blocks for sums and peaks far to one side, so that the cuts tell how far they can go.</summary>
    private static void Probe(SearchState state, double[] shared, int side)
    {
        var problem = state.Problem;
        double[] penalties = [.. state.Penalties.Values.Select(penalty => Math.Min(Penalties.Highest, Stiffness * penalty))];
        double[] targets = [.. shared.Zip(problem.Details, (value, detail) => detail switch
        {
            { Role: SharedRole.Part } => value + (side * detail.Scale),
            { Role: SharedRole.Ceiling, IsLeast: true } => value * (1 + (0.5 * side)),
            _ => value,
        })];
        double[] Prices(int sign) => [.. problem.Sums.Select(sum => sum.Price is null ? 0 : sign * sum.PenaltyIn(penalties) / 3)];
        state.Blocks.Evaluate(state.Root.Clamp(targets), penalties, new(Prices(-1), Prices(1)), state.Accuracy, state.Budget);
    }
}
