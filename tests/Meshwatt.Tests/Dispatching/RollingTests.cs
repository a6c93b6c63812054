using Meshwatt.Results;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Dispatching;

public class RollingTests
{
    private const string Peaky = """
        time: {start: 2017-01-29, hours: 96}
        tariffs: {t: {energy: 0.1, demand: [{rate: 10}]}}
        grid: {tariff: t}
        technologies: {engine: {type: generator, om_per_kwh: 0.2}}
        nodes: {site: {loads: {electricity: 100}, existing: {engine: 30}}}
        """;

    /// <summary>Only the hours from 22:00 to midnight on the first day are dear.</summary>
    private static readonly string LateStart =
        """
            format: 1
            time: {hours: 48}
            grid: {tariff: t}
            technologies:
              engine: {type: generator, unit_kw: 100, om_per_kwh: 0.1, min_load: 1, min_up_hours: 4, start_cost: 10}
              battery: {type: battery, c_rate: 1, min_soc: 0.1}
            nodes: {site: {loads: {electricity: 100}, existing: {engine: 100}}}
            tariffs:
              t:
                energy:
            """
        + " "
        + Plans.List(Enumerable.Range(0, 48).Select(hour => hour is 22 or 23 ? 0.5 : 0.05));

    [Fact]
    public void A_unit_that_starts_late_runs_on_into_the_next_day_without_a_second_start()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("case.yaml", LateStart);

        var first = CommandRun.Of("dispatch", file, "--days", "1", "--json", "--out", scratch["one"]).Json;
        var second = CommandRun.Of("dispatch", file, "--state", scratch["one"], "--json", "--out", scratch["two"]).Json;

        // 22 x 5 + 2 x 10 + 10, and then 2 x 10 + 22 x 5.
        Assert.Equal((140, 130), ((double)first["cost"]!["total"]!, (double)second["cost"]!["total"]!));
        Assert.Equal(
            (0, 2, true),
            (
                (int)second["commitment"]!["site"]!["engine"]!["starts"]!,
                (int)second["commitment"]!["site"]!["engine"]!["running_hours"]!,
                (bool)second["audit"]!["passed"]!
            )
        );
        Assert.Contains("\"units_on\": [1,1,0,0,", File.ReadAllText(scratch["two/dispatch.json"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(24, 0)]
    [InlineData(1, 3)]
    [InlineData(5, 24)]
    public void A_rolling_run_carries_the_commitment(double roll, double ahead)
    {
        var result = Schedules.Run(LateStart["format: 1".Length..], run => run with { RollHours = roll, LookAheadHours = ahead });

        Assert.Equal(270, result.Cost.Total, 1e-5);
        Assert.Equal((false, null), (result.Proof.IsOptimal, result.Proof.Bound));
    }

    [Fact]
    public void A_long_run_in_one_piece_has_a_bound()
    {
        // Each of ten days starts the engine for its last two hours, and all but the last run it for two more.
        var prices = Plans.List(Enumerable.Range(0, 24).Select(hour => hour >= 22 ? 0.5 : 0.05));
        var result = Schedules.Run(
            LateStart["format: 1".Length..],
            run => run with { First = 24, Steps = 240 },
            "time.hours=300",
            $"tariffs.t.energy={prices}",
            "nodes.site.existing.battery=0"
        );

        Assert.Equal((10 * 140) + (9 * 10), result.Cost.Total, 1e-4);
        Assert.True(result.Proof.IsOptimal);
        Assert.Equal(0.05, result.Prices[("site", "electricity")][230], 1e-6);
    }

    [Fact]
    public void Looking_ahead_stores_energy_for_the_next_day()
    {
        // 90 kWh are bought at 0.05 on the first day, in place of 0.5 on the second, and the battery ends as it began.
        string[] changes =
        [
            "nodes.site.existing={battery: {kwh: 100, initial_soc: 0.1}}",
            $"tariffs.t.energy={Plans.List(Enumerable.Range(0, 48).Select(hour => hour < 24 ? 0.05 : 0.5))}",
        ];
        double Cost(double ahead) =>
            Schedules.Run(LateStart["format: 1".Length..], run => run with { RollHours = 24, LookAheadHours = ahead }, changes).Cost.Total;

        Assert.Equal(1320, Cost(0), 1e-5);
        Assert.Equal(1320 - (90 * 0.45), Cost(24), 1e-5);
    }

    [Theory]
    [InlineData(0, 700, 30)]
    [InlineData(60, 100, 30)]
    [InlineData(90, 0, 10)]
    [InlineData(120, 0, 0)]
    public void A_day_pays_only_for_the_peak_that_it_adds(double soFar, double demand, double engineKw)
    {
        // A kW from the engine all day costs 2.40 more than the grid's energy, and less than a kW of new peak.
        var result = Schedules.Run(Peaky, "time.hours=24", FormattableString.Invariant($"grid.peak_so_far_kw={soFar}"));

        Assert.Equal(demand, result.Cost[CostCategory.Demand], 1e-5);
        Assert.Equal(engineKw, result.Trace("engine")[0]);
    }

    [Fact]
    public void Peaks_last_to_the_end_of_their_month()
    {
        // The first day peaks at 120 - 30 kW, so the next two need only 10 kW of the engine. February starts afresh, at 70.
        var loads = Plans.List(Enumerable.Range(0, 96).Select(hour => hour == 5 ? 120.0 : 100));
        var result = Schedules.Run(Peaky, run => run with { RollHours = 24 }, $"nodes.site.loads.electricity={loads}");

        Assert.Equal(10 * (90 + 70), result.Cost[CostCategory.Demand], 1e-5);
        Assert.Equal((10, 10, 30), (result.Trace("engine")[30], result.Trace("engine")[60], result.Trace("engine")[80]));
    }

    [Fact]
    public void A_ratchet_reaches_across_saved_states()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("case.yaml", "format: 1\n" + Peaky);
        string[] options =
        [
            "--json",
            "--gap",
            "0",
            "--set",
            "tariffs.t.demand.0.ratchet={share: 0.8, previous_months: 2}",
            "--set",
            "grid.peak_so_far_kw=200",
        ];

        var january = CommandRun.Of(["dispatch", file, "--days", "3", "--out", scratch.Folder, .. options]).Json;
        var february = CommandRun.Of(["dispatch", file, "--state", scratch.Folder, .. options]).Json;

        Assert.Equal(
            (0, 1600, 0),
            ((double)january["cost"]!["demand"]!, (double)february["cost"]!["demand"]!, (double)february["cost"]!["om"]!)
        );
    }

    [Fact]
    public void Fuel_on_site_is_not_refilled_at_midnight()
    {
        // The grid is out from 20:00 to 04:00. Of the 240 kWh that the engine could give, the fuel makes 150.
        var result = Schedules.Run(
            Peaky,
            run => run with { RollHours = 24 },
            "time.hours=48",
            "tariffs.t={energy: 0.1}",
            "fuels.oil={price: 0.1, on_site_kwh: 300}",
            "technologies.engine={type: generator, fuel: oil, efficiency: 0.5}",
            "nodes.site.lost_load_per_kwh.electricity=5",
            $"grid.available={Plans.List(Enumerable.Range(0, 48).Select(hour => hour is >= 20 and < 28 ? 0.0 : 1))}"
        );

        Assert.Equal(800 - 150, result.Energy.UnservedKwh, 1e-4);
    }

    [Fact]
    public void Days_follow_the_clock_change()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("case.yaml", "format: 1\n" + Peaky);

        var run = CommandRun
            .Of(
                "dispatch",
                file,
                "--json",
                "--start",
                "2017-11-05",
                "--days",
                "1",
                "--set",
                "time={start: 2017-11-04, hours: 72, zone: America/New_York}",
                "--set",
                "tariffs.t={energy: 0.1}"
            )
            .Json;

        Assert.Equal(("2017-11-06 00:00-05:00", 2500), ((string)run["end"]!, (double)run["energy"]!["import_kwh"]!));
    }

