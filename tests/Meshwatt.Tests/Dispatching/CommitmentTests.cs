using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Results;
using Meshwatt.Technologies;

namespace Meshwatt.Tests.Dispatching;

public class CommitmentTests
{
    private const string Engine = """
        time: {hours: 4}
        tariffs: {t: {energy: 0.3}}
        grid: {tariff: t}
        technologies:
          engine: {type: generator, unit_kw: 100, om_per_kwh: 0.1, min_load: 0.2}
          battery: {type: battery, discharge_efficiency: 0.8}
          pv: {type: pv, yield: 1}
        nodes:
          site: {loads: {electricity: 200}, existing: {engine: {units: 1}}}
        """;

    [Fact]
    public void A_unit_at_full_load_lends_no_ramp_to_another()
    {
        // Both start at 50 kW and gain 50 an hour. In the last hour only one may run, so the other has come down to 50 before it.
        var result = Schedules.Run(
            Engine,
            "nodes.site.existing.engine.units=2",
            "technologies.engine.ramp_per_hour=0.5",
            "technologies.engine.min_load=0.5",
            "nodes.site.loads.electricity=[200, 200, 200, 60]"
        );

        Assert.Equal([100, 200, 150, 60], result.Trace("engine"));
        Assert.Equal([2, 2, 2, 1], result.Trace("engine", UnitQuantity.On));
    }

    [Fact]
    public void A_ramp_starts_from_the_stated_output() =>
        Assert.Equal(
            [55, 80, 100, 100],
            Schedules
                .Run(
                    Engine,
                    "technologies.engine.ramp_per_hour=25%",
                    "nodes.site.existing.engine.initially_on=true",
                    "nodes.site.existing.engine.initial_kw=30"
                )
                .Trace("engine")
        );

    [Fact]
    public void The_hours_that_are_left_go_to_the_dearest_steps() =>
        Assert.Equal(
            [0, 100, 0, 100],
            Schedules
                .Run(
                    Engine,
                    "technologies.engine.max_hours_per_year=10",
                    "nodes.site.existing.engine.hours_run=8",
                    "tariffs.t.energy=[0.3, 0.5, 0.2, 0.4]"
                )
                .Trace("engine")
        );

    [Theory]
    [InlineData(60)]
    [InlineData(15)]
    public void The_step_changes_no_cost(int minutes)
    {
        // It starts for the dear hour, and idles at 20 kW for two more: 7 + 3 x 2 + (10 + 30) + 2 x (2 + 9) + 21 x 10, and 1 to stop.
        var prices = $"tariffs.t.energy=[0.3{string.Concat(Enumerable.Repeat(", 0.05", 23))}]";
        var result = Schedules.Run(
            Engine,
            "time.hours=24",
            $"time.step_minutes={minutes}",
            prices,
            "technologies.engine.start_cost=7",
            "technologies.engine.stop_cost=1",
            "technologies.engine.cost_per_running_hour=2",
            "technologies.engine.min_up_hours=3"
        );

        Assert.Equal(286, result.Cost.Total, 1e-5);
        Assert.Equal(14, result.Cost[CostCategory.Commitment], 1e-5);
    }

    [Fact]
    public void A_unit_must_run_to_give_reactive_power()
    {
        // 200 kW at a power factor of 0.8 are 250 kVA, so the engine runs at its least though the grid is cheaper.
        var result = Schedules.Run(
            Engine,
            "tariffs.t.energy=0.05",
            "grid.kva=210",
            "nodes.site.power_factor=0.8",
            "technologies.engine.kva_per_kw=1"
        );

        Assert.Equal([20, 20, 20, 20], result.Trace("engine"));
    }

    [Theory]
    [InlineData("goals.reserve={load: 0.1}", 80)]
    [InlineData("goals.reserve={pv: 0.05, wind: 1}", 98)]
    [InlineData("goals={reserve_kw: 10, reserve: {load: 0.1}}", 70)]
    public void Reserve_follows_what_is_running(string goal, double kw) =>
        Assert.Equal(kw, Schedules.Run(Engine, "nodes.site.existing.pv=40", goal).Trace("engine")[0]);

    [Fact]
    public void A_battery_holds_only_the_reserve_that_it_has_the_energy_for()
    {
        // 25 kWh give 20 kW for an hour, so the engine holds the other 30.
        var result = Schedules.Run(
            Engine,
            "time.hours=1",
            "nodes.site.existing.battery={kwh: 100, kw: 100, initial_soc: 0.25}",
            "goals.reserve_kw=50"
        );

        Assert.Equal([70], result.Trace("engine"));
    }

