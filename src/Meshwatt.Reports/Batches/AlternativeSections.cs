using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Batches;

/// <summary>What a search for near-optimal alternatives found, and what it ruled out.</summary>
internal static class AlternativeSections
{
    public static string Answer(BatchResult batch)
    {
        var cheapest = $"The cheapest plan found costs {Whole(batch.LeastCost!.Value)} {batch.Currency} {batch.CostBasis}.";
        var share = Percent(batch.Within!.Value, 2);
        var others = batch.Runs.Skip(1).Select(run => run.Name).ToList();
        if (others.Count == 0)
        {
            return $"{cheapest} No really different design was found within {share} of that; try a wider --within.";
        }

        var designs = Count(others.Count, "really different design is", "really different designs are");
        return $"{cheapest} {designs} within {share} of that: {string.Join("; ", others)}.";
    }

    public static Section? Rejected(BatchResult batch)
    {
        string[] Row(BatchRun run)
        {
            var change = run.Plan is { } plan ? Change(batch.Runs[0].Plan!.Cost, plan.Cost) : "";
            return [run.Name, change, Reason(batch, run)];
        }

        Column[] columns = [new("Restriction"), new("Change", true), new("Why it is left out")];
        return batch.Rejected.Count == 0 ? null : new("Also tried", [new Table(columns, [.. batch.Rejected.Select(Row)])]);
    }

    private static BatchRun? Lookalike(BatchResult batch, SavedPlan plan)
    {
        var nearest = batch.Runs.MinBy(other => plan.Difference(other.Plan!));
        return nearest is not null && plan.Difference(nearest.Plan!) < SavedPlan.LeastDifference ? nearest : null;
    }

    private static string Reason(BatchResult batch, BatchRun run) =>
        run switch
        {
            { Failure: NoPlanException { Reason: NoPlanReason.Infeasible } } => "no plan can keep it",
            { Plan: null } => "no plan was found",
            { Plan.IsAudited: false } => "it failed its audit",
            { Plan.FailsChecks: true } => "it fails its checks",
            { Plan: var plan } when plan.Number("bound") > batch.CostLimit => "proved too dear",
            { Plan: var plan } when plan.Cost > batch.CostLimit => "too dear, though not proved so",
            { Plan.PassesAc: false } when batch.Runs[0].Plan!.PassesAc => "it fails the AC power flow",
            { Plan: var plan } when Lookalike(batch, plan) is { } like => $"much like '{like.Name}'",
            _ => "beyond --count",
        };
}
