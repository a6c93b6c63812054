using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Operations;

/// <summary>CO₂, SO₂ and NOx, where the case has factors for the last two.</summary>
internal static class EmissionSection
{
    public static Section? Of(PlanResult result)
    {
        List<(string Years, PlanResult Run)> runs =
            result.Stages.Count > 0 ? [.. result.Stages.Select(stage => (StageYears.Years(stage), stage.Run))] : [("", result)];
        List<string[]> rows = [];
        foreach (var (years, run) in runs)
        {
            if (run.Pollution is { } pollution)
            {
                rows.Add([years, Whole(run.Co2Kg), Amount(pollution.So2Kg), Amount(pollution.NoxKg)]);
            }
        }

        Column[] columns = [new("Years"), new("CO2", true), new("SO2", true), new("NOx", true)];
        return rows.Count == 0 ? null : new("Emissions, kg a year", [new Table(columns, rows)]);
    }
}
