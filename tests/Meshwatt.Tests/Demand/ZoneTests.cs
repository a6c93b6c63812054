using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Demand;

public class ZoneTests
{
    private const string Building =
        "time: {hours: 96}\n" + Runs.DearAfternoon + Runs.Plant + "nodes:\n  a:\n    existing: {chiller: 500, boiler: 500}\n    zones:\n";

    /// <summary>It gains 360 kWh in each half of the day, and its band holds 200.</summary>
    private const string Sealed = Building + "      z: {kwh_per_c: 100, gains_kw: 30, min_c: 22, max_c: 24}";

    private const string Cold = Building + "      z: {kwh_per_c: 10, min_c: 21, max_c: 24, initial_c: 18}";

    // Cooling costs 0.025 in the morning and 0.075 after, so a day on setback costs 36, and each kWh of pre-cooling saves 0.05.
    [Theory]
    [InlineData("hvac.control=setback", 0)]
    [InlineData("hvac.control=two-layer", 200)]
    [InlineData("hvac.control=joint", 200)]
    [InlineData("time.step_minutes=20", 200)]
    [InlineData("nodes.a.zones.z.max_change_c_per_hour=0.1", 120)]
    [InlineData("nodes.a.zones.z.max_cooling_kw=35", 60)]
    public void A_zone_is_cooled_ahead_as_far_as_it_can_be(string change, double kwh)
    {
        Assert.Equal(4 * (36 - (0.05 * kwh)), Runs.Horizon(Sealed, SolveMethod.Whole, change).Cost.Total, 1e-3);
        Assert.Equal(4 * (36 - (0.05 * kwh)), Runs.Horizon(Sealed, SolveMethod.Decomposed, change).Cost.Total, 1e-3);
    }

    [Fact]
    public void The_first_layer_keeps_within_the_chiller() =>
        Assert.Equal(
            4 * (36 - (0.05 * 60)),
            Runs.Horizon(Sealed, SolveMethod.Whole, "hvac.control=two-layer", "nodes.a.existing.chiller=35").Cost.Total,
            1e-3
        );

    [Theory]
    [InlineData("joint")]
    [InlineData("two-layer")]
    [InlineData("setback")]
    public void Heat_flows_to_a_neighbour(string control)
    {
        // The store floats halfway between 20 and 0 °C, so the office loses 2·20 + 1·10 kW.
        var zones =
            "      z: {kw_per_c: 2, kwh_per_c: 30, outdoor_c: 0, min_c: 20}\n      store: {kw_per_c: 1, kwh_per_c: 30, outdoor_c: 0, neighbours: {z: 1}}";
        var result = Runs.Horizon(Building + zones, SolveMethod.Decomposed, $"hvac.control={control}");
        Assert.Equal(96 * 50, result.Energy.FuelKwh, 0.01);
        Assert.All(result.Temperatures("store"), celsius => Assert.Equal(10, celsius, 1e-3));
    }

