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
        var parts = Bill.Categories.Select((category, i) => new Part(
            CostSection.Name(category), Palette.Hue(i), hasBefore ? Amounts(months.Select(month => month.Before), category) : null, Amounts(months.Select(month => month.After), category)));
        return new(
            "bill",
            hasBefore ? "The bill of each month: before (left, pale) and after (right)" : "The bill of each month",
            new Columns(result.Site.Currency, [.. months.Select(month => month.Label)], [.. parts.Where(part => part.After.Concat(part.Before ?? []).Any(amount => amount != 0))]));
    }

    /// <summary>The billing periods of all meters, gathered by the month of their middle day.</summary>
    public static IReadOnlyList<(string Label, IReadOnlyList<BillMonth> Before, IReadOnlyList<BillMonth> After)> Months(IReadOnlyList<MeterBill> bills)
    {
        var before = bills.SelectMany(each => each.Before?.Bill.Months ?? []).ToLookup(month => month.Month);
        var after = bills.SelectMany(each => each.Bill.Months).ToLookup(month => month.Month);
        return [.. after.Concat(before).Select(group => group.Key).Distinct().Order().Select(month => (Label(month), (IReadOnlyList<BillMonth>)[.. before[month]], (IReadOnlyList<BillMonth>)[.. after[month]]))];
    }

    public static string Label(YearMonth month) => Invariant($"{month.OnDayOfMonth(1):MMM uuuu}");

    private sealed record Columns(string Unit, IReadOnlyList<string> Labels, IReadOnlyList<Part> Parts);

    private sealed record Part(string Name, string Colour, IReadOnlyList<double>? Before, IReadOnlyList<double> After);
}
