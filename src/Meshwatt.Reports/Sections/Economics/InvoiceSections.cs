using Meshwatt.Domain;
using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections.Inputs;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Economics;

/// <summary>The calculator's result: each meter's months, and each month's lines.</summary>
internal static class InvoiceSections
{
    /// <summary>With more meters than this, the terminal shows their totals only.</summary>
    private const int MostInTerminal = 3;

    private static readonly Column[] Figures = [new("Quantity", true), new(""), new("Rate", true), new("Amount", true)];

    public static string Answer(BillResult result)
    {
        var days = result.Site.Timeline.Days;
        var meters = result.Bills.Count > 1 ? $"The {Whole(result.Bills.Count)} meters' bills come" : "The bill comes";
        var period = Invariant($"from {days[0].Date:uuuu-MM-dd} to {days[^1].Date:uuuu-MM-dd}");
        var step = Count(result.Site.Timeline.StepMinutes, "minute");
        return $"{meters} to {Money(result.Cost.Total)} {result.Site.Currency} {period}, with the loads as they are, on steps of {step}.";
    }

    public static IEnumerable<(string Label, string Value, string Note)> KeyFigures(BillResult result)
    {
        var kwh = result.Bills.Sum(each => each.Bill.ImportKwh);
        yield return ("Total", Fixed(result.Cost.Total, Math.Abs(result.Cost.Total) < 1e5 ? 2 : 0), result.Site.Currency);
        yield return ("Metered import", Whole(kwh), "kWh");
        if (result.Bills is [var only])
        {
            yield return ("Highest demand", Amount(only.Bill.PeakKw), "kW");
        }

        if (kwh > 0)
        {
            yield return ("Mean price", Amount(result.Cost.Total / kwh), $"{result.Site.Currency} per imported kWh");
        }
    }

    public static IEnumerable<Section> ForTerminal(BillResult result)
    {
        var shown = result.Bills.Count > MostInTerminal ? [] : result.Bills;
        Section?[] sections =
        [
            .. shown.Select(each => Lines(result, each, [Listing(result, each)])),
            .. shown.Select(each => Months(result, each)),
            Meters(result),
            NoteSection.Of(result),
        ];
        return sections.OfType<Section>();
    }

    public static IEnumerable<Section> ForPage(BillResult result)
    {
        Section?[] sections =
        [
            new("Charges", [BillChart.Of(result)]),
            Meters(result),
            NoteSection.Of(result),
            .. result.Bills.SelectMany(each => MeterChapter(result, each)),
            BasisSection.Of(result),
        ];
        return sections.OfType<Section>();
    }

    private static IEnumerable<Section> MeterChapter(BillResult result, MeterBill each)
    {
        var invoices = each.Bill.Months.Select(month => Invoice(Period(result, each, month), month));
        Section[] sections = [Months(result, each), Lines(result, each, invoices)];
        return sections.Select(section => section with { Chapter = $"Meter {each.Meter.Name}" });
    }

    private static Section? Meters(BillResult result)
    {
        if (result.Bills.Count < 2)
        {
            return null;
        }

        var totals = Totals("Meter", [.. result.Bills.Select(each => (each.Meter.Name, each.Bill.Months))], peaksAdd: false);
        var note = new Paragraph("bill.csv and report.html have every meter's months and lines.");
        return new($"Meters, {result.Site.Currency}", result.Bills.Count > MostInTerminal ? [totals, note] : [totals]);
    }

    private static Section Months(BillResult result, MeterBill each)
    {
        (string, IReadOnlyList<BillMonth>) Row(BillMonth month) => (Period(result, each, month), [month]);
        var totals = Totals("Period", [.. each.Bill.Months.Select(Row)], peaksAdd: true);
        return new($"{Heading(each)}: months, {result.Site.Currency}", [totals]);
    }

    private static Table Totals(string heading, List<(string Name, IReadOnlyList<BillMonth> Months)> rows, bool peaksAdd)
    {
        IReadOnlyList<BillMonth> all = [.. rows.SelectMany(row => row.Months)];
        var categories = Bill.Categories.Where(category => all.Any(month => Math.Abs(month[category]) >= 0.005)).ToList();
        string[] Row(string name, IReadOnlyList<BillMonth> months, bool hasPeak) =>
            [
                name,
                Whole(months.Sum(month => month.ImportKwh)),
                all.Any(month => month.ExportKwh > 0) ? Whole(months.Sum(month => month.ExportKwh)) : "",
                hasPeak ? Fixed(months.Max(month => month.PeakKw), 1) : "",
                .. categories.Select(category => Money(months.Sum(month => month[category]))),
                Money(months.Sum(month => month.Total)),
            ];
        return new(
            [
                new(heading),
                new("kWh in", true),
                new("kWh out", true),
                new("Peak kW", true),
                .. categories.Select(category => new Column(category.ToString(), true)),
                new("Total", true),
            ],
            [.. rows.Select(row => Row(row.Name, row.Months, true)), Row("Total", all, peaksAdd)]
        )
        {
            EndsWithTotal = true,
        };
    }

    private static Section Lines(BillResult result, MeterBill each, IEnumerable<Table> tables) =>
        new(
            $"{Heading(each)}: lines, {result.Site.Currency}",
            result.Site.Tariffs[each.Meter.Tariff].Source is { } source ? [new Paragraph(source), .. tables] : [.. tables]
        );

    /// <summary>All periods in one table, so that a terminal lines them up.</summary>
    private static Table Listing(BillResult result, MeterBill each)
    {
        List<string[]> rows = [];
        foreach (var month in each.Bill.Months)
        {
            rows.Add([Period(result, each, month), "", "", "", "", ""]);
            rows.AddRange(month.Lines.Select(string[] (line) => ["  " + line.Label, .. Cells(line), line.Note]));
            rows.Add(["  Total", "", "", "", Money(month.Total), ""]);
        }

        return new([new("Line"), .. Figures, new("Note")], rows);
    }

    /// <summary>One period for a page, where only the first column can wrap.</summary>
    private static Table Invoice(string period, BillMonth month)
    {
        static string[] Row(BillLine line) => [line.Note == "" ? line.Label : $"{line.Label}: {line.Note}", .. Cells(line)];
        string[] total = ["Total", "", "", "", Money(month.Total)];
        return new([new(period), .. Figures], [.. month.Lines.Select(Row), total]) { EndsWithTotal = true };
    }

    private static string[] Cells(BillLine line) =>
        [
            line.Quantity is { } quantity ? Fixed(quantity, 2) : "",
            line.Unit,
            line.Rate is { } rate ? Invariant($"{Math.Round(rate, 6) + 0.0:#,0.00####}") : "",
            Money(line.Amount),
        ];

    private static string Heading(MeterBill each) => $"Meter {each.Meter.Name} on tariff {each.Meter.Tariff}";

    private static string Period(BillResult result, MeterBill each, BillMonth month) =>
        result.Site.Tariffs[each.Meter.Tariff].ReadDates.Count > 0
            ? Invariant($"{month.Period.First:uuuu-MM-dd} to {month.Period.Last:MM-dd}")
            : BillChart.Label(month.Month);

    private static string Money(double amount) => Fixed(amount, 2);
}
