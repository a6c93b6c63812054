using Meshwatt.Results;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

public sealed class EquipmentTests
{
    private const string Grid =
        OneDay + "tariffs: {t: {energy: 0.1}}\ngrid: {tariff: t}\nfuels: {gas: {price: 0.04, co2_kg_per_kwh: 0.2}}\n";

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_heat_pump_on_the_cooling_loop_cools_as_it_heats(SolveMethod method)
    {
        // 120 kW of heat take 30 kW of power and 90 kW from the cooling loop. The other 10 kW of cooling take 2 kW.
        var result = Run(
            Grid
                + """
                technologies:
                  pump: {type: heat-pump, cop: 4, input: cooling, cost_per_kw: 20}
                  chiller: {type: electric-chiller, cop: 5, cost_per_kw: 20}
                nodes: {site: {loads: {heat: 120, cooling: 100}, candidates: [pump, chiller]}}
                """,
            method
        );
        Assert.Equal(10, result.Size("site", "chiller").Kw, 4);
        Assert.Equal((32 * 876) + 130, result.Cost.Total, 2);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_reversible_heat_pump_shares_its_size(SolveMethod method)
    {
        var result = Run(
            Grid
                + """
                technologies: {pump: {type: heat-pump, cop: 3, cooling_cop: 4, cost_per_kw: 20}}
                nodes: {site: {loads: {heat: 60, cooling: 40}, candidates: [pump]}}
                """,
            method
        );
        Assert.Equal(100, result.Size("site", "pump").Kw, 4);
        Assert.Equal(30 * 8760, result.Energy.ImportKwh, 2);
    }

    [Theory]
    [InlineData("steam", "heat", 150, 0)]
    [InlineData("heat", "steam", 100, 50)]
    public void Steam_serves_hot_water_but_not_the_reverse(string cheapGives, string dearGives, double cheapKw, double dearKw)
    {
        var result = Run(
            Grid
                + $$"""
                carriers: {steam: {feeds: heat} }
                technologies:
                  cheap: {type: boiler, fuel: gas, efficiency: 0.9, output: {{cheapGives}}, cost_per_kw: 20}
                  dear: {type: boiler, fuel: gas, efficiency: 0.5, output: {{dearGives}}, cost_per_kw: 20}
                nodes: {site: {loads: {heat: 100, steam: 50}, candidates: [cheap, dear]} }
                """,
            SolveMethod.Auto
        );
        Assert.Equal(cheapKw, result.Size("site", "cheap").Kw, 4);
        Assert.Equal(dearKw, result.Size("site", "dear").Kw, 4);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Panels_share_a_roof(SolveMethod method)
    {
        // A m² earns 0.5 x 2,190 x 0.05 as heat and 0.2 x 2,190 x 0.1 as power, so heat takes its 100 m², old PV 50, and new PV the other
        // 150.
        var result = Run(
            Grid
                + $$"""
                technologies:
                  pv: {type: pv, yield: {{Sun}}, kw_per_m2: 0.2, cost_per_kw: 20}
                  collector: {type: solar-thermal, yield: {{Sun}}, kw_per_m2: 0.5, cost_per_kw: 20}
                  boiler: {type: boiler, fuel: gas, efficiency: 0.8}
                nodes: {site: {loads: {electricity: 100, heat: 50}, roof_m2: 300, existing: {boiler: 50, pv: 10}, candidates: [pv, collector]} }
                """,
            method
        );
        Assert.Equal(50, result.Size("site", "collector").Kw, 3);
        Assert.Equal(40, result.Size("site", "pv").Kw, 3);
    }

    [Theory]
    [InlineData(SolveMethod.Whole, 200, 200)]
    [InlineData(SolveMethod.Decomposed, 200, 200)]
    [InlineData(SolveMethod.Whole, 220, 0)]
    [InlineData(SolveMethod.Decomposed, 220, 0)]
    public void A_minimum_size_is_bought_whole_or_not_at_all(SolveMethod method, double least, double bought)
    {
        // The first 100 kW save 21,900 a year, and each kW costs 100.
        var result = Run(
            Grid
                + FormattableString.Invariant(
                    $$"""
                    technologies: {pv: {type: pv, yield: {{Sun}}, min_kw: {{least}}, cost_per_kw: 2000} }
                    nodes: {site: {loads: {electricity: 100}, candidates: [pv]} }
                    """
                ),
            method
        );
        Assert.Equal(bought, result.Size("site", "pv").Kw, 4);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_fixed_cost_counts_where_nothing_limits_the_size(SolveMethod method)
    {
        const string Case =
            Grid
            + """
                technologies: {engine: {type: generator, om_per_kwh: 0.05, cost_fixed: 800000}}
                nodes: {site: {loads: {electricity: 100}, candidates: [engine]}}
                """;
        var bought = Run(Case, method);
        Assert.Equal(43_800 + 40_000, bought.Cost!.Total, 2);
        Assert.Equal(100, bought.Size("site", "engine").Kw, 4);
        Assert.Equal(87_600, Run(Case, method, "technologies.engine.cost_fixed=900000").Cost.Total, 2);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Storage_without_a_rate_has_its_power_sized_apart(SolveMethod method)
    {
        // 400 kWh are charged in the two cheap hours, and serve the four dear ones.
        var result = Run(
            OneDay
                + """
                tariffs: {t: {energy: [{rate: 0.1, hours: [0, 2]}, {rate: 1, hours: [12, 16]}, {rate: 0.11}]}}
                grid: {tariff: t}
                technologies: {battery: {type: battery, cost_per_kwh: 200, cost_per_kw: 20}}
                nodes: {site: {loads: {electricity: 100}, candidates: [battery]}}
                """,
            method
        );
        Assert.Equal(400, result.Size("site", "battery").Kwh!.Value, 2);
        Assert.Equal(200, result.Size("site", "battery").Kw, 2);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Carbon_and_lost_load_are_priced(SolveMethod method)
    {
        // The grid gives 60 kW. The engine's kWh costs 0.04/0.4 + 0.1 x 0.5 = 0.15, which beats 0.5 for its 30 kW; 10 kW are dropped.
        var result = Run(
            Grid
                + """
                technologies: {engine: {type: generator, fuel: gas, efficiency: 0.4}}
                nodes: {site: {loads: {electricity: 100}, lost_load_per_kwh: {electricity: 0.5}, existing: {engine: 30}}}
                """,
            method,
            "grid.import_limit_kw=60",
            "finance.co2_price_per_kg=0.1"
        );
        Assert.Equal(8760 * 5, result.Cost[CostCategory.LostLoad], 2);
        Assert.Equal(8760 * 1.5, result.Cost[CostCategory.Co2], 2);
        Assert.Equal(8760 * (6 + 4.5 + 5), result.Cost.Total, 2);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_tank_is_no_dump_for_a_heat_pump_that_cannot_vent(SolveMethod method)
    {
        // Cooling 30 kW makes 40 kW of heat, of which 20 are needed. A tank that charged and discharged at once could hide the rest.
        var result = Run(
            """
            format: 1
            time: {hours: 1}
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            technologies:
              pump: {type: heat-pump, cop: 4, input: cooling}
              tank: {type: heat-storage, c_rate: 1, charge_efficiency: 0.5, discharge_efficiency: 0.5}
            nodes: {site: {loads: {heat: 20, cooling: 30}, lost_load_per_kwh: {cooling: 1}, existing: {pump: 100, tank: 1000}}}
            """,
            method
        );
        Assert.Equal(15 * 8760, result.Energy.UnservedKwh, 2);
        Assert.True(result.Proof.IsOptimal);
    }

    [Fact]
    public void Panels_alone_do_not_hold_up_an_island()
    {
        var result = Run(
            OneDay
                + $$"""
                technologies: {pv: {type: pv, yield: {{Sun}} } }
                nodes: {site: {loads: {electricity: 10}, lost_load_per_kwh: {electricity: 1}, existing: {pv: 50} } }
                """,
            SolveMethod.Auto
        );
        Assert.Equal(87_600, result.Energy.UnservedKwh, 2);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(5)]
    public void The_step_length_changes_nothing(int minutes)
    {
        // The engine's 50 kW burn 125 kW and give all the heat. The grid gives the other 50 kW.
        var result = Run(
            Grid
                + """
                technologies: {chp: {type: generator, fuel: gas, efficiency: 0.4, heat_per_kwh: 1, om_per_kwh: 0.01}}
                nodes: {site: {loads: {electricity: 100, heat: 50}, existing: {chp: 80}}}
                """,
            SolveMethod.Auto,
            FormattableString.Invariant($"time.step_minutes={minutes}")
        );
        Assert.Equal(125 * 8760, result.Energy.FuelKwh, 1);
        Assert.Equal(8760 * (5 + 0.5 + 5), result.Cost.Total, 2);
    }
}
