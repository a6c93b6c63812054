using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Results;

namespace Meshwatt.Studies.Plans;

/// <summary>Judges a plan as an investment: its cash flows, and what they earn against the baseline's.</summary>
internal static class Appraisal
{
    public static PlanResult Add(PlanResult plan, BaselineStudy baseline)
    {
        var (site, before) = (plan.Site, baseline.Readout);
        Accounts Plan(Site rules) => AccountsOf(rules, plan.Sizes, plan.Purchases, plan.Cost);
        Returns? Against(Site rules) =>
            before is null ? null : Profitability.Of(Plan(rules), AccountsOf(rules, before.Sizes, before.Purchases, before.Cost));
        var report = new FinanceReport(Plan(site), PerKwhServed(plan.Cost, plan.Operation!), Against(site))
        {
            BaselineLevelisedCost = before is null ? null : PerKwhServed(before.Cost, before.Dispatch),
            WithoutLoan = site.Finance is { Years: not null, Loan: not null }
                ? Against(site with { Finance = site.Finance with { Loan = null } })
                : null,
        };
        return plan with { Finance = report, StudyWarnings = [.. plan.StudyWarnings, .. Caveats(plan, report)] };
    }

    /// <summary>Takes the optimiser's weights off the running costs, and books them with the purchases.</summary>
    public static Accounts AccountsOf(Site site, IReadOnlyList<PlannedSize> sizes, IReadOnlyList<Outlay> others, Costs cost)
    {
        var valuation = Valuations.Of(site);
        var running = Enum.GetValues<CostCategory>()
            .Where(category => category != CostCategory.Capital)
            .Select(category => (category, cost[category] / valuation.Of(category)));
        return CashFlows.Of(site.Finance, [.. sizes.Select(size => Outlay.Of(site, size)), .. others], new(running));
    }

    private static double? PerKwhServed(Costs cost, Dispatch dispatch)
    {
        var kwh =
            -dispatch.Schedule.Timeline.StepHours
            * dispatch
                .Traces.Where(trace => trace.Key is { Element: Element.Load or Element.Unserved, Quantity: Quantity.Injection })
                .Sum(trace => trace.Value.Zip(dispatch.Schedule.Weights, (kw, weight) => kw * weight).Sum());
        return kwh > 1e-3 ? cost.Total / kwh : null;
    }

    private static IEnumerable<string> Caveats(PlanResult plan, FinanceReport report)
    {
        foreach (var (who, sizes) in new[] { ("plan", plan.Sizes), ("baseline", plan.Baseline.Sizes) })
        {
            if (sizes.Where(size => size.IsRetired).Select(size => $"{size.Technology} at {size.Node}").ToList() is { Count: > 0 } retired)
            {
                yield return $"The {who} does not buy the existing {Prose.List(retired)} again after its remaining_years. One year stands for all, so it does without it from the start.";
            }
        }

        if (report.Returns is { Irr: not null, Irrs: var rates } && rates.Count(rate => rate > 0) > 1)
        {
            yield return $"The savings change sign more than once, and have several rates of return: {Prose.List([.. rates.Select(rate => Invariant($"{100 * rate:0.#}%"))])}. "
                + "The IRR given is the highest; judge the plan by its NPV.";
        }
    }
}
