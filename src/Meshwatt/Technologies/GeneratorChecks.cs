using Meshwatt.Domain;

namespace Meshwatt.Technologies;

/// <summary>The rules that join a generator's keys.</summary>
internal static class GeneratorChecks
{
    public static void Run(Generator generator, Site site, IFindings findings)
    {
        CheckFuel(generator, findings);
        if (generator.Region is { } region)
        {
            CheckRegion(generator, region, findings);
        }
        else if (generator is { OmPerHeatKwh: > 0, HeatPerKwh: 0 })
        {
            findings.Warning(
                "om_per_heat_kwh",
                "om_per_heat_kwh has no effect on a generator that gives no heat; add heat_per_kwh or a region"
            );
        }

        if (generator.RampPerHour is > 1 and var ramp && ramp * site.Timeline.StepHours > 1)
        {
            findings.Warning(
                "ramp_per_hour",
                Invariant($"ramp_per_hour is a share of a unit's size, so {ramp} is no limit at this step; ")
                    + "if it is in kW, divide it by the size of a unit"
            );
        }
    }

    private static void CheckFuel(Generator generator, IFindings findings)
    {
        var key = generator.EfficiencyCurve is null ? "efficiency" : "efficiency_curve";
        var best = generator.Efficiency ?? generator.EfficiencyCurve?.Points.Max(point => point.Y);
        if (generator is { Efficiency: not null, EfficiencyCurve: not null })
        {
            findings.Error("efficiency", "efficiency_curve already gives the efficiency at full load; remove efficiency");
        }
        else if (generator.Fuel is not null && best is null)
        {
            findings.Error(
                "fuel",
                "a generator with a fuel needs its efficiency, or an efficiency_curve; add one such as efficiency: 0.35"
            );
        }
        else if (generator.Fuel is null && best is not null)
        {
            findings.Error(key, $"{key} has no effect without a fuel; add fuel, or remove {key} and give the running cost as om_per_kwh");
        }
        else if (best * (1 + generator.HeatPerKwh) is > 1.11 and var total)
        {
            // Condensing units reach 111% of the lower heating value of natural gas.
            findings.Warning(
                "heat_per_kwh",
                Invariant($"electricity and heat add up to {total * 100:F0}% of the fuel; heat_per_kwh is heat per electric kWh")
            );
        }

        if (generator.EfficiencyCurve?.Points is not { } points)
        {
            return;
        }

        if (points[0].X <= 0 || points[^1].X != 1)
        {
            findings.Error(
                key,
                "the points of efficiency_curve are shares of full load, from above 0 up to 1, and 1 is among them; "
                    + "write it as in {0.25: 0.27, 0.5: 0.33, 1: 0.36}"
            );
        }
        else if (points.Zip(points.Skip(1)).Any(pair => pair.Second.X / pair.Second.Y < pair.First.X / pair.First.Y))
        {
            findings.Error(key, "by this efficiency_curve, more output takes less fuel; each point is share of full load: efficiency");
        }
    }

    private static void CheckRegion(Generator generator, OperatingRegion region, IFindings findings)
    {
        if (generator.HeatPerKwh > 0)
        {
            findings.Error("heat_per_kwh", "the region already says how much heat goes with each kW; remove heat_per_kwh, or the region");
        }

        if (generator.EfficiencyCurve is not null)
        {
            findings.Error(
                "efficiency_curve",
                "efficiency_curve cannot be combined with a region; "
                    + "give efficiency, and the cost of running at no load as cost_per_running_hour"
            );
        }

        if (region.MostKw > generator.UnitKw)
        {
            findings.Error(
                "region",
                Invariant(
                    $"the region reaches {region.MostKw} kW, but unit_kw is {generator.UnitKw}; its corners are [kw, heat_kw] of one unit"
                )
            );
        }
    }
}
