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
        static double[] Amounts(IEnumerable<IReadOnlyList<BillMonth>> each, CostCategory category) => [.. each.Select(some => Math.Round(some.Sum(month => month[category]), 2))];

        // The same colours as in the chart of all costs.
        var order = CostSection.Categories(result).Union(Bill.Categories).ToList();
        var parts = Bill.Categories.Select(category => new Part(
            CostSection.Name(category), Palette.Hue(order.IndexOf(category)), hasBefore ? Amounts(months.Select(month => month.Before), category) : null, Amounts(months.Select(month => month.After), category)));
        return new(
            "bill",
            hasBefore ? "The bill of each month: before (left, pale) and after (right)" : "The bill of each month",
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

    private sealed record Columns(string Unit, IReadOnlyList<string> Labels, IReadOnlyList<Part> Parts);

    private sealed record Part(string Name, string Colour, IReadOnlyList<double>? Before, IReadOnlyList<double> After);
}
