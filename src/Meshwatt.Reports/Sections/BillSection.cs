using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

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
        var settled = months
            .Where(month =>
                month.Before.Concat(month.After).SelectMany(each => each.Lines).Any(line => line.Kind is LineKind.TrueUp or LineKind.Payout)
            )
            .Select(month => month.Label)
            .ToList();
        var trueUp =
            settled.Count == 0 || months.Count == 1
                ? ""
                : $" In the table, {List(settled)} also settle{(settled.Count == 1 ? "s" : "")} the year's credit and surplus.";

        // One month that stands for the year has nothing to compare itself with.
        Block[] chart = months.Count == 1 ? [] : [BillChart.Of(result)];
        return new(
            Title(result),
            [ByMeter(result.Bills), .. chart, ByMonth(result.Bills), new Paragraph(note + trueUp + counted + sampled + prices)]
        );
    }

    private static string Title(PlanResult result) => $"Electricity bills, {result.Site.Currency} a year";

    private static Table ByMeter(IReadOnlyList<MeterBill> bills)
    {
        string[] Row(string name, string tariff, IReadOnlyList<MeterBill> some) =>
            [
                name,
                tariff,
                .. Change(
                    some.Sum(each => each.Bill.Total),
                    some[0].Before is null ? null : some.Sum(each => each.Before?.Bill.Total ?? 0)
                ),
            ];
        var rows = bills.Select(each =>
            Row(
                each.Meter.Name,
                each.Before?.Meter.Tariff is { } old && old != each.Meter.Tariff ? $"{old}, then {each.Meter.Tariff}" : each.Meter.Tariff,
                [each]
            )
        );
        return new(
            [new("Meter"), new("Tariff"), new("Before", true), new("After", true), new("Change", true)],
            [.. bills.Count > 1 ? rows.Append(Row("Total", "", bills)) : rows]
        )
        {
            EndsWithTotal = bills.Count > 1,
        };
    }

    private static Table ByMonth(IReadOnlyList<MeterBill> bills)
    {
        var months = BillChart.Months(bills);
        var hasPeak = bills.Count == 1;
        string[] Row(string name, IReadOnlyList<BillMonth> before, IReadOnlyList<BillMonth> after)
        {
            string Figure(IReadOnlyList<BillMonth> some, Func<IReadOnlyList<BillMonth>, double> of) =>
                some.Count == 0 ? "" : Whole(of(some));
            return
            [
                name,
                .. new[] { before, after }.Select(some => Figure(some, all => all.Sum(month => month.ImportKwh))),
                .. new[] { before, after }.Select(some => hasPeak ? Figure(some, all => all.Max(month => month.PeakKw)) : ""),
                .. Change(after.Sum(month => month.Total), before.Count == 0 ? null : before.Sum(month => month.Total)),
            ];
        }

        return new(
            [
                new("Period"),
                new("kWh before", true),
                new("kWh after", true),
                new("Peak kW before", true),
                new("Peak kW after", true),
                new("Bill before", true),
                new("Bill after", true),
                new("Change", true),
            ],
            [
                .. months.Where(_ => months.Count > 1).Select(month => Row(month.Label, month.Before, month.After)),
                Row("Year", [.. months.SelectMany(month => month.Before)], [.. months.SelectMany(month => month.After)]),
            ]
        )
        {
            EndsWithTotal = true,
        };
    }

    private static string[] Change(double after, double? before) =>
        before is { } old ? [Whole(old), Whole(after), Signed(Math.Round(after) - Math.Round(old))] : ["", Whole(after), ""];
}
