using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>CO₂, SO₂ and NOx, where the case has factors for the last two.</summary>
internal static class EmissionSection
{
    public static Section? Of(PlanResult result)
    {
        List<(string Years, PlanResult Run)> runs =
            result.Stages.Count > 0 ? [.. result.Stages.Select(stage => (StageYears.Years(stage), stage.Run))] : [("", result)];
        var rows = runs.Select(each =>
                each.Run.Pollution is { } kg ? (string[])[each.Years, Whole(each.Run.Co2Kg), Amount(kg.So2Kg), Amount(kg.NoxKg)] : null
            )
            .OfType<string[]>()
            .ToList();
        return rows.Count == 0
            ? null
            : new("Emissions, kg a year", [new Table([new("Years"), new("CO2", true), new("SO2", true), new("NOx", true)], rows)]);
    }
}
