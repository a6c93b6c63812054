using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Demand;

public class VehicleTests
{
    /// <summary>Ten cars that need 200 kWh in all between 18:00 and 07:00.</summary>
    private const string Overnight =
        "time: {hours: 96}\n"
        + Runs.DearAfternoon
        + "nodes: {a: {vehicles: {cars: {count: 10, arrive: 18, leave: 7, need_kwh: 20, charger_kw: 7}}}}";

    [Theory]
    [InlineData("charging=at-once", 200 * 0.3)]
    [InlineData("charging=smart", 200 * 0.1)]
    [InlineData("efficiency=0.8", 250 * 0.1)]
    [InlineData("max_kw=20", (140 * 0.1) + (60 * 0.3))]
    [InlineData("leave=1.5", (105 * 0.1) + (95 * 0.3))]
    public void A_night_costs_what_the_chargers_can_take_after_midnight(string change, double nightly)
    {
        Assert.Equal(4 * nightly, Runs.Horizon(Overnight, SolveMethod.Whole, $"nodes.a.vehicles.cars.{change}").Cost.Total, 1e-3);
        Assert.Equal(
            4 * nightly,
            Runs.Horizon(Overnight, SolveMethod.Decomposed, $"nodes.a.vehicles.cars.{change}", "time.step_minutes=30").Cost.Total,
            1e-3
        );
    }

    [Theory]
    [MemberData(nameof(Plans.Methods), MemberType = typeof(Plans))]
    public void Vehicles_lend_their_spare_energy_to_the_evening(SolveMethod method)
    {
        // 50 kWh leave the batteries and 45 arrive, at 0.3 less 0.02 of wear. After midnight 250 kWh go back in.
        string[] changes =
        [
            "nodes.a.loads.electricity=100",
            .. ((string[])["feed_back_kw=7", "spare_kwh=5", "efficiency=0.9", "feed_back_cost_per_kwh=0.02"]).Select(key =>
                $"nodes.a.vehicles.cars.{key}"
            ),
        ];
        Assert.Equal(4 * (480 - (45 * 0.28) + (250 / 0.9 * 0.1)), Runs.Horizon(Overnight, method, changes).Cost.Total, 1e-3);
    }

    [Theory]
    [InlineData("all")]
    [InlineData("typical")]
    [InlineData("{medoids_per_month: 1}")]
    public void Weekday_vehicles_come_twenty_times_in_four_weeks(string days)
    {
        var result = Plans.Run(
            "format: 1\n" + Overnight,
            SolveMethod.Auto,
            "time.hours=672",
            $"time.days={days}",
            "nodes.a.vehicles.cars.days=weekdays"
        );
        Assert.Equal(20 * 200 * 0.1 * 8760 / 672, result.Cost.Total, 0.01);
        Assert.Equal(result.Cost.Total, days == "all" ? result.Bound!.Value : result.Sample!.Cost, 0.05);
    }

    [Theory]
    [InlineData("2017-03-11", 47)]
    [InlineData("2017-11-04", 49)]
    public void A_change_of_clocks_leaves_the_need_as_it_is(string start, int hours) =>
        Assert.Equal(
            400,
            Runs.Horizon(
                Overnight,
                SolveMethod.Whole,
                $"time.start={start}",
                $"time.hours={hours}",
                "time.zone=America/Chicago"
            ).Energy.ImportKwh,
            1e-3
        );

    [Fact]
    public void A_stay_that_the_horizon_cuts_needs_its_share() =>
        Assert.Equal(200.0 * (7 + 2) / 13, Runs.Horizon(Overnight, SolveMethod.Whole, "time.hours=20").Energy.ImportKwh, 1e-3);

    [Fact]
    public void What_the_vehicles_cannot_get_is_lost_load_or_is_explained()
    {
        // 10 kW for 13 hours leave them 70 kWh short.
        Assert.Equal(
            4 * 70,
            Runs.Horizon(
                Overnight,
                SolveMethod.Whole,
                "grid.import_limit_kw=10",
                "nodes.a.lost_load_per_kwh.electricity=5"
            ).Energy.UnservedKwh,
            1e-3
        );
        var refusal = Assert.Throws<NoPlanException>(() =>
            Plans.Run("format: 1\n" + Overnight, SolveMethod.Whole, "grid.import_limit_kw=10", "time.hours=24")
        );
        Assert.Contains("a is 70 kW short of electricity at 2017-01-01 06:00", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("need_kwh=100", "can gain only 91 kWh")]
    [InlineData("arrive=1800", "hours of the day")]
    [InlineData("leave=18", "away for at least one step")]
    public void A_fleet_that_cannot_be_is_refused(string change, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<CaseException>(() => Runs.Read(Overnight, $"nodes.a.vehicles.cars.{change}")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_audit_finds_charging_while_the_vehicles_are_away()
    {
        var findings = Runs.Horizon(Overnight)
            .Tampered(DemandTraces.Fleet("cars"), Quantity.Injection, Carrier.Electricity, kw =>
            {
                kw[12] = kw[..7].Sum();
                Array.Clear(kw, 0, 7);
            });
        Assert.Contains("above its chargers", findings, StringComparison.Ordinal);
        Assert.Contains("lacks in its stay from 2017-01-04 18:00", findings, StringComparison.Ordinal);
    }
}
