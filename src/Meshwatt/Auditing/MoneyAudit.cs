using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks the purchases, the cash flows and the goals that limit them. It comes after everything has been charged.</summary>
internal static class MoneyAudit
{
    /// <summary>In years: what the rounding of costs may add to a payback.</summary>
    private const double PaybackRounding = 1e-3;

    public static void Run(Books books, IOperationResult result)
    {
        var (checks, goals, accounts) = (books.Checks, books.Site.Goals, books.Accounts);
        var plan = result as PlanResult;
        var purchases = plan?.Purchases ?? [];
        foreach (var name in purchases.Concat(books.OtherOutlays).Select(outlay => outlay.Name).Distinct())
        {
            double Price(IEnumerable<Outlay> outlays) => outlays.Where(outlay => outlay.Name == name).Sum(outlay => outlay.Price);
            checks.SameTotal($"the price of {name}", Price(purchases), Price(books.OtherOutlays));
        }

        checks.TotalAtMost("the investment", accounts.Investment, goals.MaxCapital, "goals.max_capital");
        foreach (var name in plan is not null ? goals.MinNew.Keys.Union(goals.MaxNew.Keys) : [])
        {
            var bought = result.Sizes.Where(size => size.Technology == name).Sum(size => size.NewKwh ?? size.NewKw);
            checks.AtLeast($"the new size of {name}", bought, goals.MinNew.GetValueOrDefault(name), "goals.min_new");
            checks.AtMost($"the new size of {name}", bought, goals.MaxNew.GetValueOrDefault(name, bought), "goals.max_new");
        }

        if (plan?.Finance?.Accounts is { } reported)
        {
            checks.SameTotal("finance.life_cycle_cost", reported.LifeCycleCost ?? 0, accounts.LifeCycleCost ?? 0);
        }

        if (plan?.Baseline is { Accounts.LevelCost: { } level, Cost: { } cost })
        {
            checks.SameTotal("baseline.cost.total", cost.Total, level);
        }

        if (goals.MaxPaybackYears is { } most)
        {
            CheckPayback(checks, accounts, plan?.Baseline.Accounts, most);
        }
    }

    /// <summary>Holds accounts that the audit has kept itself to <c>goals.max_payback_years</c>.</summary>
    public static void CheckPayback(Comparisons checks, Accounts accounts, Accounts? baseline, double most)
    {
        var payback = baseline is null ? null : Profitability.Of(accounts, baseline).PaybackYears;
        var words = payback is null ? "never pays back" : Invariant($"pays back in {payback:0.###} years");
        checks.Require(payback <= most + PaybackRounding, Invariant($"the plan {words}, but goals.max_payback_years is {most}"));
    }

    /// <summary>Charges the fixed charge of each fuel that installed equipment burns.</summary>
    public static void ChargeFuelSupplies(Books books, IReadOnlyList<PlannedSize> sizes)
    {
        var (site, schedule) = (books.Site, books.Schedule);
        var months = schedule.Steps.GroupBy(site.Timeline.MonthIndex).Sum(_ => schedule.MonthWeight);
        foreach (
            var fuel in sizes
                .Where(size => size.Kw > Comparisons.Rounding)
                .Select(size => site.Technologies[size.Technology].Burner?.Fuel)
                .OfType<string>()
                .Distinct()
        )
        {
            books.Charge(CostCategory.Fuel, months * site.Fuels[fuel].FixedPerMonth);
        }
    }
}
