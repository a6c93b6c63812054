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

        AddCutsFarOut(proof, proof.Incumbent.Shared, -1);
        AddCutsFarOut(proof, proof.Incumbent.Shared, 1);
        var allowedWork = Math.Max(ThresholdTuning.LeastWork, proof.Subproblems.Work / ThresholdTuning.WorkDivisor);
        var mostWork = proof.MasterWork + allowedWork;
        var integers = new IntegerVariables(proof.Problem);

        // Probing is cheap, so it goes on for as long as it helps. Tightening is far dearer, and must earn each pass.
        var isTightening = false;
        for (var pass = 0; pass < ThresholdTuning.MostPasses; pass++)
        {
            var before = proof.Bound;
            var master = proof.BoundingMaster.Minimise(proof.Root, proof.Budget);
            proof.RaiseBound(master.Cost);
            var leastGain = isTightening ? ThresholdTuning.WorthRepeating * (proof.Cutoff - before) : 0;
            var hasStalled = pass > 0 && proof.Bound - before <= leastGain;
            var isTooLateToTighten = proof.MasterWork > mostWork - (ThresholdTuning.WorkLeftForTightening * allowedWork);
            if (proof.IsProved || master.Shared.Length == 0 || (hasStalled && (isTightening || isTooLateToTighten)))
            {
                return;
            }

            isTightening = hasStalled;
            var violated = proof.Problem.Thresholds.Where(each => each.IsViolatedBy(master.Shared)).ToList();
            var affordable = violated.TakeWhile(_ => proof.MasterWork < mostWork);
            proof.Tighten(isTightening ? Tightened(proof, affordable) : Probed(proof, integers, affordable), proof.Cutoff);
        }
    }

    /// <summary>Limits both sides of each threshold to the most that the master allows below the cutoff.</summary>
    private static List<BoundChange> Tightened(BendersState state, IEnumerable<Threshold> thresholds) =>
        [.. thresholds.SelectMany(each => state.BoundingMaster.Limits([], [each], state.Root, state.Cutoff, state.Budget))];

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

    /// <summary>Evaluates the subproblems with sums and peaks far to one side, so that the cuts tell how far those can go.</summary>
    private static void AddCutsFarOut(BendersState state, double[] shared, int side)
    {
        double Moved(double value, SharedColumn detail) =>
            detail switch
            {
                { Role: SharedRole.Subtotal } => value + (side * detail.Scale),
                { Role: SharedRole.Peak, IsMinimal: true } => value * (1 + (ThresholdTuning.PeakMove * side)),
                _ => value,
            };
        var targets = state.Root.Clamp([.. shared.Zip(state.Problem.Details, Moved)]);
        double[] penalties = [.. state.Penalties.Values.Select(penalty => Penalties.Scaled(penalty, ThresholdTuning.PenaltyMultiple))];
        double DualOf(Sum sum, int sign) => sum.Price is null ? 0 : sign * sum.PenaltyIn(penalties) / PenaltyTuning.CostMultiple;
        double[] Duals(int sign) => [.. state.Problem.Sums.Select(sum => DualOf(sum, sign))];
        state.Subproblems.Evaluate(targets, penalties, new(Duals(-1), Duals(1)), state.Accuracy, state.Budget);
    }
}
