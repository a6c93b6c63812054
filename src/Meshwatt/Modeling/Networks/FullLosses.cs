using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// Tangents leave losses a little low. A grid makes that up, but an island's sources would be sized just too small to be run.
/// So a solution that sizes them must count at least the exact losses wherever it has no grid.
/// </summary>
/// <param name="branches">Each branch, with 1 in the steps in which it may have no grid.</param>
internal sealed class FullLosses(IReadOnlyList<(LossyBranch Branch, double[] MayBeCutOff)> branches) : LazyConstraint
{
    /// <summary>A back-off overstates a loss by at most this share, which is less than counts as invented.</summary>
    private const double MostOverstated = 0.004;
    private const double LeastOverstated = 1e-5;

    /// <summary>It has no constraints of its own.</summary>
    public override IEnumerable<Linear> Inputs => [];

    /// <summary>Whether a source is sized freely in a model that must serve an electric load in full.</summary>
    public static bool Matter(Period period) =>
        period is { IsFailure: false, Design.Settings: { FixedSizes: null, Penalties.UnservedKwh: null } }
        && !period.Design.Settings.Omits(Omissions.AcCheck)
        && period.Design.Assets.Any(asset => asset is { Technology: { GivesElectricity: true, UnitKw: null }, Kw.IsConstant: false })
        && period.Site.Nodes.Values.Any(node =>
            node.Loads.ContainsKey(Carrier.Electricity) && !node.LostLoadPerKwh.ContainsKey(Carrier.Electricity)
        );

    public override Verification Verify(Point point, List<Row> backOffs)
    {
        var low = (
            from each in branches
            from step in Enumerable.Range(0, point.Block.Steps)
            where each.MayBeCutOff[step] > 0
            let exact = each.Branch.Exact(point, step)
            let missing = exact - point[each.Branch.Loss, step]
            where missing > Tolerance.Zero / 2
            select (each.Branch, Step: step, Share: missing / exact)
        ).ToList();
        if (low.Count == 0)
        {
            return Verification.Passed;
        }

        // Losses are overstated by about as much as they were understated, so a closer search pays less for it.
        var factor = 1 + Math.Clamp(low.Max(each => each.Share), LeastOverstated, MostOverstated);
        foreach (var (branch, step, _) in low)
        {
            var steeper = branch with { Z = factor * branch.Z };
            backOffs.Add(steeper.TangentAt(point, step) with { EpigraphIndex = -1 });
        }

        return Verification.BackedOff;
    }
}
