using System.Globalization;
using Meshwatt.Reports.Common;
using Meshwatt.Results;
using static Meshwatt.Reports.Csv.CsvCells;
using static Meshwatt.Results.ResultFormat;

namespace Meshwatt.Reports.Csv;

/// <summary>
/// Gives <c>bill.csv</c>: a row for each line of each month of each meter. It has no rows of totals, so a sum of its amounts counts nothing
/// twice.
/// </summary>
internal static class BillCsv
{
    public static void Write(StudyResult result, TextWriter text)
    {
        using var writer = Open(text);
        WriteRow(
            writer,
            ["case", "meter", "tariff", "from", "to", "kind", "category", "line", "quantity", "unit", "rate", "amount", "note"]
        );
        var study = result switch
        {
            BillResult => "bill",
            DispatchResult => "dispatch",
            _ => "plan",
        };
        var before = result.Bills.Select(each => each.Before).OfType<MeterBill>();
        var bills = before.Select(each => (Case: "baseline", each)).Concat(result.Bills.Select(each => (Case: study, each)));
        foreach (var (name, billed) in bills)
        {
            var (meter, bill) = (billed.Meter, billed.Bill);
            foreach (var (period, line) in bill.Months.SelectMany(month => month.Lines.Select(line => (month.Period, line))))
            {
                WriteRow(
                    writer,
                    [
                        name,
                        AsText(meter.Name),
                        AsText(meter.Tariff),
                        Invariant($"{period.First:uuuu-MM-dd}"),
                        Invariant($"{period.Last:uuuu-MM-dd}"),
                        Word(line.Kind),
                        Word(line.Category),
                        line.Label,
                        Number(line.Quantity, 6),
                        line.Unit,
                        Number(line.Rate, Fine),
                        Number(line.Amount, 6),
                        AsText(line.Note),
                    ]
                );
            }
        }
    }

    private static string Number(double? value, int decimals) =>
        value is { } number ? Clean(number, decimals).ToString("0.#########", CultureInfo.InvariantCulture) : "";
}
