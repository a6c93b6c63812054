using Meshwatt.Results;
using static Meshwatt.Results.ResultFormat;

namespace Meshwatt.IO.Json;

/// <summary>Writes <c>bills</c>: for each meter its totals, months and lines, and under <c>before</c> the same for the baseline.</summary>
internal static class BillJson
{
    public static void Write(ResultJsonWriter json, IReadOnlyList<MeterBill> bills, double? hiddenDemandCharge)
    {
        if (bills.Count > 0)
        {
            json.Map(
                "bills",
                bills,
                each => each.Meter.Name,
                each =>
                {
                    json.Text("node", each.Meter.Node);
                    json.Optional("saving", each.Before?.Bill.Total - each.Bill.Total);
                    Invoice(json, each);
                    if (each.Before is { } before)
                    {
                        json.Object("before", () => Invoice(json, before));
                    }
                }
            );
        }

        json.Optional("hidden_demand_charge", hiddenDemandCharge);
    }

    private static void Invoice(ResultJsonWriter json, MeterBill each)
    {
        var bill = each.Bill;
        json.Text("tariff", each.Meter.Tariff);
        Totals(json, bill.Total, category => bill[category], bill.ImportKwh, bill.ExportKwh, bill.PeakKw);
        json.Objects("months", bill.Months, month =>
        {
            json.Text("from", Invariant($"{month.Period.First:uuuu-MM-dd}"));
            json.Text("to", Invariant($"{month.Period.Last:uuuu-MM-dd}"));
            Totals(json, month.Total, category => month[category], month.ImportKwh, month.ExportKwh, month.PeakKw);
            json.Objects("lines", month.Lines, line => Line(json, line));
        });
    }

    private static void Totals(
        ResultJsonWriter json,
        double total,
        Func<CostCategory, double> amount,
        double importKwh,
        double exportKwh,
        double peakKw
    )
    {
        json.Number("total", total);
        foreach (var category in Bill.Categories)
        {
            json.Number(Word(category), amount(category));
        }

        json.Number("import_kwh", importKwh);
        json.Number("export_kwh", exportKwh);
        json.Number("peak_kw", peakKw);
    }

    private static void Line(ResultJsonWriter json, BillLine line)
    {
        json.Text("kind", Word(line.Kind));
        json.Text("category", Word(line.Category));
        json.Text("label", line.Label);
        if (line.Quantity is { } quantity)
        {
            json.Number("quantity", quantity);
            json.Text("unit", line.Unit);
            json.Number("rate", line.Rate, Fine);
        }

        json.Number("amount", line.Amount);
        if (line.Note != "")
        {
            json.Text("note", line.Note);
        }
    }
}
