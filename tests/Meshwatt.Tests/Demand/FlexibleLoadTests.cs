using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Demand;

public class FlexibleLoadTests
{
    private const string Shifting =
        "time: {hours: 96}\n"
        + Runs.DearAfternoon
        + "nodes: {a: {loads: {electricity: 100}, power_factor: 0.9, flexibility: {shift: {share: 0.2}}}}";

    private const string Controlled =
        "time: {hours: 96}\ntariffs: {t: {energy: 0.1}}\ngrid: {tariff: t}\n"
        + "nodes: {a: {loads: {electricity: 100}, flexibility: {direct_control: {share: 0.1, payment_per_kwh: [0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0.2,0.9,0.4,0,0,0,0,0]}}}}";

    // A day costs 480 as it is, and each kWh that moves from the afternoon to the morning saves 0.2.
    [Theory]
    [InlineData("time.step_minutes=60", 480 - (240 * 0.2))]
    [InlineData("time.step_minutes=15", 480 - (240 * 0.2))]
    [InlineData("nodes.a.flexibility.shift.max_added_kw=5", 480 - (60 * 0.2))]
    [InlineData("nodes.a.flexibility.shift.cost_per_kwh=0.05", 480 - (240 * 0.15))]
    [InlineData("nodes.a.flexibility.shift.cost_per_kwh=0.25", 480)]
    [InlineData("nodes.a.critical=0.95", 480 - (60 * 0.2))]
    public void Load_moves_as_far_as_its_limits_and_its_cost_allow(string change, double daily)
    {
        Assert.Equal(4 * daily, Runs.Horizon(Shifting, SolveMethod.Whole, change).Cost.Total, 1e-3);
        Assert.Equal(4 * daily, Runs.Horizon(Shifting, SolveMethod.Decomposed, change).Cost.Total, 1e-3);
    }

    [Fact]
    public void Load_does_not_move_to_another_day()
    {
        var prices = Plans.List(Enumerable.Range(0, 48).Select(hour => hour < 24 ? 0.3 : 0.1));
        Assert.Equal(2400 * 0.4, Runs.Horizon(Shifting, SolveMethod.Whole, "time.hours=48", $"tariffs.t.energy={prices}").Cost.Total, 1e-3);
    }

    // A day costs 240. Dropping 10 kW saves 1 and earns 2, 9 or 4 in the three hours that are paid for.
    [Theory]
    [InlineData("max_hours_per_day=24", 4 * 18)]
    [InlineData("max_hours_per_day=2", 4 * 15)]
    [InlineData("max_hours_per_day=1.5", 4 * 10)]
    [InlineData("max_hours_per_year=6", (4 * 10) + (2 * 5))]
    public void Direct_control_takes_the_best_paid_hours(string limit, double saved)
    {
        Assert.Equal(
            960 - saved,
            Runs.Horizon(Controlled, SolveMethod.Whole, $"nodes.a.flexibility.direct_control.{limit}").Cost.Total,
            1e-3
        );
        Assert.Equal(
            960 - saved,
            Runs.Horizon(Controlled, SolveMethod.Decomposed, $"nodes.a.flexibility.direct_control.{limit}").Cost.Total,
            1e-3
        );
    }

    [Fact]
    public void The_critical_share_is_what_the_flexible_ones_leave()
    {
        var node = Runs.Read(Shifting, "nodes.a.flexibility.direct_control.share=0.1").Nodes["a"];
        Assert.Equal(0.7, node.CriticalShare(Carrier.Electricity)[0], 1e-12);
    }

    [Fact]
    public void Lost_load_is_not_paid_for_as_well()
    {
        // Without the grid, 10 kW are dropped for pay in three hours a day, and all else is lost at 2.
        var result = Runs.Horizon(
            Controlled,
            SolveMethod.Whole,
            "grid.available=0",
            "nodes.a.lost_load_per_kwh.electricity=2",
            "time.hours=24"
        );
        Assert.Equal((2 * 2370) - 15, result.Cost.Total, 1e-3);
    }

    [Fact]
    public void A_sample_keeps_paid_days_apart_from_others()
    {
        // One hour of one day in four weeks is paid for: 10 kWh at 0.5, and 1 saved.
        var payments = Plans.List(Enumerable.Range(0, 672).Select(hour => hour == (24 * 10) + 17 ? 0.5 : 0));
        var result = Plans.Run(
            "format: 1\n" + Controlled,
            SolveMethod.Auto,
            "time.hours=672",
            "time.days=typical",
            $"nodes.a.flexibility.direct_control.payment_per_kwh={payments}"
        );
        Assert.Equal((6720 - 6) * 8760.0 / 672, result.Sample!.Cost, 0.01);
        Assert.Equal(result.Sample.Cost, result.Cost.Total, 0.01);
    }

    [Fact]
    public void Flexible_load_is_billed_at_its_nodes_meter() =>
        Assert.Equal(4 * 432, Runs.Horizon(Shifting, SolveMethod.Whole, "grid={}", "nodes.a.tariff=t").Cost.Total, 1e-3);

    [Theory]
    [MemberData(nameof(Plans.Methods), MemberType = typeof(Plans))]
    public void A_load_that_takes_either_takes_the_cheaper(SolveMethod method)
    {
        // Electricity at 0.1 all morning; then 60 kW of heat at 0.2, and the rest at 0.3.
        var result = Runs.Horizon(
            "time: {hours: 24}\n" + Runs.DearAfternoon + Runs.Plant + "nodes: {a: {loads: {either: 100}, existing: {boiler: 60}}}",
            method,
            "fuels.gas.price=0.2"
        );
        Assert.Equal(12 * (10 + 12 + 12), result.Cost.Total, 1e-3);
    }

    [Fact]
    public void The_audit_finds_load_that_vanishes_or_is_dropped_unpaid()
    {
        Assert.Contains(
            "the kWh moved out of 2017-01-01",
            Runs.Horizon(Shifting).Tampered(DemandTraces.Shift, Quantity.Injection, Carrier.Electricity, kw => kw[0] += 1),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "the share that is paid for",
            Runs.Horizon(Controlled).Tampered(DemandTraces.DirectControl, Quantity.Injection, Carrier.Electricity, kw => kw[0] = 1),
            StringComparison.Ordinal
        );
    }
}
