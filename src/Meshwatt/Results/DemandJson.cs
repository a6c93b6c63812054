using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>The parts of <c>result.json</c> on zones, flexible load and vehicles.</summary>
internal static class DemandJson
{
    public static void Write(ResultJsonWriter json, StudyResult result)
    {
        if (result.Hvac is { } hvac)
        {
            json.Object("hvac", () =>
            {
                json.Object("setback", () => Run(json, hvac.Setback));
                json.Object("optimal", () => Run(json, hvac.Optimal));
            });
        }

        if (DemandReport.Of(result) is not { } report)
        {
            return;
        }

        json.Map(
            "zones",
            report.Zones,
            zone => zone.Node,
            zone => zone.Name,
            zone =>
            {
                json.Number("heat_kwh", zone.HeatKwh);
                json.Number("cooling_kwh", zone.CoolingKwh);
                json.Number("lowest_c", zone.Celsius.Min());
                json.Number("highest_c", zone.Celsius.Max());
                json.Number("shortfall_c_hours", zone.ShortfallCHours);
                json.Number("hours_outside_band", zone.HoursOutside);
            }
        );
        if (result.Hvac is null)
        {
            json.Map(
                "flexibility",
                report.Loads,
                load => load.Node,
                load =>
                {
                    json.Number("shifted_kwh", load.ShiftedKwh);
                    json.Number("dropped_kwh", load.DroppedKwh);
                    json.Number("control_hours", load.ControlHours);
                }
            );
            json.Map(
                "vehicles",
                report.Fleets,
                fleet => fleet.Node,
                fleet => fleet.Name,
                fleet =>
                {
                    json.Number("charged_kwh", fleet.ChargedKwh);
                    json.Number("fed_back_kwh", fleet.FedBackKwh);
                    json.Number("peak_kw", fleet.PeakKw);
                }
            );
        }
    }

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
