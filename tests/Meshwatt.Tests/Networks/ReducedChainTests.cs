using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Results;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Networks;

/// <summary>A chain of 20 loads with equipment at its middle, so that a section leads there and a lateral goes on.</summary>
public sealed class ReducedChainTests
{
    private static readonly string Chain = $$$"""
        {{{OneDay}}}
        fuels: {gas: {price: 0.1}}
        tariffs: {t: {energy: 0.1, export: 0.09}}
        grid: {node: n0, tariff: t}
        technologies:
          pv: {type: pv, cost_per_kw: 1000, lifetime: 20, yield: {{{Sun}}}}
          engine: {type: generator, fuel: gas, efficiency: 0.3, cost_per_kw: 500, lifetime: 20}
        nodes:
          n0: {}
        {{{string.Join('\n', Enumerable.Range(1, 20).Select(Node))}}}
        network:
          kv: 11
          voltage: [0.95, 1.02]
          lines:
        {{{string.Join('\n', Enumerable.Range(1, 20).Select(bus => $"  - {{from: n{bus - 1}, to: n{bus}, r_ohm: 0.2, x_ohm: 0.1}}"))}}}

        """;

    [Fact]
    public void Only_the_source_and_the_equipment_keep_their_voltages()
    {
        var period = Model(Chain).Periods[0];

        Assert.Equal(["n0", "n10"], period.Traces.Keys.Where(key => key.Quantity == Quantity.Voltage).Select(key => key.Node));
    }

    /// <summary>The loads drop 0.2 Ω × 50 kW × 210 / 121,000 = 1.7% by the far end. PV raises its own bus most.</summary>
    [Fact]
    public void Each_edge_of_the_band_is_priced_at_the_bus_that_reaches_it()
    {
        var site = CaseReader.Parse(Chain, "case.yaml", Places.Root, ["network.voltage=[0.985, 1.02]"]);

        var plan = Meshwatt.Studies.Plans.Planning.Run(site, new() { Gap = 1e-4 }, null, TestContext.Current.CancellationToken);

        Assert.Equal(
            ["the bottom of the voltage band of 0.985 to 1.02 pu at n20", "the top of the voltage band of 0.985 to 1.02 pu at n10"],
            plan.Why!.Limits.Select(limit => limit.Name).Order(StringComparer.Ordinal)
        );
    }

    /// <summary>A tenth of the 1,000 kW of load needs 100 kW of engines, where the kept bus's own load would need 5.</summary>
    [Fact]
    public void A_reserve_counts_the_removed_loads() =>
        Assert.Equal(100, Plan(Chain, "goals.reserve.load=0.1").Sizes.Single(size => size.Technology == "engine").Kw, 0.01);

    [Fact]
    public void A_block_with_an_outage_keeps_every_bus()
    {
        string[] outage = ["time.hours=48", $"grid.available={List(Enumerable.Range(0, 48).Select(hour => hour == 30 ? 0.0 : 1))}"];

        Assert.Equal([true, false], Model(Chain, outage).Periods.Select(period => period.Feeders is not null));
        Assert.InRange(Plan(Chain, outage).Sizes.Single(size => size.Technology == "engine").Kw, 1000, 1010);
    }

    [Fact]
    public void A_loop_stays_and_what_hangs_from_it_leaves()
    {
        var looped = $"{Chain}  - {{from: n0, to: n3, r_ohm: 0.5, x_ohm: 0.25}}\n";

        var reduction = Model(looped).Design.Reduction!;

        Assert.Equal([0, 1, 2, 3, 10], Enumerable.Range(0, 21).Where(bus => !reduction.Removes(bus)));
        Assert.InRange(Plan(looped).AcFlow.MaxVoltageError, 0, 1e-4);
    }

    private static string Node(int bus) => $"  n{bus}: {{loads: {{electricity: 50}}{(bus == 10 ? ", candidates: [pv, engine]" : "")}}}";

    private static SiteModel Model(string yaml, params string[] overrides)
    {
        var site = CaseReader.Parse(yaml, "case.yaml", Places.Root, overrides);
        return new(site, Schedule.Year(site.Timeline), SolveMethod.Decomposed, new());
    }

    private static PlanResult Plan(string yaml, params string[] overrides)
    {
        var plan = Run(yaml, new PlanOptions { Gap = 1e-4, Method = SolveMethod.Decomposed }, overrides);
        Assert.True(plan.AcFlow.Passed, string.Join('\n', plan.AcFlow.Findings));
        return plan;
    }
}
