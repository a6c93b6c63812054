using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>What the site takes, gives, loses and emits.</summary>
internal static class EnergySection
{
    public static Section? Of(StudyResult result)
    {
        if (result.Energy is not { } energy)
        {
            return null;
        }

        (string Name, double Value, string Unit)[] totals =
        [
            ("Imported", energy.ImportKwh, "kWh"),
            ("Exported", energy.ExportKwh, "kWh"),
            ("Fuel burnt", energy.FuelKwh, "kWh"),
            ("Lost in cables and transformers", energy.LossKwh, "kWh"),
            ("Lost in pipes", energy.PipeLossKwh, "kWh"),
            ("Load not served", energy.UnservedKwh, "kWh"),
            ("CO₂", result.Co2Kg ?? 0, "kg"),
            ("CO₂ of the baseline", result.Baseline?.Co2Kg ?? 0, "kg"),
        ];
        List<string[]> rows = [.. totals.Where(total => total.Value >= 0.5).Select(total => (string[])[total.Name, Whole(total.Value), total.Unit])];
        Block?[] blocks = [EnergyFlows.Sankey(result), rows.Count == 0 ? null : new Table([new("Quantity"), new(result.Study == "plan" ? "In a year" : "In the horizon", true), new("Unit")], rows)];
        return blocks is [null, null] ? null : new("Energy and emissions", [.. blocks.OfType<Block>()]);
    }
}