    [Fact]
    public void A_lack_of_reserve_is_named_with_its_time()
    {
        var message = Assert.Throws<NoPlanException>(() => Schedules.Run(Engine, "goals.reserve_kw=[0, 0, 95, 0]")).Message;

        Assert.Contains("02:00, running generators and batteries are 15 kW short of goals.reserve_kw", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("type: boiler, input: electricity, efficiency: 1", "heat")]
    [InlineData("type: electric-chiller, cop: 1", "cooling")]
    public void Boilers_and_chillers_do_not_run_below_their_minimum(string keys, string carrier)
    {
        var result = Schedules.Run(
            Engine,
            $"technologies.plant={{{keys}, min_load: 0.5}}",
            "nodes.site.existing.plant=100",
            $"nodes.site.loads.{carrier}=[60, 40, 50, 0]",
            $"nodes.site.lost_load_per_kwh.{carrier}=9"
        );

        Assert.Equal([60, 0, 50, 0], result.Trace("plant", carrier: carrier));
    }

    [Fact]
    public void A_full_lossy_tank_is_no_dump_for_a_chp_that_cannot_vent()
    {
        // Charging and discharging at once would lose the heat of a full 100 kW. As it is, the heat load of 20 kW holds the engine to 20.
        var result = Schedules.Run(
            """
            time: {hours: 1}
            tariffs: {t: {energy: 1}}
            grid: {tariff: t}
            technologies:
              chp: {type: generator, unit_kw: 100, om_per_kwh: 0.01, region: [[10, 10], [100, 100]]}
              tank: {type: heat-storage, charge_efficiency: 0.7, discharge_efficiency: 0.7}
            nodes:
              site: {loads: {electricity: 100, heat: 20}, existing: {chp: 100, tank: {kwh: 500, kw: 500, initial_soc: 1}}}
            """
        );

        Assert.Equal([20], result.Trace("chp"));
        Assert.Equal([0], result.Trace("tank", Quantity.Charge));
    }

    [Fact]
    public void The_marginal_price_is_that_of_the_next_kwh()
    {
        // The engine has room in the first hour, is full in the second, and is off in the third. In the last it is full and there is no
        // grid.
        var result = Schedules.Run(Engine, "nodes.site.loads.electricity=[50, 100, 10, 100]", "grid.available=[1, 1, 1, 0]");

        Assert.Equal([0.1, 0.3, 0.3, double.NaN], result.Prices[("site", "electricity")].Select(price => Math.Round(price, 6)));
    }

    [Fact]
    public void A_load_on_either_carrier_has_the_price_of_the_cheaper()
    {
        var result = Schedules.Run(
            """
            time: {hours: 2}
            tariffs: {t: {energy: [0.05, 0.15]}}
            grid: {tariff: t}
            fuels: {gas: {price: 0.1}}
            technologies: {boiler: {type: boiler, fuel: gas, efficiency: 1}}
            nodes: {site: {loads: {either: 100}, existing: {boiler: 200}}}
            """
        );

        Assert.Equal([0.05, 0.1], result.Prices[("site", "either")].Select(price => Math.Round(price, 6)));
    }

    [Fact]
    public void Losses_raise_the_price_at_the_far_end()
    {
        // With r = 0.01 pu and a load p of 1 pu, the import is (1 - sqrt(1 - 4rp))/(2r), whose slope is 1/sqrt(1 - 4rp).
        var result = Schedules.Run(
            """
            time: {hours: 1, step_minutes: 30}
            tariffs: {t: {energy: 0.1}}
            grid: {node: a, tariff: t}
            nodes: {a: {}, b: {loads: {electricity: 1000}}}
            network: {kv: 10, lines: [{from: a, to: b, r_ohm: 1, x_ohm: 0}]}
            """
        );

        Assert.Equal(0.1, result.Prices[("a", "electricity")][1], 1e-6);
        Assert.Equal(0.1 / Math.Sqrt(0.96), result.Prices[("b", "electricity")][1], 3e-5);
    }

    [Fact]
    public void The_audit_finds_each_broken_rule()
    {
        // The schedule runs at 100, 0, 50 and 100 kW. Each stricter engine could not have.
        var result = Schedules.Run(Engine, "nodes.site.loads.electricity=[100, 0, 50, 100]");
        var engine = (Generator)result.Site.Technologies["engine"];
        (Generator Engine, string Finding)[] stricter =
        [
            (engine with { MinLoad = 0.6 }, "min_load"),
            (engine with { MinUpHours = 2 }, "min_up_hours"),
            (engine with { MinDownHours = 2 }, "min_down_hours"),
            (engine with { RampPerHour = 0.9 }, "ramp_per_hour"),
            (engine with { MaxHoursPerYear = 2 }, "max_hours_per_year"),
            (engine with { StartCost = 1 }, "cost.commitment"),
            (engine with { Region = new([(60, 0), (100, 0), (100, 50)]) }, "region"),
        ];

        Assert.All(stricter, each =>
            Assert.Contains(
                Audit
                    .Run(
                        result with
                        {
                            Site = result.Site with
                            {
                                Technologies = new Dictionary<string, Domain.Technology>(result.Site.Technologies)
                                {
                                    ["engine"] = each.Engine,
                                },
                            },
                        }
                    )
                    .Findings,
                finding => finding.Contains(each.Finding, StringComparison.Ordinal)
            )
        );
        Assert.Contains(
            "reserve",
            Assert.Single(Audit.Run(result with { Site = result.Site with { Goals = new() { ReserveKw = 1 } } }).Findings),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("technologies.engine.region=[[0, 0], [100, 50], [100, 0], [0, 50]]", "cross")]
    [InlineData("technologies.engine.region=[[0, 0], [200, 50]]", "unit_kw is 100")]
    [InlineData("technologies.engine.region=[100, 50]", "[kw, heat_kw]")]
    [InlineData("technologies.engine.efficiency_curve={50: 0.3, 100: 0.35}", "shares of full load")]
    [InlineData("nodes.site.existing.engine=150", "whole number")]
    [InlineData("nodes.site.existing.engine.initial_kw=50", "initially_on")]
    [InlineData("nodes.site.existing.pv={kw: 5, initially_on: true}", "remove the key")]
    [InlineData("grid.peak_so_far_kw=[1, 2]", "demand rules")]
    public void A_mistake_says_how_to_mend_it(string change, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<CaseException>(() => CaseReader.Parse("format: 1\n" + Engine, "case.yaml", Places.Root, [change])).Message,
            StringComparison.Ordinal
        );
}
