using CsCheck;
using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Reports.Common;
using Meshwatt.Results;
using Meshwatt.Studies.Hosting;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Tests.Planning;
using Meshwatt.Tests.Reading;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Networks;

/// <summary>
/// At 1 kV, 0.1 Ω is 0.1 pu on 1,000 kVA, so the line delivers 10,000·V(1 − V) kW at V: 475 at 0.95, 384 at 0.96, 291 at 0.97 and 99 at
/// 0.99.
/// The regulator is ideal, and holds 0.99 to 1.01 in steps of 0.625%.
/// </summary>
public sealed class VoltageControlTests
{
    private const string Control = "network.transformers.0.tap_control";

    private const string Regulated = """
        format: 1
        time: {hours: 1}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        nodes: {a: {}, b: {}, c: {loads: {electricity: 475}}}
        network:
          kv: 1
          voltage: [0.8, 1.2]
          lines: [{name: l, from: a, to: b, r_ohm: 0.1}]
          transformers: [{name: reg, from: b, to: c, kva: 2000, tap_control: {voltage: 1}}]
        """;

    /// <summary>The load takes 75, 300, 150 and 30 kvar, and the voltage falls by about 0.01 for each 100 that the line carries.</summary>
    private const string Compensated = """
        format: 1
        time: {hours: 4}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        nodes: {a: {}, b: {loads: {electricity: [100, 400, 200, 40]}, power_factor: 0.8}}
        network:
          kv: 1
          voltage: [0.8, 1.2]
          lines: [{name: l, from: a, to: b, r_ohm: 0.005, x_ohm: 0.1}]
          shunts: [{name: bank, node: b, kvar: 200}]
        """;

    private static readonly TraceKey Position = new(Element.Branch, "c", "reg", Quantity.TapPosition);

    [Theory]
    [InlineData(7, 0.95 * 1.04375)] // 0.99/0.95 is 6.7 steps.
    [InlineData(-7, 0.95 / 0.95625, $"{Control}.winding=from")] // 0.95/0.99 is 6.5 steps.
    [InlineData(10, 0.95 * 1.0625, $"{Control}.position=16")] // From above, 1.01/0.95 is 10.1 steps.
    [InlineData(4, 0.95 * 1.025, $"{Control}.max_position=4")]
    [InlineData(11, 0.95 * 1.06875, $"{Control}.r_ohm=0.05")] // V − 0.05 × 0.475/V = 0.99 at 1.0134, which is 10.7 steps.
    [InlineData(8, 0.95 * 1.05, $"{Control}.r_ohm=0.05", $"{Control}.max_voltage=1")]
    [InlineData(8, 0.95 * 1.05, $"{Control}.band=0.0001")] // The nearest position.
    [InlineData(0, 0.95, $"{Control}.regulates=from")] // The grid feeds that end, so no tap can move it.
    [InlineData(-7, 0.95 / 0.95625, "network.transformers.0.from=c", "network.transformers.0.to=b", $"{Control}.regulates=from")]
    public void A_tap_stops_where_its_voltage_enters_the_band(int position, double voltage, params string[] changes)
    {
        foreach (var result in Everywhere(Regulated, changes))
        {
            Assert.Equal(position, Assert.Single(result.AcFlow!.Taps).MaxPosition);
            Assert.Equal(position, result.Operation!.Traces.Single(trace => trace.Key.Quantity == Quantity.TapPosition).Value[0], 1e-4);
            Assert.Equal(voltage, result.Operation!.Traces[new(Element.Node, "c", "", Quantity.Voltage)][0], 1e-4);
        }
    }

    [Fact]
    public void A_tap_keeps_its_position_until_the_voltage_leaves_the_band()
    {
        // At 0.96, position 7 gives 1.002. Then 1.01/0.99 is 3.2 steps, 0.99/0.97 is 3.3, and 0.88 needs 20.
        foreach (var result in Everywhere(Regulated, "time.hours=5", "nodes.c.loads.electricity=[475, 384, 99, 291, 1056]"))
        {
            Assert.Equal([7, 7, 3, 4, 16], result.Operation!.Traces[Position].Select(each => Math.Round(each, 3)));
            var times = result.Operation!.Schedule.Weights[0];
            Assert.Equal(new("reg", 3, 16, 17 * times, times), result.AcFlow!.Taps[0]);
        }
    }

