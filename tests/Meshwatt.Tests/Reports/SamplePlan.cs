using System.Text.Json;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Tests.Reports;

/// <summary>A result made by hand: a shop with 100 kW of load, and panels that give 60 kW from 08:00 to 16:00.</summary>
internal static class SamplePlan
{
    public static PlanResult Create(string node = "shop", string panels = "pv", string time = "{start: 2017-01-01, hours: 48}")
    {
        var (quotedNode, quotedPanels) = (JsonSerializer.Serialize(node), JsonSerializer.Serialize(panels));
        var site = CaseReader.Parse(
            $$"""
            format: 1
            name: {{quotedNode}}
            currency: EUR
            time: {{time}}
            grid: {node: {{quotedNode}} }
            technologies:
              {{quotedPanels}}: {type: pv, yield: {sum: [0.5], synthetic: true}, cost_per_kw: 1000}
              battery: {type: battery, c_rate: 1, cost_per_kwh: 500}
            nodes:
              {{quotedNode}}: {loads: {electricity: 100}, existing: { {{quotedPanels}}: 20}, candidates: [{{quotedPanels}}, battery]}
              yard: {candidates: [{{quotedPanels}}]}
            """,
            "case",
            "",
            []
        );
        var schedule = Schedule.Year(site.Timeline);
        double[] sun = [.. schedule.Steps.Select(step => site.Timeline[step].Hour is >= 8 and < 16 ? 60.0 : -1e-13)];
        var plan = Planning.Plans.Blank(site) with
        {
            Site = site with { Warnings = [new("case", 7, "a doubt about the case")] },
            Proof = new(true, 79_800, 0.0025, "whole", StopReason.GapReached),
            Cost = new([
                (CostCategory.Capital, 10_000),
                (CostCategory.Energy, 70_500),
                (CostCategory.Export, -500),
                (CostCategory.Fuel, -1e-13),
            ]),
            Sizes =
            [
                new(node, panels)
                {
                    Kw = 119.9999999999,
                    NewKw = 100,
                    Investment = 100_000,
                },
                new(node, "battery")
                {
                    Kw = 0,
                    Kwh = 0,
                    NewKwh = 0,
                },
                new("yard", panels) { Kw = 0 },
            ],
            Energy = new(700_800, 0, 0, 0, 0, 0),
            Co2Kg = 3000,
            Operation = new(
                schedule,
                new Dictionary<TraceKey, double[]>
                {
                    [new(Element.Grid, node, "grid", Quantity.Injection, Carrier.Electricity)] = [.. sun.Select(kw => 100 - kw)],
                    [new(Element.Device, node, panels, Quantity.Injection, Carrier.Electricity)] = sun,
                    [new(Element.Device, node, "battery", Quantity.Stored)] = new double[sun.Length],
                    [new(Element.Load, node, "", Quantity.Injection, Carrier.Electricity)] = [.. sun.Select(_ => -100.0)],
                }
            ),
            AcFlow = new()
            {
                Findings = [],
                MinVoltage = 1,
                MaxVoltage = 1,
            },
            Audit = new(96, []),
            Baseline = new("the site as it is", new([(CostCategory.Energy, 100_000)]), 4000, []),
            StudyWarnings = ["a doubt about the plan"],
        };
        return plan with { Supply = Supplies.Of(site, plan.Sizes, plan.Operation!) };
    }

    /// <summary>The text of one of a result's files.</summary>
    public static string Written(this IStudyResult result, string name) =>
        Meshwatt.Reports.Report.Files(result).Single(file => file.Name == name).ToText();
}
