using System.Globalization;
using Meshwatt.Results;
using nietras.SeparatedValues;
using static Meshwatt.Reports.Csv.DispatchCsv;

namespace Meshwatt.Reports.Batches;

/// <summary>Gives <c>runs.csv</c>.</summary>
internal static class RunsCsv
{
    /// <summary>A row for each run, and a column for each key, figure and technology.</summary>
    public static void Write(BatchResult batch, TextWriter text)
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(text, leaveOpen: true);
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
            WriteRow(
                writer,
                [
                    Cell(run.Name),
                    .. keys.Select(key => Cell(run.Values.FirstOrDefault(value => value.Key == key)?.Text ?? "")),
                    run.Plan?.Status ?? "failed",
                    .. figures
                        .Select(path => run.Plan?.Number(path.Split('.')))
                        .Concat(bought.Select(each => run.Plan?.Bought(each.Name)))
                        .Select(value => Number(value ?? double.NaN)),
                    .. supply.Select(path => Number(run.Plan?.Number(path.Split('.')) ?? double.NaN)),
                ]
            );
        }
    }

    private static string Cell(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? text
            : AsText(text);
}
