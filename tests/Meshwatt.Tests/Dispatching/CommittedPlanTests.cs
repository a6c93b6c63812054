using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Dispatching;

public class CommittedPlanTests
{
    /// <summary>Ten days, each with 100 kW from 08:00 to 20:00 and 20 kW otherwise.</summary>
    private const string Days = """
        format: 1
        time: {hours: 240}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: 0.3}}
        grid: {tariff: t}
        technologies:
          engine: {type: generator, unit_kw: 100, cost_per_kw: 200, om_per_kwh: 0.1, min_load: 0.5, start_cost: 4}
          battery: {type: battery, c_rate: 1, cost_per_kwh: 20000}
        nodes:
          site:
            loads: {electricity: [20, 20, 20, 20, 20, 20, 20, 20, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 20, 20, 20, 20]}
            candidates: [engine]
        """;

    /// <summary>One unit, which runs by day and cannot by night.</summary>
    private const double Best = 1000 + (365 * (120 + 4 + 72));

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Whole)]
    [InlineData(SolveMethod.Decomposed)]
    public void Every_method_finds_the_committed_optimum(SolveMethod method)
    {
        var result = Plans.Run(Days, method);

        Assert.Equal(Best, result.Cost.Total, 1e-3);
        Assert.True(result.Proof.IsOptimal);
    }

    [Fact]
    public void A_long_plan_proves_the_committed_cost()
    {
        // A fraction of the unit could serve the night too, which no whole one can. The cuts rule that out.
        var result = Plans.Run(Days, new PlanOptions { Threads = 1 }, "time.hours=1080", "technologies.engine.ramp_per_hour=1");

        Assert.Equal(Best, result.Cost.Total, 1e-2);
        Assert.InRange(result.Proof.Bound!.Value, 0.995 * Best, Best + 1e-2);
        Assert.True(result.Proof.IsOptimal);
    }

    [Fact]
    public void Whole_units_may_need_equipment_that_fractions_do_not()
    {
        // Without a grid, the engine can serve the night only through a battery: an hour at 50 kW leaves 30 kWh.
        var yaml = Days.Replace("grid: {tariff: t}", "", StringComparison.Ordinal)
            .Replace("tariffs: {t: {energy: 0.3}}", "", StringComparison.Ordinal);
        var result = Plans.Run(
            yaml,
            new PlanOptions
            {
                Gap = 0.05,
                Threads = 1,
                Method = SolveMethod.Decomposed,
            },
            "time.hours=48",
            "nodes.site.candidates=[engine, battery]"
        );

        Assert.InRange(result.Size("site", "battery").Kwh!.Value, 30 - 1e-4, 45);
        Assert.Equal(0, result.Energy.UnservedKwh);
    }

    [Theory]
    [InlineData("{engine: {max_kw: 500}}", 4)]
    [InlineData("[engine]", 0)]
    public void Without_a_unit_size_all_of_it_is_one_unit(string candidates, int startCost)
    {
        // 100 kW serve the day alone, for 72 at night. 40 kW could serve the night too, but leave 60 kW by day to the grid.
        var result = Plans.Run(
            Days,
            SolveMethod.Auto,
            "time.hours=24",
            $"technologies.engine={{type: generator, cost_per_kw: 200, om_per_kwh: 0.1, min_load: 0.5, start_cost: {startCost}}}",
            $"nodes.site.candidates={candidates}"
        );

        Assert.Equal(Best - (365 * (4 - startCost)), result.Cost.Total, 1e-2);
    }

    [Fact]
    public void Running_hours_are_limited_over_the_year_that_the_horizon_stands_for()
    {
        // 1,825 hours are five a day for each unit, and a second unit costs less than it saves in five more. A third has only two hours to
        // fill.
        var result = Plans.Run(
            Days,
            SolveMethod.Auto,
            "time.hours=24",
            "technologies.engine.max_hours_per_year=1825",
            "technologies.engine.cost_per_kw=4000"
        );

        Assert.Equal(2, result.Size("site", "engine").Units!.Value, 1e-6);
        Assert.Equal(40_000 + (365 * (100 + 60 + 4 + 72)), result.Cost.Total, 1e-2);
    }

    [Fact]
    public void The_largest_unit_is_backed_by_another()
    {
        // Either unit can replace the other only if both run, at their least of 50 kW each, which the night's load cannot take.
        var result = Plans.Run(Days, SolveMethod.Auto, "time.hours=24", "goals.reserve.largest_unit=true");

        Assert.Equal(Best + 1000 + (365 * 4), result.Cost.Total, 1e-2);
    }

    [Fact]
    public void A_carbon_cap_holds_with_whole_units()
    {
        // The engine emits 1 kg per kWh and the grid none, so the cap allows 600 kWh a day.
        var result = Plans.Run(
            Days,
            new PlanOptions { Gap = 0.02, Threads = 1 },
            "time.hours=1080",
            "fuels.gas={price: 0.05, co2_kg_per_kwh: 0.5}",
            "technologies.engine={type: generator, unit_kw: 100, cost_per_kw: 200, fuel: gas, efficiency: 0.5, min_load: 0.5, start_cost: 4}",
            "goals.max_co2_kg=219000"
        );

        Assert.InRange(result.Cost.Total / (1000 + (365 * (60 + (840 * 0.3)))), 1, 1.03);
        Assert.InRange(result.Co2Kg, 0, 219_000.01);
    }

    [Fact]
    public void Picked_days_are_committed_and_then_run_through_the_horizon()
    {
        var result = Plans.Run(
            Days,
            new PlanOptions
            {
                Gap = 0.01,
                Threads = 1,
                SampleOnly = true,
            },
            "time.days=typical"
        );

        Assert.Equal(Best, result.Year!.Cost, 1.0);
    }

    [Fact]
    public void On_the_feeder_either_carrier_costs_no_more_than_each_alone()
    {
        double Cost(params string[] changes)
        {
            var json = CommandRun
                .Of([
                    "dispatch",
                    Path.Combine(Places.Root, "examples", "chp-feeder", "chp-feeder.yaml"),
                    "--json",
                    "--gap",
                    "0.1%",
                    "--start",
                    "2017-03-15T06:00",
                    "--hours",
                    "5",
                    .. changes.SelectMany(change => new[] { "--set", change }),
                ])
                .Json;
            Assert.Equal(
                ("optimal", true, true, 0),
                ((string)json["status"]!, (bool)json["ac"]!["passed"]!, (bool)json["audit"]!["passed"]!, json["warnings"]!.AsArray().Count)
            );
            return (double)json["cost"]!["total"]!;
        }

        // Each cost is within the gap of its least.
        var either = 0.999 * Cost();

        Assert.True(either <= Cost("nodes.24.loads.either.scale=0", "nodes.24.loads.heat.scale=1"));
        Assert.True(either <= Cost("nodes.24.loads.either.scale=0", "nodes.24.loads.electricity.sum.0.scale=1"));
    }
}
