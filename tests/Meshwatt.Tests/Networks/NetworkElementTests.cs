using Meshwatt.Auditing;
using Meshwatt.Reports.Common;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Tests.Planning;
using Meshwatt.Tests.Reading;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Networks;

/// <summary>Each element in the exact flow and in the plan, against a formula. At 1 kV, 0.1 Ω is 0.1 pu on 1,000 kVA.</summary>
public sealed class NetworkElementTests
{
    private const string TwoNodes = """
        format: 1
        time: {hours: 1}
        tariffs: {t: {energy: 0.1, export: 0.05}}
        grid: {tariff: t}
        nodes: {near: {}, far: {}}
        network: {kv: 1, voltage: [0.8, 1.2], lines: [{name: l, from: near, to: far, x_ohm: 0.1}]}
        """;

    [Theory]
    [InlineData("network.shunts=[{node: far, kvar: 500}]", 1 / 0.95)] // V = 1/(1 − xb)
    [InlineData("network.shunts=[{node: far, kvar: -500}]", 1 / 1.05)]
    [InlineData("network.lines.0.charging_kvar=1000", 1 / 0.95)]
    [InlineData("network.injections=[{node: far, kvar: 240}]", 1.0234500931)] // V² − V = xq
    [InlineData("network.injections=[{node: far, kw: 1000, voltage: 1.02}]", 1.02)]
    [InlineData(
        "network={transformers: [{from: near, to: far, kva: 1000, x_percent: 10, tap: 1.04, no_load_kvar: 100, shift_degrees: 150}]}",
        1 / 1.04 / 1.005
    )]
    public void An_element_moves_the_voltage_as_its_formula_says(string element, double voltage)
    {
        foreach (var result in (StudyResult[])[Flow(element), Run(TwoNodes, SolveMethod.Whole, element)])
        {
            Assert.Equal(voltage, result.Operation!.Traces[new(Element.Node, "far", "", Quantity.Voltage)][0], 1e-5);
            Assert.True(result.AcFlow!.Passed, string.Join('\n', result.AcFlow!.Findings));
        }
    }

    [Fact]
    public void A_generator_that_holds_its_voltage_gives_the_kvar_that_this_takes()
    {
        // sin δ = xP/V, and Q = (V² − V cos δ)/x.
        var kvar = 1000 * ((1.02 * 1.02) - (1.02 * Math.Cos(Math.Asin(0.1 / 1.02)))) / 0.1;
        var traces = Flow("network.injections=[{name: g, node: far, kw: 1000, voltage: 1.02}]").Operation!.Traces;

        Assert.Equal(kvar, traces[new(Element.Injection, "far", "g", Quantity.Reactive)][0], 1e-6);
    }

    [Fact]
    public void A_phase_shift_drives_current_round_a_loop()
    {
        // The far bus lies midway, so each branch has sin(φ/2) across its reactance.
        const string Shifter = "network.transformers=[{from: near, to: far, kva: 1000, x_percent: 10, shift_degrees: 4}]";
        var kva = 1000 * Math.Sin(double.DegreesToRadians(2)) / 0.1;

        Assert.All(Flow(Shifter).AcFlow.Branches, branch => Assert.Equal(kva, branch.MaxKva, 1e-6));
        Assert.Equal(
            kva,
            -Run(TwoNodes, SolveMethod.Whole, Shifter).Operation!.Traces[
                new(Element.Branch, "near", "l", Quantity.Injection, "electricity")
            ][0],
            0.01 * kva
        );
    }

    [Fact]
    public void An_open_switch_carries_nothing()
    {
        // V(1 − V)/r = 475 kW at 0.95 pu.
        string[] changes =
        [
            "nodes.far.loads.electricity=475",
            "network.lines=[{from: near, to: far, r_ohm: 0.1, switch: closed}, {name: tie, from: near, to: far, switch: open}]",
        ];

        Assert.Equal(25, Flow(changes).AcFlow.LossKwh, 1e-6);
        Assert.Equal(25 * 8760, Run(TwoNodes, SolveMethod.Whole, changes).Energy.LossKwh, 10.0);
    }

    [Fact]
    public void The_audit_finds_a_shunt_that_gives_more_than_its_voltage_allows()
    {
        var plan = Run(TwoNodes, SolveMethod.Whole, "network.shunts=[{node: far, kvar: 500}]");
        var smaller = plan.Site with { Network = plan.Site.Network with { Shunts = [new() { Node = "far", Kvar = 400 }] } };

        Assert.Contains(Audit.Run(plan with { Site = smaller }).Findings, finding =>
            finding.Contains("shunt at far", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(0.01, 0)]
    [InlineData(1000, 10 + (2 * 0.95 * 0.95))]
    public void Iron_losses_are_paid_in_an_outage_only_where_the_island_serves_load(double lostLoadPrice, double engineKw)
    {
        var result = Run(
            OneDay
                + $$"""
                tariffs: {t: {energy: 0.001} }
                grid: {tariff: t, available: {{List([0, .. Enumerable.Repeat(1.0, 23)])}} }
                technologies: {engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: 100} }
                nodes: {street: {}, shop: {loads: {electricity: 10}, lost_load_per_kwh: {electricity: {{List([lostLoadPrice])[
                    1..^1
                ]}} }, candidates: [engine]} }
                network: {transformers: [{from: street, to: shop, kva: 100, no_load_kw: 2}]}
                """,
            SolveMethod.Whole
        );

        Assert.Equal(engineKw, result.Size("shop", "engine").Kw, 1e-3);
        Assert.True(result.AcFlow!.Passed, string.Join('\n', result.AcFlow!.Findings));
    }

    [Fact]
    public void A_step_without_an_ac_solution_is_named_and_never_passed()
    {
        var ac = Flow(
            "time.hours=2",
            "nodes.far.loads.electricity=[475, 3000]",
            "network.lines=[{from: near, to: far, r_ohm: 0.1}]"
        ).AcFlow;

        Assert.StartsWith(
            "2017-01-01 01:00: the network fed by grid has no AC solution",
            Assert.Single(ac.Findings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Parallel_lines_share_a_load_that_one_alone_cannot_carry()
    {
        string[] changes =
        [
            "nodes.far.loads.electricity=100",
            "network.lines=[{from: near, to: far, kva: 80}, {from: near, to: far, kva: 80}]",
        ];

        Assert.Equal(50.0 / 80, Run(TwoNodes, SolveMethod.Whole, changes).AcFlow.MaxLoading, 1e-6);
        Assert.Equal(
            NoPlanReason.Infeasible,
            Assert.Throws<NoPlanException>(() => Run(TwoNodes, SolveMethod.Whole, [.. changes, "network.lines.1.switch=open"])).Reason
        );
    }

    private static PowerFlowResult Flow(params string[] changes) => PowerFlowStudy.Run(CaseFolder.Parse(TwoNodes, changes));
}
