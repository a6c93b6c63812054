using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Results;
using Meshwatt.Studies.Stages;

namespace Meshwatt.Studies.Search;

/// <summary>A plan in one future.</summary>
/// <param name="years">How it runs in each stage.</param>
/// <param name="schedule">What it buys in which year; null for a plan of one year, which pays for its own design.</param>
internal sealed class SolvedFuture(IReadOnlyList<SolvedYear> years, PurchaseSchedule? schedule)
{
    /// <summary>The share by which a solver's rounding may pass a budget.</summary>
    private const double Rounding = 1e-6;

    public IReadOnlyList<SolvedYear> Years => years;

    public PurchaseSchedule? Schedule => schedule;

    /// <summary>A year's cost, or the present value of an expansion's.</summary>
    public Costs Cost => field ??= schedule is null ? years[0].Readout.Cost : PresentValue(schedule);

    public Accounts Accounts => field ??= AccountsUnder(years[0].Site.Finance);

    /// <summary>What stands in the end.</summary>
    public IReadOnlyList<PlannedSize> Sizes => SizesIn(years[^1]);

    /// <summary>Whether it leaves the site as it is.</summary>
    public bool ChangesNothing =>
        schedule is null
            ? years[0].Readout.Purchases.Count == 0 && Sizes.All(size => size is { NewKw: 0, NewKwh: null or 0, IsRetired: false })
            : schedule is { Builds.Count: 0, Retired.Count: 0 };

    /// <summary>The same purchases, with each year changed.</summary>
    public SolvedFuture With(Func<SolvedYear, int, SolvedYear> change) => new([.. years.Select(change)], schedule);

    /// <summary>What stands in a year, each with all that has been paid for its new part.</summary>
    public IReadOnlyList<PlannedSize> SizesIn(SolvedYear year)
    {
        if (schedule is null)
        {
            return year.Readout.Sizes;
        }

        var retired = schedule.RetiredIn(year.Stage);
        var bought = schedule
            .Builds.Where(build => !build.IsRenewal && build.Year <= year.Stage.Year)
            .ToLookup(build => (build.Node, build.Technology), build => build.Outlay.Price);
        PlannedSize Priced(PlannedSize size) =>
            size with
            {
                Investment = bought[(size.Node, size.Technology)].Sum(),
                IsRetired = retired.Contains((size.Node, size.Technology)),
            };
        return [.. year.Readout.Sizes.Select(Priced)];
    }

    /// <summary>What it pays, and when.</summary>
    public Accounts AccountsUnder(Finance finance)
    {
        if (schedule is not null)
        {
            return StageAccounts.Of(finance, schedule.Builds, [.. years.Select(year => (year.Stage.LastYear, year.Running))]);
        }

        var (_, site, readout) = years[0];
        return CashFlows.Of(finance, [.. readout.Sizes.Select(size => Outlay.Of(site, size)), .. readout.Purchases], years[0].Running);
    }

    /// <summary>Whether it keeps the <c>max_capital</c> of each of a future's years.</summary>
    public bool KeepsBudgetsOf(IEnumerable<OperatingYear> future)
    {
        double SpentIn(Stage stage) =>
            schedule?.Builds.Where(build => build.Outlay.Start == stage.Start).Sum(build => build.Outlay.Price) ?? Accounts.Investment;
        return future.All(year => year.Site.Goals.MaxCapital is not { } most || SpentIn(year.Stage) <= most * (1 + Rounding));
    }

    private Costs PresentValue(PurchaseSchedule purchases)
    {
        var values = new PresentValues(years[0].Site.Finance, years[^1].Stage.LastYear);
        var running =
            from year in years
            from category in Enum.GetValues<CostCategory>()
            where category != CostCategory.Capital
            select (category, values.Of(year.Stage, category) * year.Readout.Cost[category]);
        var capital = purchases.Builds.Sum(build =>
            values.Of(Acquisition.Of(build.Outlay) with { IsRenewal = build.IsRenewal }).Constant(0)
        );
        return new(running.Append((CostCategory.Capital, capital)));
    }
}
