using Meshwatt.Domain;
using Meshwatt.Results;
using nietras.SeparatedValues;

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
        using var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(text, leaveOpen: true);
        DispatchCsv.WriteRow(writer, ["time", .. columns.Select(column => DispatchCsv.AsText(column.Name))]);
        for (var step = 0; step < timeline.Steps; step++)
        {
            var time = DispatchCsv.Time(timeline, step);
            DispatchCsv.WriteRow(
                writer,
                [time, .. columns.Select(column => Invariant($"{ResultFormat.Clean(column.Values[step]):0.######}"))]
            );
        }
    }

    private static IEnumerable<(string Name, IReadOnlyList<double> Values)> Columns(Site site, HvacRun run, string prefix)
    {
        foreach (var (node, electric) in run.ElectricKw)
        {
            foreach (var zone in site.Nodes[node].Zones.Keys)
            {
                yield return (
                    $"{prefix}{node}.{zone}.setpoint_c",
                    run.Dispatch[new(Element.Load, node, DemandTraces.Zone(zone), DemandTraces.Temperature)]
                );
                foreach (var carrier in (string[])[Carrier.Heat, Carrier.Cooling])
                {
                    yield return (
                        $"{prefix}{node}.{zone}.{carrier}_kw",
                        [.. run.Dispatch[new(Element.Load, node, DemandTraces.Zone(zone), Quantity.Injection, carrier)].Select(kw => -kw)]
                    );
                }
            }

            yield return ($"{prefix}{node}.electricity_kw", electric);
        }
    }
}
