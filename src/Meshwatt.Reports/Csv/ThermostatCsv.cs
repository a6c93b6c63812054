using Meshwatt.Domain;
using Meshwatt.Results;
using static Meshwatt.Reports.Csv.CsvCells;

namespace Meshwatt.Reports.Csv;

/// <summary>Gives <c>thermostats.csv</c>, whose columns a case can read as series.</summary>
internal static class ThermostatCsv
{
    public static void Write(HvacResult result, TextWriter text)
    {
        var timeline = result.Site.Timeline;
        List<(string Name, IReadOnlyList<double> Values)> columns =
        [
            .. Columns(result.Site, result.Hvac.Optimal, ""),
            .. Columns(result.Site, result.Hvac.Setback, "setback."),
        ];
        using var writer = Open(text);
        WriteRow(writer, ["time", .. columns.Select(column => AsText(column.Name))]);
        for (var step = 0; step < timeline.Steps; step++)
        {
            var time = DispatchCsv.Time(timeline, step);
            WriteRow(writer, [time, .. columns.Select(column => Invariant($"{ResultFormat.Clean(column.Values[step]):0.######}"))]);
        }
    }

    private static IEnumerable<(string Name, IReadOnlyList<double> Values)> Columns(Site site, HvacRun run, string prefix)
    {
        foreach (var (node, electric) in run.ElectricKw)
        {
            foreach (var zone in site.Nodes[node].Zones.Keys)
            {
                var (name, trace) = ($"{prefix}{node}.{zone}", DemandTraces.Zone(zone));
                yield return ($"{name}.setpoint_c", run.Dispatch[new(Element.Load, node, trace, DemandTraces.Temperature)]);
                foreach (var carrier in (string[])[Carrier.Heat, Carrier.Cooling])
                {
                    var injection = run.Dispatch[new(Element.Load, node, trace, Quantity.Injection, carrier)];
                    yield return ($"{name}.{carrier}_kw", [.. injection.Select(kw => -kw)]);
                }
            }

            yield return ($"{prefix}{node}.electricity_kw", electric);
        }
    }
}
