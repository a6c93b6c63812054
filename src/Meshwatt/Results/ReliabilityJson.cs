using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>The part of <c>result.json</c> about failures.</summary>
internal static class ReliabilityJson
{
    public static void Write(ResultJsonWriter json, StudyResult result) => Write(json, result.Site, result.Reliability);

    public static void Write(ResultJsonWriter json, Site site, ReliabilityReport? report)
    {
        if (report is null)
        {
            return;
        }

        json.Object("reliability", () =>
        {
            if (report.Total is { } total)
            {
                Write(json, total);
                json.Number("added_running_cost", report.RunningCost);
                json.Optional("weighted_index", total.Weighted(site.Goals.WeightedIndex));
                json.Map("nodes", report.Nodes, node => node.Node, node => Write(json, node));
            }

            if (report.Tested.Any())
            {
                json.Flag("secure", report.IsSecure);
            }

            json.Objects("contingencies", report.Contingencies, each => Write(json, each));
        });
    }

    private static void Write(ResultJsonWriter json, Indices indices)
    {
        json.Number("customers", indices.Customers);
        json.Number("saifi", indices.Saifi);
        json.Number("saidi", indices.Saidi);
        json.Number("caidi", indices.Caidi);
        json.Number("unserved_kwh", indices.UnservedKwh);
        json.Number("unserved_critical_kwh", indices.CriticalKwh);
        json.Number("cost", indices.Cost);
    }

    private static void Write(ResultJsonWriter json, ContingencyReport report)
    {
        json.Text("kind", ResultJsonWriter.Word(report.Failure.Kind));
        json.Text("name", report.Failure.Name);
        json.Text("node", report.Failure.Kind == FailureKind.Unit ? report.Failure.Node : null);
        json.Texts("trips", report.Trips);
        json.Texts("dead", report.Dead);
        json.Texts("opens", report.Opens);
        json.Texts("closes", report.Closes);
        if (report.Failure.IsRated)
        {
            json.Number("failures_per_year", report.PerYear);
            json.Number("repair_hours", report.Failure.RepairHours);
            json.Object("hours_out", () => report.HoursOut.ToList().ForEach(each => json.Number(each.Node, each.Hours)));
            json.Number("unserved_kwh", report.UnservedKwh);
            json.Number("cost", report.Cost);
            json.Number("added_running_cost", report.RunningCost);
        }

        if (report.Test is { } test)
        {
            json.Flag("passed", test.Passed);
            json.Number("tested_hours", test.Hours);
            json.Text("worst_start", test.WorstStart);
            json.Number("short_kwh", double.IsFinite(test.ShortKwh) ? test.ShortKwh : null);
            json.Number("min_voltage", test.Ac?.MinVoltage);
            json.Number("max_voltage", test.Ac?.MaxVoltage);
            json.Number("max_loading", test.Ac?.MaxLoading);
            json.Texts("ac_findings", test.Ac?.Findings ?? []);
        }
    }
}
