using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>Probing and bound tightening on thresholds, against the cutoff. It raises the bound without branching.</summary>
internal static class ThresholdTightening
{
    public static void Run(BendersProof proof)
    {
        if (proof.Problem.Thresholds.Count == 0 || proof.Incumbent is null || proof.IsProved)
        {
            return;
        }

        AddCutsFarOut(proof, proof.Incumbent.Shared);
        var integers = new IntegerVariables(proof.Problem);
        var master = proof.BoundingMaster.Minimise(proof.Root, proof.Budget);
        proof.RaiseBound(master.Cost);

        // Probing and tightening take turns, until neither has earned its last pass.
        for (
            var (pass, idle) = (0, 0);
            pass < ThresholdTuning.MostPasses && idle < 2 && !proof.IsProved && master.Shared.Length > 0;
            pass++
        )
        {
            var before = proof.Bound;
            var violated = proof.Problem.Thresholds.Where(each => each.IsViolatedBy(master.Shared)).ToList();
            proof.Tighten(pass % 2 == 0 ? Probed(proof, integers, violated) : Tightened(proof, violated), proof.Cutoff);
            master = proof.BoundingMaster.Minimise(proof.Root, proof.Budget);
            proof.RaiseBound(master.Cost);
            idle = proof.Bound - before > ThresholdTuning.WorthRepeating * (proof.Cutoff - before) ? 0 : idle + 1;
        }
    }

    /// <summary>Limits both sides of each threshold to the most that the master allows below the cutoff.</summary>
    private static List<BoundChange> Tightened(BendersState state, List<Threshold> thresholds) =>
        state.BoundingMaster.Limits([], thresholds, state.Root, state.Cutoff, state.Budget);

    /// <summary>Fixes each threshold on the incumbent's side, where the bound of the other side reaches the cutoff.</summary>
    private static List<BoundChange> Probed(BendersState state, IntegerVariables integers, IEnumerable<Threshold> thresholds)
    {
        List<BoundChange> fixings = [];
        foreach (var threshold in thresholds)
        {
            var side = threshold.SideAt(state.Incumbent!.Shared);
            var otherSide = state.Root.With([.. fixings, .. integers.Fix(threshold.IsAbove, 1 - side)]);
            if (state.BoundingMaster.Minimise(otherSide, state.Budget).Cost >= state.Cutoff)
            {
                fixings.AddRange(integers.Fix(threshold.IsAbove, side));
            }
        }

        return fixings;
    }

    /// <summary>
    /// Evaluates the subproblems far from a solution, so that the cuts tell how far sums and peaks can go. Only one kind is pressed at a
    /// time, since the master could escape a cut on both by either.
    /// </summary>
    private static void AddCutsFarOut(BendersState state, double[] shared)
    {
        var details = state.Problem.Details;
        double[] Moved(int sums, int peaks, int capacities) => [.. shared.Zip(details, (value, detail) => detail switch
                    {
                        { Role: SharedRole.Subtotal } => value + (sums * detail.Scale),
                        { Role: SharedRole.Peak, IsMinimal: true } => value * (1 + (peaks * ThresholdTuning.PeakMove)),
                        { Role: SharedRole.Capacity } => value + (capacities * detail.Scale),
                        _ => value,
                    })];
        if (details.Any(detail => detail.Role == SharedRole.Subtotal))
        {
            EvaluateSteeply(state, Moved(sums: -1, peaks: 1, capacities: 0), pressesSums: true);
            EvaluateSteeply(state, Moved(sums: 1, peaks: 0, capacities: 0), pressesSums: true);
        }

        if (details.Any(detail => detail.Role == SharedRole.Peak))
        {
            // A much lower peak takes more equipment, and what holds it back there is not what does at the solution.
            EvaluateSteeply(state, Moved(sums: 0, peaks: -1, capacities: 1), pressesSums: false);
        }
    }

    private static void EvaluateSteeply(BendersState state, double[] targets, bool pressesSums)
    {
        double[] penalties = [.. state.Penalties.Values.Select(penalty => Penalties.Scaled(penalty, ThresholdTuning.PenaltyMultiple))];
        double DualOf(Sum sum) => sum.Price is not null && pressesSums ? sum.PenaltyIn(penalties) / PenaltyTuning.CostMultiple : 0;
        double[] Duals(int sign) => [.. state.Problem.Sums.Select(sum => sign * DualOf(sum))];
        state.Subproblems.Evaluate(state.Root.Clamp(targets), penalties, new(Duals(-1), Duals(1)), state.Accuracy, state.Budget);
    }
}
