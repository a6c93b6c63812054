using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Economics;

/// <summary>A plan's electricity bills, before and after.</summary>
internal static class BillSection
{
    /// <summary>Null for a single meter, whose bill the costs already show.</summary>
    public static Section? Brief(PlanResult result) => result.Bills.Count < 2 ? null : new(Title(result), [ByMeter(result.Bills)]);

    public static Section? Full(PlanResult result)
    {
        if (result.Bills.Count == 0)
        {
            return null;
        }

        var note = (result.Bills[0].Before is null ? "" : "Before is the baseline, and after is the plan. ") + "bill.csv has every line.";
        var counted =
            result.Site.Timeline.TimesPerYear == 1
                ? ""
                : " The horizon stands for a year, so each month is counted as often as that takes.";
        var sampled =
            result.Operation?.Schedule.IsSampled == true
                ? " They are the bills of the sampled days; other days, such as cloudy ones, may set higher peaks."
                : "";
        var prices = result.Site.Finance.Years is null ? "" : " Bills are at today's prices, before escalation and income tax.";
        var months = BillChart.Months(result.Bills);
        var trueUp = TrueUpNote(months);

        // One month that stands for the year has nothing to compare itself with.
        Block[] chart = months.Count == 1 ? [] : [BillChart.Of(result)];
        return new(
            Title(result),
            [ByMeter(result.Bills), .. chart, ByMonth(result.Bills), new Paragraph(note + trueUp + counted + sampled + prices)]
        );
    }

    private static string TrueUpNote(IReadOnlyList<BillingPeriod> months)
    {
        static bool Settles(BillMonth month) => month.Lines.Any(line => line.Kind is LineKind.TrueUp or LineKind.Payout);
        var settled = months.Where(month => month.Before.Concat(month.After).Any(Settles)).Select(month => month.Label).ToList();
        if (settled.Count == 0 || months.Count == 1)
        {
            return "";
        }

        var verb = settled.Count == 1 ? "settles" : "settle";
        return $" In the table, {List(settled)} also {verb} the year's credit and surplus.";
    }

    private static string Title(PlanResult result) => $"Electricity bills, {result.Site.Currency} a year";

    private static Table ByMeter(IReadOnlyList<MeterBill> bills)
    {
        Column[] columns = [new("Meter"), new("Tariff"), new("Before", true), new("After", true), new("Change", true)];
        var rows = bills.Select(each => MeterRow(each.Meter.Name, Tariffs(each), [each])).ToList();
        var hasTotal = bills.Count > 1;
        if (hasTotal)
        {
            rows.Add(MeterRow("Total", "", bills));
        }

        return new(columns, rows) { EndsWithTotal = hasTotal };
    }

    private static string Tariffs(MeterBill bill)
    {
        var (before, after) = (bill.Before?.Meter.Tariff, bill.Meter.Tariff);
        return before is null || before == after ? after : $"{before}, then {after}";
    }

    private static string[] MeterRow(string name, string tariff, IReadOnlyList<MeterBill> bills)
    {
        double? before = bills[0].Before is null ? null : bills.Sum(each => each.Before?.Bill.Total ?? 0);
        return [name, tariff, .. Totals(before, bills.Sum(each => each.Bill.Total))];
    }

    private static Table ByMonth(IReadOnlyList<MeterBill> bills)
    {
        Column[] columns =
        [
            new("Period"),
            new("kWh before", true),
            new("kWh after", true),
            new("Peak kW before", true),
            new("Peak kW after", true),
            new("Bill before", true),
            new("Bill after", true),
            new("Change", true),
        ];
        var months = BillChart.Months(bills);
        var year = new BillingPeriod("Year", [.. months.SelectMany(month => month.Before)], [.. months.SelectMany(month => month.After)]);
        BillingPeriod[] periods = months.Count > 1 ? [.. months, year] : [year];
        var rows = periods.Select(period => PeriodRow(period, hasPeak: bills.Count == 1)).ToList();
        return new(columns, rows) { EndsWithTotal = true };
    }

    private static string[] PeriodRow(BillingPeriod period, bool hasPeak)
    {
        static string Kwh(IReadOnlyList<BillMonth> months) => months.Count > 0 ? Whole(months.Sum(month => month.ImportKwh)) : "";
        string Peak(IReadOnlyList<BillMonth> months) => hasPeak && months.Count > 0 ? Whole(months.Max(month => month.PeakKw)) : "";
        var (label, before, after) = period;
        double? paidBefore = before.Count == 0 ? null : before.Sum(month => month.Total);
        return [label, Kwh(before), Kwh(after), Peak(before), Peak(after), .. Totals(paidBefore, after.Sum(month => month.Total))];
    }

    private static string[] Totals(double? before, double after) =>
        before is { } old ? [Whole(old), Whole(after), Change(old, after)] : ["", Whole(after), ""];
}
