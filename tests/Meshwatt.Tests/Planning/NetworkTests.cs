using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>At 1 kV, 0.1 Ω is 0.1 pu on 1,000 kVA.</summary>
public sealed class NetworkTests
{
    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Invented_losses_do_not_make_room_for_more_pv(SolveMethod method)
    {
        // With v = 1.05², unity power factor at the far end and S per unit, |z|²P² - 2rvP + v² - v = 0. A slack loss would absorb kvar, and
        // allow more.
        var result = Run(
            OneDay
                + $$"""
                tariffs: {t: {energy: 0.2, export: 0.15} }
                grid: {tariff: t}
                technologies: {pv: {type: pv, yield: {{Sun}}, cost_per_kw: 100} }
                nodes: {near: {}, far: {candidates: {pv: {max_kw: 5000} } } }
                network: {kv: 1, lines: [{from: near, to: far, r_ohm: 0.1, x_ohm: 0.2, kva: 3000}]}
                """,
            method
        );
        var (r, squaredZ, v) = (0.1, 0.05, 1.1025);
        var expected = 1000 * ((r * v) - Math.Sqrt((r * r * v * v) - (squaredZ * v * (v - 1)))) / squaredZ;
        Assert.Equal(expected, result.Size("far", "pv").Kw, 0.002 * expected);
        Assert.True(result.AcFlow.Passed, string.Join('\n', result.AcFlow.Findings));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_negative_price_earns_nothing_from_invented_losses(SolveMethod method)
    {
        // V(1 - V)/r = 475 kW at 0.95 pu, with 25 kW lost.
        var result = Run(
            OneDay
                + """
                tariffs: {t: {energy: -0.1}}
                grid: {tariff: t}
                nodes: {near: {}, far: {loads: {electricity: 475}}}
                network: {kv: 1, voltage: [0.9, 1.1], lines: [{from: near, to: far, r_ohm: 0.1, x_ohm: 0, kva: 2000}]}
                """,
            new PlanOptions { Gap = 1e-3, Method = method }
        );
        Assert.Equal(25 * 8760, result.Energy.LossKwh, 0.005 * 25 * 8760);
        Assert.True(result.AcFlow.Passed);
        Assert.True(result.Proof.IsOptimal);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_ring_splits_its_flow_by_impedance(SolveMethod method)
    {
        // The short line takes three quarters, so its 300 kVA allow 400 kW of the 500 to be imported, though the other line has room.
        var result = Run(
            OneDay
                + """
                tariffs: {t: {energy: 0.1}}
                grid: {tariff: t}
                technologies: {engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: 1000}}
                nodes: {near: {}, far: {loads: {electricity: 500}, candidates: [engine]}}
                network:
                  kv: 10
                  lines:
                    - {name: short, from: near, to: far, r_ohm: 0.1, x_ohm: 0.1, kva: 300}
                    - {name: long, from: far, to: near, r_ohm: 0.3, x_ohm: 0.3, kva: 1000}
                """,
            method
        );
        Assert.InRange(result.Size("far", "engine").Kw, 100, 100.3);
        Assert.InRange(result.AcFlow.MaxLoading, 0.998, 1.0001);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void The_exact_flow_corrects_a_ring_whose_linear_flows_are_off(SolveMethod method)
    {
        // Unlike impedances and a deep sag are where the angle equation is at its worst.
        var result = Run(
            OneDay
                + """
                tariffs: {t: {energy: 0.1}}
                grid: {tariff: t}
                technologies: {engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: 1000}}
                nodes:
                  a: {}
                  b: {loads: {electricity: 900}, power_factor: 0.9, candidates: [engine]}
                  c: {loads: {electricity: 300}, power_factor: 0.9, candidates: [engine]}
                network:
                  kv: 1
                  voltage: [0.85, 1.1]
                  lines:
                    - {from: a, to: b, r_ohm: 0.02, x_ohm: 0.2, kva: 600}
                    - {from: b, to: c, r_ohm: 0.1, x_ohm: 0.1, kva: 1000}
                    - {from: c, to: a, r_ohm: 0.1, x_ohm: 0.02, kva: 600}
                """,
            new PlanOptions { Gap = 1e-3, Method = method }
        );
        Assert.True(result.AcFlow.Passed, string.Join('\n', result.AcFlow.Findings));
        Assert.InRange(result.AcFlow.MaxLoading, 0.99, 1.0001);
    }

    [Fact]
    public void A_rating_in_amps_follows_the_voltage()
    {
        // 0.4 pu of current leaves 0.96 pu at the far end, and delivers 384 kW.
        var amps = FormattableString.Invariant($"{400 / Math.Sqrt(3)}");
        var result = Run(
            OneDay
                + $$"""
                tariffs: {t: {energy: 0.1} }
                grid: {tariff: t}
                technologies: {engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: 1000} }
                nodes: {near: {}, far: {loads: {electricity: 500}, candidates: [engine]} }
                network: {kv: 1, lines: [{from: near, to: far, r_ohm: 0.1, x_ohm: 0, amps: {{amps}}}]}
                """,
            SolveMethod.Auto
        );
        Assert.Equal(116, result.Size("far", "engine").Kw, 1e-3);
        Assert.True(result.AcFlow.Passed);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void An_isolated_generator_carries_the_losses_and_the_reactive_load(SolveMethod method)
    {
        const string Case =
            OneDay
            + """
                technologies: {engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: 1000}}
                nodes: {near: {candidates: [engine]}, far: {loads: {electricity: 475}}}
                network: {kv: 1, voltage: [0.9, 1.1], lines: [{from: near, to: far, r_ohm: 0.1, x_ohm: 0}]}
                """;

        // It holds the top of the band, and the far end's kV solve V (1.1 - V) / 0.1 Ω = 0.475 MW.
        var (result, far) = (Run(Case, method), (1.1 + Math.Sqrt(1.21 - 0.19)) / 2);
        Assert.Equal(475 * 1.1 / far, result.Size("near", "engine").Kw, 0.1);
        Assert.Equal(far, result.AcFlow.MinVoltage!.Value, 4);

        // 475 kW at 0.5 are 950 kVA, which at 1.25 kVA per kW take 760 kW.
        Assert.Equal(760, Run(Case, method, "network.model=transport", "nodes.far.power_factor=0.5").Size("near", "engine").Kw, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Two_connections_each_pay_their_own_tariff(SolveMethod method)
    {
        var result = Run(
            OneDay
                + """
                tariffs: {cheap: {energy: 0.1}, dear: {energy: 0.2, demand: [{rate: 10}]}}
                grid: [{node: a, tariff: cheap}, {node: b, tariff: dear}]
                nodes: {a: {}, b: {loads: {electricity: 100}}}
                network: {model: transport, lines: [{from: a, to: b, kva: 70}]}
                """,
            method
        );
        Assert.Equal((8760 * (7 + 6)) + (12 * 300), result.Cost.Total, 2);
    }

    [Fact]
    public void One_node_pays_a_fixed_cost_once_and_adds_the_limits()
    {
        var result = Run(
            OneDay
                + $$"""
                tariffs: {t: {energy: 0.2} }
                grid: {tariff: t}
                technologies: {pv: {type: pv, yield: {{Sun}}, cost_fixed: 20000, cost_per_kw: 200} }
                nodes: {a: {loads: {electricity: 100}, candidates: {pv: {max_kw: 30} } }, b: {candidates: {pv: {max_kw: 40} } } }
                network: {model: transport, lines: [{from: a, to: b, kva: 1}]}
                """,
            new PlanOptions { Gap = 1e-6, SingleNode = true }
        );
        Assert.Equal(20_000 + (70 * 200), result.Sizes.Sum(size => size.Investment), 2);
    }
}
