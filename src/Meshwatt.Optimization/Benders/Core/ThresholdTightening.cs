namespace Meshwatt.Optimization.Benders.Core;

/// <summary>Narrows the range of each threshold's amount to what solutions cheaper than the best can have, which raises the bound without branching.</summary>
internal static class ThresholdTightening
{
    /// <summary>Penalties this many times the usual make a cut that is nearly a limit.</summary>
    private const double Stiffness = 30;
    private const int MostPasses = 16;

    /// <summary>Another pass follows one that closed this share of the gap.</summary>
    private const double WorthRepeating = 0.1;

    /// <summary>It may take a quarter of the work that the blocks have done, or this much, which is about a second's.</summary>
    private const long LeastWork = 30_000_000;

    public static void Narrow(BendersState state)
    {
        if (state.Problem.Thresholds.Count == 0 || state.Incumbent is null || state.IsProved)
        {
            return;
        }

        Probe(state, state.Incumbent.Shared, -1);
        Probe(state, state.Incumbent.Shared, 1);
        var allowed = Math.Max(LeastWork, state.Subproblems.Work / 4);
        var (integers, isShrinking, mostWork) = (new IntegerVariables(state.Problem), false, state.MasterWork + allowed);
        for (var pass = 0; pass < MostPasses; pass++)
        {
            var (before, estimate) = (state.Bound, state.BoundingMaster.Minimise(state.Root, state.Budget));
            state.RaiseBound(estimate.Cost);

            // Ruling sides out is cheap, so it goes on for as long as it helps. Shrinking ranges is far dearer, and must earn each pass.
            var isStuck = pass > 0 && state.Bound - before <= (isShrinking ? WorthRepeating * (state.Cutoff - before) : 0);
            if (
                state.IsProved
                || estimate.Shared.Length == 0
                || (isStuck && (isShrinking || state.MasterWork > mostWork - (0.75 * allowed)))
            )
            {
                return;
            }

            var open = state.Problem.Thresholds.Where(each => each.IsViolatedBy(estimate.Shared)).ToList();
            isShrinking = isStuck;
            var affordable = open.TakeWhile(_ => state.MasterWork < mostWork);
            state.Narrow(
                isShrinking
                    ? [.. affordable.SelectMany(each => state.BoundingMaster.Limits([], [each], state.Root, state.Cutoff, state.Budget))]
                    : Settled(state, integers, affordable),
                state.Cutoff
            );
        }
    }

    /// <summary>Holds each threshold on the best solution's side, where the other side cannot be cheaper.</summary>
    private static List<BoundChange> Settled(BendersState state, IntegerVariables integers, IEnumerable<Threshold> open)
    {
        List<BoundChange> settled = [];
        foreach (var threshold in open)
        {
            var side = threshold.SideAt(state.Incumbent!.Shared);
            if (
                state
                    .BoundingMaster.Minimise(state.Root.With([.. settled, .. integers.Fix(threshold.IsAbove, 1 - side)]), state.Budget)
                    .Cost >= state.Cutoff
            )
            {
                settled.AddRange(integers.Fix(threshold.IsAbove, side));
            }
        }

        return settled;
    }

    /// <summary>Asks the blocks for sums and peaks far to one side, so that the cuts tell how far they can go.</summary>
    private static void Probe(BendersState state, double[] shared, int side)
    {
        var problem = state.Problem;
        double[] penalties = [.. state.Penalties.Values.Select(penalty => Math.Min(Penalties.Highest, Stiffness * penalty))];
        double[] targets = [.. shared.Zip(problem.Details, (value, detail) => detail switch
                {
                    { Role: SharedRole.Subtotal } => value + (side * detail.Scale),
                    { Role: SharedRole.Peak, IsMinimal: true } => value * (1 + (0.5 * side)),
                    _ => value,
                })];
        double[] Prices(int sign) => [.. problem.Sums.Select(sum => sum.Price is null ? 0 : sign * sum.PenaltyIn(penalties) / 3)];
        state.Subproblems.Evaluate(state.Root.Clamp(targets), penalties, new(Prices(-1), Prices(1)), state.Accuracy, state.Budget);
    }
}
