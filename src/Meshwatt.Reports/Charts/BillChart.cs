using Meshwatt.Economics;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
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
        var unused = UnusedCredit(result.Bills.SelectMany(each => new[] { each.Bill, each.Before?.Bill }).OfType<Bill>());
        Part Series(string name, string colour, Func<BillMonth, double> amount)
        {
            double[] Amounts(IEnumerable<IReadOnlyList<BillMonth>> each) => [.. each.Select(some => Math.Round(some.Sum(amount), 2))];
            return new(name, colour, hasBefore ? Amounts(months.Select(month => month.Before)) : null, Amounts(months.Select(month => month.After)));
        }

        // The same colours as in the chart of all costs.
        var order = CostSection.Categories(result).Union(Bill.Categories).ToList();
        var parts = Bill.Categories.Select(category => Series(CostSection.Name(category), Palette.Hue(order.IndexOf(category)), month => month[category]
                + (category == CostCategory.Energy && unused.TryGetValue(month, out var share) ? share - TrueUp(month) : 0)))
            .Append(Series("Credit that is not used", Palette.Grid, month => -unused.GetValueOrDefault(month)) with { IsHollow = true });
        var note = unused.Count == 0 ? "" : ". Hollow bars are credit that the true-up takes back, drawn in the months that earned it; the solid bars add up to the year's bill";
        return new(
            "bill",
            (hasBefore ? "The bill of each month: before (left, pale) and after (right)" : "The bill of each month") + note,
            new Columns(result.Site.Currency, [.. months.Select(month => month.Label)], [.. parts.Where(part => part.After.Concat(part.Before ?? []).Any(amount => amount != 0))]));
    }

    /// <summary>The billing periods of all meters. Where they are read on different days, periods are gathered by the month of their middle day.</summary>
    public static IReadOnlyList<(string Label, IReadOnlyList<BillMonth> Before, IReadOnlyList<BillMonth> After)> Months(IReadOnlyList<MeterBill> bills)
    {
        List<Bill> old = [.. bills.Select(each => each.Before?.Bill).OfType<Bill>()], now = [.. bills.Select(each => each.Bill)];
        static IEnumerable<LocalDate> Starts(Bill bill) => bill.Months.Select(month => month.Period.First);
        var byReading = Starts(now[0]).Skip(1).Any(date => date.Day != 1) && old.Concat(now).All(bill => Starts(bill).SequenceEqual(Starts(now[0])));
        ILookup<LocalDate, BillMonth> Gather(List<Bill> some) => some.SelectMany(bill => bill.Months).ToLookup(month => byReading ? month.Period.First : month.Month.OnDayOfMonth(1));
        var (before, after) = (Gather(old), Gather(now));
        return
        [
            .. after.Concat(before).Select(group => group.Key).Distinct().Order().Select(start => (
                byReading ? Invariant($"from {start:d MMM uuuu}") : Label(start.ToYearMonth()), (IReadOnlyList<BillMonth>)[.. before[start]], (IReadOnlyList<BillMonth>)[.. after[start]])),
        ];
    }

    public static string Label(YearMonth month) => Invariant($"{month.OnDayOfMonth(1):MMM uuuu}");

    private static double TrueUp(BillMonth month) => month.Lines.Where(line => line.Kind == LineKind.TrueUp).Sum(line => line.Amount);

    /// <summary>Shares each true-up among the months that it settles, in proportion to their credit. A plan's year repeats, so its last months belong to its first true-up.</summary>
    private static Dictionary<BillMonth, double> UnusedCredit(IEnumerable<Bill> bills)
    {
        static double Credit(BillMonth month) => Math.Max(0, -month.Lines.Where(line => line.Kind == LineKind.Energy).Sum(line => line.Amount));
        var shares = new Dictionary<BillMonth, double>(ReferenceEqualityComparer.Instance);
        foreach (var months in bills.Select(bill => bill.Months).Where(months => months.Any(month => TrueUp(month) > 0)))
        {
            foreach (var year in months.Index().GroupBy(each => months.Skip(each.Index).Concat(months).First(month => TrueUp(month) > 0), each => each.Item))
            {
                var credit = year.Sum(Credit);
                foreach (var month in year.Where(_ => credit > 0))
                {
                    shares[month] = TrueUp(year.Key) * Credit(month) / credit;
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