    [Fact]
    public void A_remote_bus_is_held_and_regulators_act_from_the_source_outward()
    {
        // The second, had it moved with the first, would have come back only to the top of its band.
        const string Second = "{name: next, from: c, to: d, kva: 2000, tap_control: {voltage: 1}}";
        const string First = "{name: reg, from: b, to: c, kva: 2000, tap_control: {voltage: 1}}";
        string[] farther = ["nodes={a: {}, b: {}, c: {loads: {electricity: 0}}, d: {loads: {electricity: 475}}}"];
        Assert.All(Everywhere(Regulated, [.. farther, $"network.transformers=[{Second}, {First}]"]), result =>
            Assert.Equal([0, 7], result.AcFlow!.Taps.Select(tap => tap.MaxPosition))
        );

        // A fixed ratio of 1.02 lies between it and its bus: 0.99 × 1.02/0.95 is 10.07 steps.
        string[] remote = [.. farther, $"network.transformers=[{First}, {{from: c, to: d, kva: 2000, tap: 1.02}}]", $"{Control}.node=d"];
        Assert.All(Everywhere(Regulated, remote), result => Assert.Equal(11, result.AcFlow!.Taps[0].MaxPosition));
    }

    [Theory]
    [InlineData("{by: voltage, on_at: 0.98, off_at: 1.01}", 0, 1, 1, 0)]
    [InlineData("{by: kvar, branch: l, on_at: 150, off_at: -100}", 0, 1, 1, 0)]
    [InlineData("{by: kvar, branch: l, node: b, on_at: -150, off_at: 100}", 0, 1, 1, 0)]
    [InlineData("{by: kvar, branch: l, on_at: 150, off_at: -140, starts_on: true}", 1, 1, 1, 0)]
    [InlineData("{by: current, branch: l, on_at: 200, off_at: 110}", 0, 1, 1, 0)] // 72 A, 298 A, and with the bank on 119 A and 103 A.
    [InlineData("{by: power-factor, branch: l, on_at: 0.85, off_at: -0.5}", 1, 1, 1, 0)] // With the bank on it leads by 0.62 at first, and 0.22 at last.
    [InlineData("{by: time, times: [{hours: [2, 4]}]}", 0, 0, 1, 1)]
    [InlineData("{by: time, times: [{hours: [2, 3]}], min_voltage: 0.975}", 0, 1, 1, 0)]
    public void A_bank_switches_at_its_settings_and_stays_as_it_is_between_them(string control, params int[] isOn)
    {
        foreach (var result in Everywhere(Compensated, $"network.shunts.0.control={control}"))
        {
            var traces = result.Operation!.Traces;
            var (kvar, voltage) = (
                traces[new(Element.Shunt, "b", "bank", Quantity.Reactive)],
                traces[new(Element.Node, "b", "", Quantity.Voltage)]
            );
            Assert.Equal(isOn, traces[new(Element.Shunt, "b", "bank", Quantity.SwitchedOn)].Select(each => (int)Math.Round(each)));
            Assert.All(Enumerable.Range(0, 4), step => Assert.Equal(isOn[step] * 200 * voltage[step] * voltage[step], kvar[step], 1e-3));
        }
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_plan_is_not_credited_with_the_part_of_the_band_that_the_tap_never_reaches(SolveMethod method)
    {
        // The tap stops at 0.9916, and a fixed ratio of 1.05 makes that 0.9443. At the top of its band it would give 0.9619.
        string[] changes =
        [
            "nodes={a: {}, b: {}, c: {}, d: {loads: {electricity: 475}}}",
            "network.voltage=[0.9499, 1.05]",
            """
                network.transformers=[{name: reg, from: b, to: c, kva: 2000, tap_control: {voltage: 1}}, {name: old, from: c, to: d, kva: 2000, tap: 1.05},
                  {name: new, from: c, to: d, kva: 2000, cost: 200000, replaces: old}]
                """.ReplaceLineEndings(""),
        ];
        var result = Run(Regulated, method, changes);

        Assert.True(result.AcFlow!.Passed, string.Join('\n', result.AcFlow!.Findings));
        Assert.Equal((8760 * 0.1 * 500) + (200_000 / 20), result.Cost.Total, 50.0);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Pv_is_sized_for_the_top_of_the_band_in_which_it_leaves_the_tap(SolveMethod method)
    {
        // The tap comes down until c is within a step under 1.01, so the line takes 1.05 × (1.05 − c)/0.1, or 420 to 488 kW. At 0.99 it
        // would take 630.
        var result = Run(
            Regulated,
            new PlanOptions { Gap = 1e-3, Method = method },
            "tariffs.t.export=0.1",
            "technologies={pv: {type: pv, yield: 1, cost_per_kw: 1000, lifetime: 10}}",
            "nodes={a: {}, b: {}, c: {}, d: {candidates: {pv: {max_kw: 2000}}}}",
            "network.voltage=[0.95, 1.05]",
            "network.lines=[{from: a, to: b, r_ohm: 0.05}, {from: c, to: d, r_ohm: 0.1}]"
        );

        Assert.True(result.AcFlow!.Passed, string.Join('\n', result.AcFlow!.Findings));
        Assert.InRange((result.Energy.ExportKwh + result.Energy.LossKwh) / 8760, 419, 489);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_regulator_is_bought_only_where_the_voltage_needs_it(SolveMethod method)
    {
        string[] offer =
        [
            "nodes={a: {}, b: {}, c: {}, d: {loads: {electricity: 475}}}",
            """
                network.transformers=[{name: old, from: b, to: c, kva: 2000}, {from: c, to: d, kva: 2000, tap: 1.02},
                  {name: reg, from: b, to: c, kva: 2000, cost: 20000, replaces: old, tap_control: {voltage: 1}}]
                """.ReplaceLineEndings(""),
        ];

        Assert.Empty(Run(Regulated, method, offer).AcFlow.Taps);
        Assert.Equal(7, Assert.Single(Run(Regulated, method, [.. offer, "network.voltage=[0.94, 1.05]"]).AcFlow.Taps).MaxPosition);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Without_a_grid_a_tap_has_its_stated_position(SolveMethod method)
    {
        var result = Run(
            Regulated,
            method,
            "time.hours=2",
            "grid.available=[1, 0]",
            $"{Control}.position=2",
            "fuels={oil: {price: 0.3}}",
            "technologies={set: {type: generator, fuel: oil, efficiency: 0.3}}",
            "nodes.a={existing: {set: 900}}"
        );

        Assert.True(result.AcFlow!.Passed, string.Join('\n', result.AcFlow!.Findings));
        Assert.Equal([7, 2], result.Operation!.Traces[Position].Select(each => Math.Round(each, 3)));
    }

    [Fact]
    public void A_contingency_is_survived_by_the_taps_that_it_settles_on()
    {
        // Everything is there twice. With one line out, b is at 0.95, which the fixed ratio would make 0.931, or 0.937 after one step.
        static string Twice(string keys) => $"{{{keys}, switch: breaker}}, {{{keys}, switch: breaker}}";
        string[] Case(int highest) =>
            [
                "nodes={a: {}, z: {}, b: {}, c: {}, d: {loads: {electricity: 475}}}",
                "grid=[{node: a, tariff: t}, {node: z, tariff: t}]",
                "network.voltage=[0.94, 1.05]",
                "network.lines=[{from: a, to: b, r_ohm: 0.1, switch: breaker}, {from: z, to: b, r_ohm: 0.1, switch: breaker}]",
                $"network.transformers=[{Twice($"from: b, to: c, kva: 2000, tap_control: {{voltage: 1, max_position: {highest}}}")}, "
                    + $"{Twice("from: c, to: d, kva: 2000, tap: 1.02")}]",
                "goals={n_minus_1_hours: 1}",
            ];
        var result = Run(Regulated, SolveMethod.Whole, Case(16));

        // With both lines b is at 0.9757, so both regulators take 2.4 steps.
        Assert.Equal([3, 3], result.AcFlow!.Taps.Select(tap => tap.MaxPosition));
        Assert.True(result.AcFlow!.Passed, string.Join('\n', result.AcFlow!.Findings));
        Assert.Throws<NoPlanException>(() => Run(Regulated, SolveMethod.Whole, Case(1)));
    }

    [Fact]
    public void A_regulator_bucks_to_host_more_pv()
    {
        // A fixed ratio lifts d to 1.05 when c is at 1.029, which its band keeps it from. So b limits, at V(V − 1)/r = 525 kW, and not at
        // 298.
        var site = CaseFolder.Parse(
            Regulated,
            "nodes={a: {}, b: {}, c: {}, d: {}}",
            "network.voltage=[0.95, 1.05]",
            "network.transformers=[{name: reg, from: b, to: c, kva: 2000, tap_control: {voltage: 1}}, {from: c, to: d, kva: 2000, tap: 0.98}]"
        );
        var result = HostingStudy.Run(site, null, new(), TestContext.Current.CancellationToken);

        Assert.Equal(525, result.Hosting.Nodes.Single(node => node.Node == "d").Alone.Kw!.Value, 0.01);
        Assert.Equal(-7, result.AcFlow!.Taps[0].MinPosition); // 1.01/1.05 is 6.1 steps.
    }

    [Fact]
    public void A_position_that_is_not_the_one_of_the_voltages_fails_the_audit_and_the_ac_check()
    {
        var result = Run(Regulated, SolveMethod.Whole);
        result.Operation!.Traces[Position][0] = 2;

        Assert.Contains(Audit.Run(result).Findings, finding => finding.Contains("its tap position gives", StringComparison.Ordinal));
        Assert.Contains(
            "settles at position 7, where the plan has 2",
            Assert.Single(new AcCheck(result.Site).Report([], result.Operation).Findings)
        );
    }

    [Theory]
    [InlineData($"{Control}.voltage=120", "per unit")]
    [InlineData($"{Control}.step=0.625", "% sign")]
    [InlineData($"{Control}.position=17", "not between")]
    [InlineData("network.shunts=[{node: c, kvar: 9, control: {by: kvar, on_at: 5, off_at: 0, branch: k}}]", "no line or transformer 'k'")]
    [InlineData("network.shunts=[{node: c, kvar: 9, control: {by: voltage, on_at: 1}}]", "add on_at and off_at")]
    [InlineData("network.shunts=[{node: c}, {node: c, kvar: 9, control: {by: voltage, on_at: 0.9, off_at: 1}}]", "a name of its own")]
    public void A_setting_that_cannot_work_is_refused(string change, string words) =>
        Assert.Contains(words, Assert.Throws<CaseException>(() => CaseFolder.Parse(Regulated, change)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_tap_that_can_never_move_is_named()
    {
        Assert.Empty(CaseFolder.Parse(Regulated).Warnings);
        Assert.Contains(
            "no grid feeds 'reg' from 'c'",
            Assert.Single(CaseFolder.Parse(Regulated, $"{Control}.regulates=from").Warnings).Message
        );
    }

    [Fact]
    public void Any_regulated_feeder_has_a_plan_that_passes_and_a_bound_below_what_its_idle_operation_costs()
    {
        var feeders =
            from loads in Gen.Double[20, 450].Array[6]
            from winding in OneOf("from", "to")
            from band in Gen.Double[0.004, 0.03]
            from holds in OneOf("", ", node: d", ", r_ohm: 0.03, x_ohm: 0.02", ", r_ohm: 0.05, max_voltage: 1.01", ", max_position: 3")
            from bank in OneOf("by: voltage, on_at: 0.97, off_at: 1.01", "by: kvar, branch: m, on_at: 110, off_at: -40")
            from battery in OneOf("", ", candidates: [battery]")
            select FormattableString.Invariant(
                $$$"""
                format: 1
                time: {hours: 6}
                tariffs: {t: {energy: [{rate: 0.3, hours: [3, 6]}, {rate: 0.1}]}}
                grid: {tariff: t}
                technologies: {battery: {type: battery, cost_per_kwh: 900, cost_per_kw: 300, lifetime: 10, kva_per_kw: 1.2}}
                nodes: {a: {}, b: {}, c: {}, d: {loads: {electricity: {{{List(loads)}}}}, power_factor: 0.9{{{battery}}} }}
                network:
                  kv: 1
                  voltage: [0.85, 1.1]
                  lines: [{from: a, to: b, r_ohm: 0.06, x_ohm: 0.08}, {name: m, from: c, to: d, r_ohm: 0.04, x_ohm: 0.04}]
                  shunts: [{node: d, kvar: 100, control: { {{{bank}}} }}]
                  transformers:
                    - {from: b, to: c, kva: 1200, r_percent: 1, x_percent: 4, no_load_kw: 2,
                       tap_control: {voltage: 1, winding: {{{winding}}}, band: {{{band:0.####}}}{{{holds}}} }}
                """
            );
        Seeded.Sample(feeders, 12, yaml =>
        {
            var kw = PowerFlowStudy.Run(CaseFolder.Parse(yaml)).Operation!.Traces[
                new(Element.Grid, "a", "grid", Quantity.Injection, "electricity")
            ];
            var idle = 8760 / 6 * ((0.1 * kw[..3].Sum()) + (0.3 * kw[3..].Sum()));
            foreach (var method in (SolveMethod[])[SolveMethod.Whole, SolveMethod.Decomposed])
            {
                var plan = Run(yaml, new PlanOptions { Gap = 1e-3, Method = method });
                Assert.True(plan.AcFlow.Passed, string.Join('\n', plan.AcFlow.Findings) + yaml);
                Assert.True(plan.Proof.Bound <= idle * (1 + 1e-6), yaml);
                Assert.InRange(plan.Cost.Total, yaml.Contains("candidates", StringComparison.Ordinal) ? 0 : 0.998 * idle, 1.002 * idle);
            }
        });
    }

    private static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>The power flow, and the plan by both methods.</summary>
    private static StudyResult[] Everywhere(string yaml, params string[] changes)
    {
        StudyResult[] results =
        [
            PowerFlowStudy.Run(CaseFolder.Parse(yaml, changes)),
            Run(yaml, SolveMethod.Whole, changes),
            Run(yaml, SolveMethod.Decomposed, changes),
        ];
        Assert.All(results, result => Assert.True(result.AcFlow!.Passed, string.Join('\n', result.AcFlow!.Findings)));
        return results;
    }
}
