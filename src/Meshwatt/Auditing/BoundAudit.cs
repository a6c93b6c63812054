using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>
/// Holds the search's bound, as it came, against the plan. A plan that costs less than the bound shows that one of the two is wrong.
/// </summary>
internal static class BoundAudit
{
    /// <summary>
    /// As shares of all the money that changes hands: the solvers' rounding, and what a plan may gain by losses that are a little low.
    /// </summary>
    private const double Rounding = 2e-5;
    private const double RoundingWithLosses = 5e-4;

    public static void Run(Comparisons checks, IOperationResult result)
    {
        if (result is not { Proof: { Bound: { } bound } proof, Cost: var costs })
        {
            return;
        }

        var cost = result is PlanResult { Risk: { } risk } plan
            ? risk.Objective([.. plan.Futures.Select(future => (future.Weight, future.Run.Cost.Total))])
            : costs.Total;
        var gross = Enum.GetValues<CostCategory>().Sum(category => Math.Abs(costs[category]));
        var room = 0.01 + (gross * (result.AcFlow.LossKwh > 0 && result.Site.Network.HasVoltages ? RoundingWithLosses : Rounding));
        checks.Require(bound <= cost + room, Invariant($"the bound is {bound:0.####}, above cost.total ({cost:0.####})"));
        checks.TotalAtMost("cost.total", cost, cost == 0 ? null : bound + (proof.Gap * Math.Abs(cost)), "the bound plus the reported gap");
    }
}
