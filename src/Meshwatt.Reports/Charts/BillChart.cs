using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using NodaTime;

namespace Meshwatt.Reports.Charts;

/// <summary>All meters' charges as a stacked column for each month, beside the baseline's where there is one.</summary>
internal static class BillChart
{
    public static Chart Of(StudyResult result)
    {
        var months = Months(result.Bills);
        var hasBefore = months.Any(month => month.Before.Count > 0);
        List<Bill> bills = [.. result.Bills.SelectMany(each => new[] { each.Bill, each.Before?.Bill }).OfType<Bill>()];
        var repeats = result is PlanResult;
        var unused = Spread(bills, repeats, LineKind.TrueUp, month => -Amount(month, LineKind.Energy));
        var paid = Spread(bills, repeats, LineKind.Payout, month => month.ExportKwh);
        double Moved(BillMonth month, CostCategory category) =>
            category == CostCategory.Energy && unused.TryGetValue(month, out var lost) ? lost - Amount(month, LineKind.TrueUp)
            : category == CostCategory.Export && paid.TryGetValue(month, out var earned) ? earned - Amount(month, LineKind.Payout)
            : 0;
        Part Series(string name, string colour, Func<BillMonth, double> amount)
        {
            double[] Amounts(IEnumerable<IReadOnlyList<BillMonth>> each) => [.. each.Select(some => Math.Round(some.Sum(amount), 2))];
            return new(
                name,
                colour,
                hasBefore ? Amounts(months.Select(month => month.Before)) : null,
                Amounts(months.Select(month => month.After))
            );
        }

        // The same colours as in the chart of all costs.
        var order = CostCategories.Shown(result).Union(Bill.Categories).ToList();
        var parts = Bill
            .Categories.Select(category =>
                Series(CostCategories.Name(category), Palette.Hue(order.IndexOf(category)), month =>
                    month[category] + Moved(month, category)
                )
            )
            .Append(Series("Credit that is not used", Palette.Grid, month => -unused.GetValueOrDefault(month)) with { IsHollow = true });
        var note =
            unused.Count + paid.Count == 0
                ? ""
                : ". What the true-up settles is drawn in the months that earned it."
                    + (unused.Count == 0 ? "" : " The solid bars add up to the whole bill.");
        return new(
            "bill",
            (hasBefore ? "The bill of each month: before (left, pale) and after (right)" : "The bill of each month") + note,
            new Columns(
                result.Site.Currency,
                [.. months.Select(month => month.Label)],
                [.. parts.Where(part => part.After.Concat(part.Before ?? []).Any(amount => amount != 0))]
            )
        );
    }

    /// <summary>The billing periods of all meters. Where they are read on different days, periods are gathered by the month of their middle day.</summary>
    public static IReadOnlyList<(string Label, IReadOnlyList<BillMonth> Before, IReadOnlyList<BillMonth> After)> Months(
        IReadOnlyList<MeterBill> bills
    )
    {
        List<Bill> old = [.. bills.Select(each => each.Before?.Bill).OfType<Bill>()],
            now = [.. bills.Select(each => each.Bill)];
        static IEnumerable<LocalDate> Starts(Bill bill) => bill.Months.Select(month => month.Period.First);
        var byReading =
            Starts(now[0]).Skip(1).Any(date => date.Day != 1) && old.Concat(now).All(bill => Starts(bill).SequenceEqual(Starts(now[0])));
        ILookup<LocalDate, BillMonth> Gather(List<Bill> some) =>
            some.SelectMany(bill => bill.Months).ToLookup(month => byReading ? month.Period.First : month.Month.OnDayOfMonth(1));
        var (before, after) = (Gather(old), Gather(now));
        return
        [
            .. after
                .Concat(before)
                .Select(group => group.Key)
                .Distinct()
                .Order()
                .Select(start =>
                    (
                        byReading ? Invariant($"from {start:d MMM uuuu}") : Label(start.ToYearMonth()),
                        (IReadOnlyList<BillMonth>)[.. before[start]],
                        (IReadOnlyList<BillMonth>)[.. after[start]]
                    )
                ),
        ];
    }

    public static string Label(YearMonth month) => Invariant($"{month.OnDayOfMonth(1):MMM uuuu}");

    private static double Amount(BillMonth month, LineKind kind) => month.Lines.Where(line => line.Kind == kind).Sum(line => line.Amount);

    /// <summary>Shares each line of a true-up among the months that it settles, where it would otherwise stand as one month's spike.</summary>
    /// <param name="bills">The bills.</param>
    /// <param name="repeats">Whether the year repeats, so that its last months belong to its first true-up.</param>
    /// <param name="kind">The line.</param>
    /// <param name="weight">Each month with a positive one takes a share in proportion.</param>
    private static Dictionary<BillMonth, double> Spread(List<Bill> bills, bool repeats, LineKind kind, Func<BillMonth, double> weight)
    {
        var shares = new Dictionary<BillMonth, double>(ReferenceEqualityComparer.Instance);
        foreach (var months in bills.Select(bill => bill.Months))
        {
            var years = months
                .Index()
                .GroupBy(
                    each => months.Skip(each.Index).Concat(repeats ? months : []).FirstOrDefault(month => Amount(month, kind) != 0),
                    each => each.Item
                );
            foreach (var year in years)
            {
                if (year.Key is { } last && year.Sum(month => Math.Max(0, weight(month))) is > 0 and var whole)
                {
                    year.ToList().ForEach(month => shares[month] = Amount(last, kind) * Math.Max(0, weight(month)) / whole);
                }
            }
        }

        return shares;
    }

    private sealed record Columns(string Unit, IReadOnlyList<string> Labels, IReadOnlyList<Part> Parts);

    private sealed record Part(string Name, string Colour, IReadOnlyList<double>? Before, IReadOnlyList<double> After)
    {
        public bool IsHollow { get; init; }
    }
}
