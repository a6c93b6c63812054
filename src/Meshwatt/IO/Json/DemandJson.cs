using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.IO.Json;

/// <summary>The parts of <c>result.json</c> on zones, flexible load and vehicles.</summary>
internal static class DemandJson
{
    public static void Write(ResultJsonWriter json, HvacComparison hvac, DemandReport report)
    {
        json.Object("hvac", () =>
        {
            json.Object("setback", () => Run(json, hvac.Setback));
            json.Object("optimal", () => Run(json, hvac.Optimal));
        });
        Zones(json, report);
    }

    public static void Write(ResultJsonWriter json, DemandReport? report)
    {
        if (report is not null)
        {
            Zones(json, report);
            json.Map(
                "flexibility",
                report.Loads,
                load => load.Node,
                load =>
                    json.Fields(
                        new
                        {
                            load.ShiftedKwh,
                            load.DroppedKwh,
                            load.ControlHours,
                        }
                    )
            );
            json.Map(
                "vehicles",
                report.Fleets,
                fleet => fleet.Node,
                fleet => fleet.Name,
                fleet =>
                    json.Fields(
                        new
                        {
                            fleet.ChargedKwh,
                            fleet.FedBackKwh,
                            fleet.PeakKw,
                        }
                    )
            );
        }
    }

    private static void Zones(ResultJsonWriter json, DemandReport report) =>
        json.Map(
            "zones",
            report.Zones,
            zone => zone.Node,
            zone => zone.Name,
            zone =>
                json.Fields(
                    new
                    {
                        zone.HeatKwh,
                        zone.CoolingKwh,
                        LowestC = zone.Celsius.Min(),
                        HighestC = zone.Celsius.Max(),
                        zone.ShortfallCHours,
                        HoursOutsideBand = zone.HoursOutside,
                    }
                )
        );

    private static void Run(ResultJsonWriter json, HvacRun run)
    {
        json.Object("cost", () =>
        {
            json.Number("total", run.Cost);
            json.Number("energy", run.EnergyCost);
            json.Number("comfort", run.ComfortCost);
        });
        foreach (var carrier in (string[])[Carrier.Electricity, Carrier.Heat, Carrier.Cooling])
        {
            var (kwh, peak) = run.Use(carrier);
            json.Number($"{carrier}_kwh", kwh);
            json.Number($"peak_{carrier}_kw", peak);
        }
    }
}
