using Meshwatt.Reports.Common;
using Meshwatt.Results;
using static Meshwatt.Reports.Workbooks.CashFlowSheet;

namespace Meshwatt.Reports.Workbooks;

/// <summary>
/// The cash-flow sheet of a case without <c>finance.years</c>: purchases as annuities, one year's running costs, and a simple payback.
/// </summary>
internal static class AnnuitySheet
{
    private const string RateCell = "$B$4";
    private const int Columns = 4;

    public static Sheet Of(PlanResult result)
    {
        var (site, plan) = (result.Site, result.Finance!.Accounts);
        List<Cell?[]> rows =
        [
            [new($"Cash flow, {site.Currency}") { Look = Look.Title, Span = Columns }],
            [
                new(
                    "Edit the boxed rate or any price, lifetime or running cost, and the figures follow. "
                        + "The design and its running stay as planned. "
                        + "Give the case finance.years for each year's payments, with NPV and IRR."
                )
                {
                    Span = Columns,
                },
            ],
            [],
            [new("Discount rate"), Rate(site.Finance.DiscountRate)],
            [],
        ];
        List<Cell?[]> below = [];
        var first = rows.Count + 6;
        var own = Account("Plan", [.. result.Sizes.Select(size => Outlay.Of(site, size)), .. result.Purchases], plan, result.Cost);
        rows.Add(Figure("Investment", Live($"{own.Investment}", plan.Investment)));
        rows.Add(Figure("Cost a year, capital included", Live($"{own.Cost}", result.Cost.Total)));
        if (result is { Finance.Returns: { } returns, Baseline: { Accounts: { } accounts, Cost: { } cost } baseline })
        {
            var before = Account("Baseline", [.. baseline.Sizes.Select(size => Outlay.Of(site, size))], accounts, cost);
            var (extra, saving, noise) = ($"({own.Investment}-{before.Investment})", $"({before.Running}-{own.Running})", returns.Noise);
            rows.Add(Figure("Saving a year, capital included", Live($"{before.Cost}-{own.Cost}", cost.Total - result.Cost.Total)));
            var atOnce = Invariant($"IF({saving}>={-noise:0.######},0,\"never\")");
            var inTime = $"IF({saving}>0,{extra}/{saving},\"never\")";
            var payback = Live($"IF({extra}<={noise:0.######},{atOnce},{inTime})", returns.PaybackYears, "never", "0.0");
            rows.Add(Figure("Payback, years", payback));
        }

        return new(Name, [44, 16, 16, 16], [.. rows, .. Enumerable.Repeat<Cell?[]>([], first - 1 - rows.Count), .. below]);

        // Adds a design's table, and gives where its sums are.
        (string Investment, string Running, string Cost) Account(string owner, List<Outlay> outlays, Accounts accounts, Costs cost)
        {
            int Next() => first + below.Count;
            double Annuity(Outlay outlay) => outlay.Annuity(site.Finance.DiscountRate);
            var (top, listed) = (Next(), outlays.FindAll(outlay => outlay.Price > 0.005 && outlay.Start == 0));
            below.Add([new(owner) { Look = Look.Heading }, .. ((string[])["Price", "Lifetime, years", "Cost a year"]).Select(Heading)]);
            foreach (var outlay in listed)
            {
                var row = Next();
                below.Add([
                    new(outlay.Name),
                    Cell.Of(outlay.Price, Money),
                    Cell.Of(outlay.Terms.Lifetime),
                    Live($"IF({RateCell}=0,B{row}/C{row},B{row}*{RateCell}/(1-1/(1+{RateCell})^C{row}))", Annuity(outlay)),
                ]);
            }

            // A baseline's result does not list the branches that it buys.
            var price = accounts.Investment - listed.Sum(outlay => outlay.Price);
            var yearly = cost[CostCategory.Capital] - listed.Sum(Annuity);
            if (Math.Abs(price) + Math.Abs(yearly) > 0.05)
            {
                below.Add([new("Other capital, at the case's rate"), Cell.Of(price, Money), null, Cell.Of(yearly, Money)]);
            }

            var running = Next();
            below.AddRange(
                Enum.GetValues<CostCategory>()
                    .Where(category => category != CostCategory.Capital && (Math.Abs(cost[category]) > 1e-6 || category == CostCategory.Om))
                    .Select(Cell?[] (category) => [new(CostCategories.Name(category)), null, null, Cell.Of(cost[category], Money)])
            );
            var total = Next();
            Cell[] sums =
            [
                new("Total"),
                Live($"SUM(B{top + 1}:B{total - 1})", accounts.Investment),
                new(""),
                Live($"SUM(D{top + 1}:D{total - 1})", cost.Total),
            ];
            below.Add([.. sums.Select(cell => cell with { Look = Look.Total })]);
            below.Add([]);
            return (Sheet.Address(1, total), Invariant($"SUM(D{running}:D{total - 1})"), Sheet.Address(3, total));
        }
    }
}
