using Meshwatt.Results;
using Meshwatt.Tests.Planning;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Economics;

public sealed class FuelTests
{
    /// <summary>It burns 100 kW.</summary>
    private const string Boiler =
        OneDay
        + """
            fuels: {gas: {price: 0.04}}
            technologies:
              boiler: {type: boiler, fuel: gas, efficiency: 0.8}
            nodes:
              site: {loads: {heat: 80}, existing: {boiler: 80}}
            """;

    /// <summary>Heat costs 35,040 a year from gas and 43,800 from electricity.</summary>
    private static readonly string[] Choice =
    [
        "tariffs.t.energy=0.25",
        "grid.tariff=t",
        "technologies.pump={type: heat-pump, cop: 4}",
        "nodes.site.existing={pump: 80}",
        "nodes.site.candidates=[boiler]",
        "technologies.boiler.cost_per_kw=20",
    ];

    // A therm is 29.307107 kWh.
    [Theory]
    [InlineData("{price: 1, unit: therm}", 1 / 29.307107)]
    [InlineData("{price: 10, unit: MMBtu}", 1 / 29.307107)]
    [InlineData("{price: 10, unit: GJ}", 0.036)]
    [InlineData("{price: 36, unit: MWh}", 0.036)]
    [InlineData("{price: 0.42, unit: m3, kwh_per_unit: 10.5}", 0.04)]
    [InlineData("{price: 1.5, unit: litre, kwh_per_unit: 10}", 0.15)]
    public void A_fuel_costs_the_same_in_any_unit(string fuel, double perKwh)
    {
        var plan = Run(Boiler, SolveMethod.Whole, $"fuels.gas={fuel}");
        Assert.Equal(876_000 * perKwh, plan.Cost.Total, 0.01);
        Assert.Equal(876_000, plan.Energy.FuelKwh, 0.01);
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void Monthly_prices_follow_the_calendar_and_the_fixed_charge_comes_twelve_times()
    {
        // The last day of January and the first of February stand for half a year each.
        var plan = Run(
            Boiler,
            SolveMethod.Whole,
            "time={start: 2017-01-31, hours: 48}",
            "fuels.gas={unit: MWh, fixed_per_month: 50, price: [60, 20, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}"
        );
        Assert.Equal((438 * 60) + (438 * 20) + 600, plan.Cost[CostCategory.Fuel], 0.01);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_fixed_charge_comes_with_the_first_burner(SolveMethod method)
    {
        Assert.Equal(35_040 + 80 + 8_400, Run(Boiler, method, [.. Choice, "fuels.gas.fixed_per_month=700"]).Cost.Total, 0.01);
        Assert.Equal(43_800, Run(Boiler, method, [.. Choice, "fuels.gas.fixed_per_month=750"]).Cost.Total, 0.01);
        Assert.Equal(
            43_800,
            Run(Boiler, method, [.. Choice, "fuels.gas.fixed_per_month=700", "technologies.boiler.cost_fixed=6000"]).Cost.Total,
            0.01
        );
    }
}
