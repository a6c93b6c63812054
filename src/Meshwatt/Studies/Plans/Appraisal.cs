using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Studies.Search;

namespace Meshwatt.Studies.Plans;

/// <summary>Judges a plan as an investment: its cash flows, and what they earn against the baseline's.</summary>
internal static class Appraisal
{
    public static FinanceReport Of(SolvedFuture plan, SolvedFuture? baseline)
    {
        var finance = plan.Years[0].Site.Finance;
        Returns? Under(Finance rules) =>
            baseline is null ? null : Profitability.Of(plan.AccountsUnder(rules), baseline.AccountsUnder(rules));
        return new(plan.Accounts, LevelisedCost(plan), Under(finance))
        {
            BaselineLevelisedCost = baseline is null ? null : LevelisedCost(baseline),
            WithoutLoan = finance is { Years: not null, Loan: not null } ? Under(finance with { Loan = null }) : null,
        };
    }

    /// <summary>The cost for each kWh served. An expansion's cost is a present value, so its kWh are discounted too.</summary>
    private static double? LevelisedCost(SolvedFuture plan)
    {
        static double Discounted(Stage stage) =>
            Enumerable.Range(stage.Year, stage.LastYear - stage.Start).Sum(year => Math.Pow(1 + stage.Site.Finance.DiscountRate, -year));
        var kwh = plan.Years.Sum(year => ServedKwh(year.Readout.Dispatch) * (plan.Schedule is null ? 1 : Discounted(year.Stage)));
        return kwh > 1e-3 ? plan.Cost.Total / kwh : null;
    }

    private static double ServedKwh(Dispatch dispatch)
    {
        var loads = dispatch.Traces.Where(trace =>
            trace.Key is { Element: Element.Load or Element.Unserved, Quantity: Quantity.Injection }
        );
        var injected = loads.Sum(trace => trace.Value.Zip(dispatch.Schedule.Weights, (kw, weight) => kw * weight).Sum());
        return -dispatch.Schedule.Timeline.StepHours * injected;
    }
}
