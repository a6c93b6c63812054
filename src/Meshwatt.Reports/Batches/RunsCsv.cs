using System.Globalization;
using Meshwatt.Results;
using static Meshwatt.Reports.Csv.CsvCells;

namespace Meshwatt.Reports.Batches;

/// <summary>Gives <c>runs.csv</c>.</summary>
internal static class RunsCsv
{
    /// <summary>A row for each run, and a column for each key, figure and technology.</summary>
    public static void Write(BatchResult batch, TextWriter text)
    {
        using var writer = Open(text);
        var (keys, bought) = (batch.Keys, BatchSections.Technologies(batch));
        string[] figures =
        [
            "cost.total",
            "bound",
            "gap",
            "investment",
            "co2_kg",
            "energy.import_kwh",
            "energy.export_kwh",
            "energy.unserved_kwh",
        ];
        string[] supply = ["energy.fuel_kwh", "baseline.energy.fuel_kwh", "energy.curtailed_kwh", "energy.renewable_share"];
        var sizes = bought.Select(each => AsText($"{each.Name}.new_{each.Unit.ToLowerInvariant()}"));
        WriteRow(writer, ["run", .. keys.Select(AsText), "status", .. figures, .. sizes, .. supply]);
        foreach (var run in batch.Runs)
        {
            string Value(string key) => Cell(run.Values.FirstOrDefault(value => value.Key == key)?.Text ?? "");
            string Figure(string path) => Number(run.Plan?.Number(path.Split('.')) ?? double.NaN);
            var amounts = bought.Select(each => Number(run.Plan?.Bought(each.Name) ?? double.NaN));
            var status = run.Plan?.Status ?? "failed";
            WriteRow(
                writer,
                [Cell(run.Name), .. keys.Select(Value), status, .. figures.Select(Figure), .. amounts, .. supply.Select(Figure)]
            );
        }
    }

    private static string Cell(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? text
            : AsText(text);
}