    [Fact]
    public void A_planned_design_is_run_without_its_capital_and_upkeep()
    {
        using var scratch = new Scratch();
        var file = scratch.Write(
            "case.yaml",
            """
            format: 1
            time: {hours: 24}
            tariffs: {t: {energy: 0.3}}
            grid: {tariff: t}
            technologies: {engine: {type: generator, unit_kw: 100, cost_per_kw: 100, om_per_kw_year: 5, om_per_kwh: 0.1, start_cost: 3}}
            nodes: {site: {loads: {electricity: 200}, candidates: [engine]}}
            """
        );
        CommandRun.Of("plan", file, "--out", scratch["plan"]);

        Assert.Equal(24 * 60, (double)CommandRun.Of("dispatch", file, "--json").Json["cost"]!["total"]!);
        Assert.Equal((24 * 20) + 6, (double)CommandRun.Of("dispatch", file, "--json", "--design", scratch["plan"]).Json["cost"]!["total"]!);
    }

    [Theory]
    [InlineData("""{"format": 1, "time": "2017-01-05 00:00"}""", "time.start")]
    [InlineData("""{"format": 1, "time": "02/01/2017 00:00",}""", "write it as")]
    [InlineData("""{"format": 1}""", "not a saved state")]
    [InlineData("""{"format": 1, "time": "2017-01-02 00:00", "stored": {}}""", "no key of a saved state")]
    [InlineData("""{"format": 1, "time": "2017-01-02 00:00", "stored_kwh": {"site.engine": 1}}""", "no store")]
    [InlineData("""{"format": 1, "time": "2017-01-02 00:00", "units": {"site.engine": {"on": 2}}}""", "from 0 to 1")]
    [InlineData("""{"format": 1, "time": "2017-01-02 00:00", "units": {"site.engine.unit1": {"on": 1}}}""", "no units")]
    [InlineData("""{"format": 1, "time": "2017-01-02 00:00", "units": {"site.engine": null}}""", "empty")]
    [InlineData(
        """{"format": 1, "time": "2017-01-02 00:00", "peaks": [{"meter": "grid", "rule": 0, "date": "2017-01-01", "kw": 5}]}""",
        "demand rule"
    )]
    public void A_state_that_does_not_fit_is_refused(string state, string words)
    {
        using var scratch = new Scratch();

        var run = CommandRun.Of("dispatch", scratch.Write("case.yaml", LateStart), "--state", scratch.Write("state.json", state));

        Assert.Equal(2, run.Exit);
        Assert.Contains(words, run.Error, StringComparison.Ordinal);
    }
}
