using Meshwatt.Results;
using Meshwatt.Tests.Planning;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Stages;

public sealed class EmissionTests
{
    private const string Site = """
        format: 1
        time: {hours: 2}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        fuels: {gas: {price: 0.03}}
        nodes: {a: {loads: {electricity: 100}}}
        """;

    [Theory]
    [InlineData(15, 1752, 0)]
    [InlineData(60, 876, 175.2)]
    public void A_price_on_nox_moves_the_load_to_the_grid(int price, double nox, double so2)
    {
        // A kWh from the engine costs 0.06 and emits 2 g of NOx; one from the grid costs 0.1 and emits 1 g, and 0.2 g of SO₂ worth 0.0002.
        var result = Run(
            Site,
            SolveMethod.Auto,
            $"finance={{nox_price_per_kg: {price}, so2_price_per_kg: 1}}",
            "fuels.gas.nox_kg_per_kwh=0.0001",
            "nodes.a.existing={engine: 100}",
            "technologies={engine: {type: generator, fuel: gas, efficiency: 0.5, nox_kg_per_kwh: 0.001}}",
            "grid.nox_kg_per_kwh=0.001",
            "grid.so2_kg_per_kwh=0.0002"
        );
        var emitted = result.Pollution!;
        Assert.Equal(nox, emitted.NoxKg, 0.01);
        Assert.Equal(so2, emitted.So2Kg, 0.01);
        Assert.Equal((price * nox) + so2, result.Cost[CostCategory.Pollution], 0.1);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Noise_limits_the_number_of_turbines(bool singleNode)
    {
        // The maker states 37 dB(A) at 60 m for this rotor. Eight give 9.03 dB more, and nine 9.54.
        var result = Run(
            Site,
            new PlanOptions { SingleNode = singleNode },
            "technologies={wind: {type: wind, yield: 0.5, unit_kw: 3.5, rotor_radius_m: 1.5, rpm: 250, cost_per_kw: 100}}",
            "nodes.a.candidates=[wind]",
            "nodes.a.noise={max_db: 46.2, distance_m: 60}"
        );
        Assert.Equal(8, result.Size("a", "wind").Units!.Value, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_battery_spreads_its_cycles_over_its_life(SolveMethod method)
    {
        // 300 cycles a year draw 15,000 kWh, which cost 0.1 and of which 80% save 0.3.
        var result = Run(
            Site,
            method,
            "tariffs.t.energy=[0.1, 0.3]",
            "nodes.a.existing={store: 50}",
            "technologies={store: {type: battery, c_rate: 1, discharge_efficiency: 0.8, lifetime: 10, lifetime_cycles: 3000}}"
        );
        Assert.Equal(175_200 - (15_000 * 0.14), result.Cost.Total, 0.5);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_pipe_carries_its_minimum_or_nothing(SolveMethod method)
    {
        // 100 kW come through the pipe at 0.03, and 20 kW from the poor boiler at 0.06.
        var result = Run(
            Site,
            method,
            "technologies={good: {type: boiler, fuel: gas, efficiency: 1}, poor: {type: boiler, fuel: gas, efficiency: 0.5}}",
            "nodes={a: {existing: {good: 200}}, b: {existing: {poor: 200}, loads: {heat: [100, 20]}}}",
            "network={pipes: [{from: a, to: b, kw: 150, min_kw: 30}]}"
        );
        Assert.Equal(4380 * (3 + 1.2), result.Cost.Total, 0.5);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void One_route_takes_one_size_for_all_the_years(SolveMethod method)
    {
        // Side by side, the two thin cables would carry year 2's 150 kW for less.
        var result = Run(
            Site,
            method,
            "expansion={years: 2, load_growth: 0.5}",
            "nodes={a: {}, b: {loads: {electricity: 100}}}",
            """
            network={model: transport, lines: [{name: s, from: a, to: b, route: r, kva: 60, length_m: 100, cost_per_m: 10},
              {name: m, from: a, to: b, route: r, kva: 110, length_m: 100, cost_per_m: 20}, {name: l, from: a, to: b, route: r, kva: 200, length_m: 100, cost_per_m: 90, cost: 1000}]}
            """
        );
        Assert.Equal("l", Assert.Single(result.Stages.SelectMany(stage => stage.Builds)).Branch);
        Assert.Equal((876 * 250) + (2 * 500), result.Cost.Total, 0.5);
    }
}
