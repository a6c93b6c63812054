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
            category switch
            {
                CostCategory.Energy when unused.TryGetValue(month, out var lost) => lost - Amount(month, LineKind.TrueUp),
                CostCategory.Export when paid.TryGetValue(month, out var earned) => earned - Amount(month, LineKind.Payout),
                _ => 0,
            };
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
        Part Charges(CostCategory category) =>
            Series(CostCategories.Name(category), Palette.Hue(order.IndexOf(category)), month => month[category] + Moved(month, category));
        var credit = Series("Credit that is not used", Palette.Grid, month => -unused.GetValueOrDefault(month));
        var parts = Bill.Categories.Select(Charges).Append(credit with { IsHollow = true });
        var drawn = parts.Where(part => part.After.Concat(part.Before ?? []).Any(amount => amount != 0));

        var title = hasBefore ? "The bill of each month: before (left, pale) and after (right)" : "The bill of each month";
        var trueUp = unused.Count + paid.Count == 0 ? "" : ". What the true-up settles is drawn in the months that earned it.";
        var hollow = unused.Count == 0 ? "" : " The solid bars add up to the whole bill.";
        return new(
            "bill",
            title + trueUp + hollow,
            new Columns(result.Site.Currency, [.. months.Select(month => month.Label)], [.. drawn])
        );
    }

    /// <summary>
    /// The billing periods of all meters. Where they are read on different days, periods are gathered by the month of their middle day.
    /// </summary>
    public static IReadOnlyList<BillingPeriod> Months(IReadOnlyList<MeterBill> bills)
    {
        List<Bill> old = [.. bills.Select(each => each.Before?.Bill).OfType<Bill>()],
            now = [.. bills.Select(each => each.Bill)];
        static IEnumerable<LocalDate> Starts(Bill bill) => bill.Months.Select(month => month.Period.First);
        var byReading =
            Starts(now[0]).Skip(1).Any(date => date.Day != 1) && old.Concat(now).All(bill => Starts(bill).SequenceEqual(Starts(now[0])));
        ILookup<LocalDate, BillMonth> Gather(List<Bill> some) =>
            some.SelectMany(bill => bill.Months).ToLookup(month => byReading ? month.Period.First : month.Month.OnDayOfMonth(1));
        var (before, after) = (Gather(old), Gather(now));
        string Name(LocalDate start) => byReading ? Invariant($"from {start:d MMM uuuu}") : Label(start.ToYearMonth());
        var starts = after.Concat(before).Select(group => group.Key).Distinct().Order();
        return [.. starts.Select(start => new BillingPeriod(Name(start), [.. before[start]], [.. after[start]]))];
    }

    public static string Label(YearMonth month) => Invariant($"{month.OnDayOfMonth(1):MMM uuuu}");

    private static double Amount(BillMonth month, LineKind kind) => month.Lines.Where(line => line.Kind == kind).Sum(line => line.Amount);

    /// <summary>
    /// Shares each line of a true-up among the months that it settles, where it would otherwise stand as one month's spike.
    /// </summary>
    /// <param name="bills">The bills.</param>
    /// <param name="repeats">Whether the year repeats, so that its last months belong to its first true-up.</param>
    /// <param name="kind">The line.</param>
    /// <param name="weight">Each month with a positive one takes a share in proportion.</param>
    private static Dictionary<BillMonth, double> Spread(List<Bill> bills, bool repeats, LineKind kind, Func<BillMonth, double> weight)
    {
        var shares = new Dictionary<BillMonth, double>(ReferenceEqualityComparer.Instance);
        foreach (var months in bills.Select(bill => bill.Months))
        {
            BillMonth? SettledIn(int index) =>
                months.Skip(index).Concat(repeats ? months : []).FirstOrDefault(month => Amount(month, kind) != 0);
            foreach (var year in months.Index().GroupBy(each => SettledIn(each.Index), each => each.Item))
            {
                var whole = year.Sum(month => Math.Max(0, weight(month)));
                if (year.Key is { } last && whole > 0)
                {
                    foreach (var month in year)
                    {
                        shares[month] = Amount(last, kind) * Math.Max(0, weight(month)) / whole;
                    }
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

/// <summary>What all meters are billed in one period, in the baseline and in the plan.</summary>
internal sealed record BillingPeriod(string Label, IReadOnlyList<BillMonth> Before, IReadOnlyList<BillMonth> After);
