using Meshwatt.Results;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Economics;

/// <summary>The conventions of NREL's REopt.jl 0.56.4, and figures from its tests.</summary>
public sealed class ReoptFinanceTests
{
    /// <summary>A battery of 50 kW and 1,000 kWh is the only way to serve the hour without a grid.</summary>
    private const string Battery = """
        format: 1
        time: {hours: 24}
        finance: {years: 25, discount_rate: 0.081, tax_rate: 0.4}
        grid: {available: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0]}
        technologies:
          store: {type: battery, min_kw: 50, min_kwh: 1000, lifetime: 25, depreciation: macrs-5, bonus_depreciation: 0.4, overhaul: {year: 10}}
        nodes:
          site: {loads: {electricity: 10}, candidates: {store: {max_kw: 50, max_kwh: 1000}}}
        """;

    private const string Commercial = "finance={years: 25, discount_rate: 0.0624, tax_rate: 0.26, escalation: {electricity: 0.0166}}";

    private static readonly string[] Power =
    [
        "technologies.store.cost_per_kw=1000",
        "technologies.store.rebate_per_kw=100",
        "technologies.store.overhaul.cost_per_kw=460",
    ];
    private static readonly string[] Energy = ["technologies.store.cost_per_kwh=500", "technologies.store.overhaul.cost_per_kwh=230"];

    [Fact]
    public void The_net_capital_cost_of_a_battery_is_reopts()
    {
        Assert.Equal(684.4089, LifeCycleCost(Battery, Power) / 50, 0.00005);
        Assert.Equal(392.2045, LifeCycleCost(Battery, Energy) / 1000, 0.00005);
        Assert.Equal(426_424.9, LifeCycleCost(Battery, [.. Power, .. Energy]), 0.1);
    }

    [Fact]
    public void The_present_worth_of_a_bill_is_reopts() =>
        Assert.Equal(14.82026, LifeCycleCost(LifeCycleTests.Roof, Commercial, "nodes.site.candidates=[]") / 175_200 / 0.74, 0.000005);

    [Fact]
    public void Lost_load_rises_like_electricity_and_saves_no_tax() =>
        Assert.Equal(
            14.82026,
            LifeCycleCost(Battery, Commercial, "nodes.site={loads: {electricity: 10}, lost_load_per_kwh: {electricity: 2}}") / 7300,
            0.000005
        );

    [Fact]
    public void Ageing_and_the_credit_follow_reopts_formulas()
    {
        var plan = Plans.Run(
            LifeCycleTests.Roof,
            SolveMethod.Whole,
            Commercial,
            "technologies.pv.lifetime=25",
            "technologies.pv.degradation=0.005",
            "technologies.pv.tax_credit=0.3",
            "technologies.pv.depreciation=macrs-5",
            "technologies.pv.bonus_depreciation=1"
        );
        var ratio = 0.995 * 1.0166 / 1.0624;
        var levelisation = ratio * (1 - Math.Pow(ratio, 25)) / (1 - ratio) / 0.995 / 14.82026;
        var capital = 100_000 * (1 - ((0.3 + (0.26 * 0.85)) / 1.0624));
        Assert.Equal(levelisation, (876_000 - plan.Energy.ImportKwh) / 219_000, 1e-6);
        Assert.Equal((0.74 * 14.82026 * levelisation * 43_800) - capital, plan.Finance!.Returns!.Npv!.Value, 0.01);
        Assert.Equal(0, plan.Finance.Accounts.Years.Sum(year => year[CashLine.Salvage]));
    }

    private static double LifeCycleCost(string yaml, params string[] overrides) =>
        Plans.Run(yaml, SolveMethod.Whole, overrides).Finance!.Accounts.LifeCycleCost!.Value;
}