    [Fact]
    public void Setback_floats_while_vacant_and_starts_in_time()
    {
        // From 18:00 it warms by 0.5 °C an hour to 27, and must lose a degree an hour to be at 24 when the step from 08:00 ends.
        var zone =
            "      z: {kwh_per_c: 60, gains_kw: 30, occupied: {hours: [8, 18]}, min_c: 21, max_c: 24, vacant_max_c: 27, max_change_c_per_hour: 1, control: setback}";
        double[] day = [27, 27, 27, 27, 27, 27, 26, 25, .. Enumerable.Repeat(24.0, 10), 24.5, 25, 25.5, 26, 26.5, 27];
        Assert.Equal(day, Runs.Horizon(Building + zone).Temperatures()[..24], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void Setback_starts_earlier_beside_a_cold_neighbour()
    {
        // At 20 °C it loses 2·20 kW outdoors and about 19 through the store, so its 70 kW warm it by only half a degree an hour.
        var zones =
            "      z: {kw_per_c: 2, kwh_per_c: 25, outdoor_c: 0, occupied: {hours: [8, 18]}, min_c: 20, vacant_min_c: 16, max_heat_kw: 70}\n"
            + "      store: {kw_per_c: 20, kwh_per_c: 5, outdoor_c: 0, neighbours: {z: 1}}";
        var celsius = Runs.Horizon(Building + zones, SolveMethod.Whole, "hvac.control=setback").Temperatures();
        Assert.InRange(celsius[8], 20 - 1e-6, 20.5);
        Assert.Equal(16, celsius.Min(), 1e-6);
    }

    [Theory]
    [InlineData("nodes.a.existing.boiler=10", "joint")]
    [InlineData("nodes.a.existing.boiler=10", "two-layer")]
    [InlineData("nodes.a.existing.boiler=10", "setback")]
    [InlineData("nodes.a.zones.z.max_heat_kw=10", "joint")]
    [InlineData("nodes.a.zones.z.max_change_c_per_hour=1", "setback")]
    public void A_zone_that_starts_too_cold_heats_at_full_power_and_reports_the_shortfall(string limit, string control)
    {
        var result = Runs.Horizon(Cold, SolveMethod.Whole, limit, $"hvac.control={control}", "nodes.a.lost_load_per_kwh.heat=9");
        Assert.Equal([19, 20, 21], result.Temperatures()[..3], (a, b) => Math.Abs(a - b) < 1e-4);
        var zone = result.Demand!.Zones[0];
        Assert.Equal((3, 2), (Math.Round(zone.ShortfallCHours, 3), zone.HoursOutside));
    }

    [Theory]
    [InlineData(22.0, 0.99890)]
    [InlineData(30.0, 0.91148)]
    [InlineData(23.2, 0.99513)]
    public void Lost_work_follows_the_published_curve(double celsius, double performance)
    {
        // The figures are the cubic's own. Half-degree chords lie within 0.00012 of it.
        var zone = FormattableString.Invariant($"      z: {{kwh_per_c: 10, min_c: {celsius}, max_c: {celsius}, wages_per_hour: 1000}}");
        Assert.Equal(1 - performance, Runs.Horizon(Building + zone).Cost[CostCategory.Comfort] / 96_000, 1.3e-4);
    }

    [Theory]
    [MemberData(nameof(Plans.Methods), MemberType = typeof(Plans))]
    public void A_regression_that_restates_the_physics_costs_the_same(SolveMethod method)
    {
        var physical = Runs.Horizon(Sealed, method, "nodes.a.zones.z.kw_per_c=2", "nodes.a.zones.z.outdoor_c=30");
        var fitted = Runs.Horizon(
            Building
                + "      z: {regression: {constant_kw: 30, per_outdoor_c: 2, per_own_c: [-102, 100, 0, 0]}, outdoor_c: 30, min_c: 22, max_c: 24}",
            method
        );
        Assert.Equal(physical.Cost!.Total, fitted.Cost!.Total, 1e-3);
    }

    [Fact]
    public void Three_lags_reach_across_blocks()
    {
        var zone = "      z: {regression: {constant_kw: 90, per_own_c: [-100, 60, 25, 13]}, min_c: 22, max_c: 24, wages_per_hour: 50}";
        Assert.Equal(Runs.Horizon(Building + zone).Cost.Total, Runs.Horizon(Building + zone, SolveMethod.Decomposed).Cost.Total, 1e-3);
    }

    [Fact]
    public void A_zone_is_no_dump_for_electricity_that_pays()
    {
        var result = Runs.Horizon(
            Building + "      z: {kwh_per_c: 10, gains_kw: 40, min_c: 22, max_c: 22}",
            SolveMethod.Whole,
            "tariffs.t.energy=-1",
            "time.hours=4"
        );
        Assert.Equal(-40, result.Cost.Total, 1e-3);
    }

    [Theory]
    [InlineData("joint")]
    [InlineData("two-layer")]
    [InlineData("setback")]
    public void A_zone_without_cooling_is_explained(string control)
    {
        var refusal = Assert.Throws<NoPlanException>(() =>
            Plans.Run("format: 1\n" + Sealed, SolveMethod.Auto, "nodes.a.existing={}", "time.hours=24", $"hvac.control={control}")
        );
        Assert.Contains("short of cooling", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("kw_per_c=2", "needs the outdoor temperature")]
    [InlineData("min_c=25", "min_c cannot be above max_c")]
    [InlineData("max_c=297", "kelvin")]
    [InlineData("kwh_per_c=0", "needs kw_per_c or kwh_per_c")]
    [InlineData("neighbours.hall=1", "'hall' is not another zone")]
    [InlineData("vacant_max_c=28", "never vacant without occupied")]
    [InlineData("regression={per_own_c: [5]}", "a warmer zone needs more cooling")]
    [InlineData("regression={per_own_c: [-5], step_minutes: 15}", "fit it again")]
    public void A_zone_that_cannot_be_is_refused(string change, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<CaseException>(() => Runs.Read(Sealed, $"nodes.a.zones.z.{change}")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_weather_gives_the_outdoor_temperature()
    {
        var result = Runs.Horizon("weather: {latitude: 50}\n" + Building + "      z: {kw_per_c: 2, min_c: 30, max_c: 30}");
        Assert.Equal(Enumerable.Range(0, 96).Sum(step => 2 * (30 - result.Site.Weather!.OutdoorC[step])), result.Energy.FuelKwh, 1e-3);
    }

    [Fact]
    public void The_audit_finds_a_temperature_that_the_cooling_does_not_give()
    {
        var findings = Runs.Horizon(Sealed).Tampered(DemandTraces.Zone("z"), DemandTraces.Temperature, "", celsius => celsius[5] = 25);
        Assert.Contains("its temperatures take", findings, StringComparison.Ordinal);
        Assert.Contains("above its band", findings, StringComparison.Ordinal);
    }
}
