using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.IO.Json;

/// <summary>The part of <c>result.json</c> about failures.</summary>
internal static class ReliabilityJson
{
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
        json.Fields(
            new
            {
                indices.Customers,
                indices.Saifi,
                indices.Saidi,
                indices.Caidi,
                indices.UnservedKwh,
                UnservedCriticalKwh = indices.CriticalKwh,
                indices.Cost,
            }
        );
    }

    private static void Write(ResultJsonWriter json, ContingencyReport report)
    {
        json.Text("kind", ResultFormat.Word(report.Failure.Kind));
        json.Text("name", report.Failure.Name);
        json.Text("node", report.Failure.Kind == FailureKind.Unit ? report.Failure.Node : null);
        json.Fields(
            new
            {
                report.Trips,
                report.Dead,
                report.Opens,
                report.Closes,
            }
        );
        if (report.Failure.IsRated)
        {
            json.Number("failures_per_year", report.PerYear);
            json.Number("repair_hours", report.Failure.RepairHours);
            json.Object("hours_out", () => report.HoursOut.ToList().ForEach(each => json.Number(each.Node, each.Hours)));
            json.Fields(
                new
                {
                    report.UnservedKwh,
                    report.Cost,
                    AddedRunningCost = report.RunningCost,
                }
            );
        }

        if (report.Test is { } test)
        {
            json.Fields(
                new
                {
                    test.Passed,
                    TestedHours = test.Hours,
                    test.WorstStart,
                }
            );
            json.Number("short_kwh", double.IsFinite(test.ShortKwh) ? test.ShortKwh : null);
            json.Number("min_voltage", test.Ac?.MinVoltage);
            json.Number("max_voltage", test.Ac?.MaxVoltage);
            json.Number("max_loading", test.Ac?.MaxLoading);
            json.Texts("ac_findings", test.Ac?.Findings ?? []);
        }
    }
}
