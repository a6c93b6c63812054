using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Batches;

/// <summary>What a search for near-optimal alternatives found, and what it ruled out.</summary>
internal static class AlternativeSections
{
    public static string Answer(BatchResult batch)
    {
        var (others, share) = (batch.Runs.Skip(1).Select(run => run.Name).ToList(), Percent(batch.Within!.Value, 2));
        return $"The cheapest plan found costs {Whole(batch.LeastCost!.Value)} {batch.Currency} {batch.CostBasis}. "
            + (
                others.Count == 0
                    ? $"No really different design was found within {share} of that; try a wider --within."
                    : $"{Count(others.Count, "really different design")} {(others.Count == 1 ? "is" : "are")} within {share} of that: {string.Join("; ", others)}."
            );
    }

    public static Section? Rejected(BatchResult batch) =>
        batch.Rejected.Count == 0
            ? null
            : new(
                "Also tried",
                [
                    new Table(
                        [new("Restriction"), new("Change", true), new("Why it is left out")],
                        [
                            .. batch.Rejected.Select(run =>
                                new[]
                                {
                                    run.Name,
                                    run.Plan is { } plan ? Change(batch.Runs[0].Plan!.Cost, plan.Cost) : "",
                                    Reason(batch, run),
                                }
                            ),
                        ]
                    ),
                ]
            );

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
            { Plan: var plan }
                when batch.Runs.MinBy(other => plan.Difference(other.Plan!)) is { } like
                    && plan.Difference(like.Plan!) < SavedPlan.LeastDifference => $"much like '{like.Name}'",
            _ => "beyond --count",
        };
}
