using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Tests.Economics;

/// <summary>January and March have 744 hours, and February 672.</summary>
public class NetMeteringTests
{
    private const string Quarter = "start: 2017-01-01, hours: 2160";

    [Fact]
    public void Credits_cancel_all_but_the_non_bypassable_charge_and_the_surplus_is_paid()
    {
        var bill = Bills
            .Site("energy: 0.2, net_metering: {non_bypassable: 0.02, surplus_rate: 0.03}", "hours: 24")
            .Bill(time => time.Hour is >= 10 and < 16 ? -90 : 10, Schedule.Year);

        Assert.Equal(365 * 180 * 0.02, bill.Energy, 1e-6);
        Assert.Equal(365 * -360 * 0.03, bill.Export, 1e-6);
    }

    [Fact]
    public void Credit_that_is_lost_does_not_offset_other_charges_and_needs_no_surplus_of_kwh()
    {
        // 18 kWh at 0.10 against 6 kWh at 0.50.
        var bill = Bills.Of(
            "energy: [{rate: 0.5, hours: [12, 18]}, {rate: 0.1}], fixed_per_month: 7, net_metering: {surplus_rate: 1}",
            "hours: 24",
            time => time.Hour is >= 12 and < 18 ? -1 : 1
        );

        Assert.Equal((7, 1.2), (Math.Round(bill.Total, 9), Math.Round(bill.Sum(LineKind.TrueUp), 9)));
    }

    [Fact]
    public void Tiers_fill_with_net_kwh_and_a_net_export_is_credited_at_the_first() =>
        Assert.Equal(
            [50 + 244, -67.2, 50 + 244],
            Bills
                .Of("energy: [{tiers: [{up_to: 500, rate: 0.1}, {rate: 1}]}], net_metering: {}", Quarter, time => time.Month == 2 ? -1
                    : time.Hour < 12 ? 3
                    : -1)
                .Monthly()
        );

    [Fact]
    public void A_month_in_credit_pays_its_minimum_and_keeps_the_credit() =>
        Assert.Equal(
            [74.4, 10 - 67.2, 74.4],
            Bills.Of("energy: 0.1, minimum_per_month: 10, net_metering: {}", Quarter, time => time.Month == 2 ? -1 : 1).Monthly(),
            (a, b) => Math.Abs(a - b) < 1e-9
        );

    [Theory]
    [InlineData("", 74.4 - 67.2 + 74.4)]
    [InlineData("true_up_month: 1", 74.4 + 7.2)]
    [InlineData("true_up_month: 2", 7.2 + 74.4)]
    [InlineData("carry: kwh", 74.4 + 0 + 7.2)]
    [InlineData("carry: kwh, true_up_month: 2, surplus_rate: 0.01", 74.4 - 6.72 + 74.4)]
    public void What_is_carried_ends_at_the_true_up(string keys, double expected) =>
        Assert.Equal(expected, Bills.Of($"energy: 0.1, net_metering: {{{keys}}}", Quarter, time => time.Month == 2 ? -1 : 1).Total, 1e-9);

    [Fact]
    public void Money_is_carried_to_later_months_only()
    {
        static double Net(NodaTime.LocalDateTime time) => time.Month == 1 && time.Hour < 12 ? -8 : 1;

        // January buys 372 kWh and earns 148.80, of which 7.20 is left after March.
        Assert.Equal([37.2, 0, -3.6], Bills.Of("energy: 0.1, export: 0.05, carry_forward: {payout_share: 0.5}", Quarter, Net).Monthly());
        Assert.Equal([37.2, 0, 0], Bills.Of("energy: 0.1, export: 0.05, carry_forward: {true_up_month: 12}", Quarter, Net).Monthly());
    }

    [Fact]
    public void A_planned_year_carries_decembers_credit_into_january()
    {
        var site = Bills.Site("energy: 0.1, net_metering: {carry: kwh, true_up_month: 6}");
        static double Net(NodaTime.LocalDateTime time) =>
            time.Month switch
            {
                12 => -1,
                1 => 1,
                _ => 0,
            };

        Assert.Equal((74.4, 0), (Math.Round(site.Bill(Net, Schedule.Horizon).Total, 9), site.Bill(Net, Schedule.Year).Total));
    }

    [Fact]
    public void Each_year_of_a_long_horizon_is_settled_by_itself() =>
        Assert.Equal(
            876,
            Bills.Of("energy: 0.1, net_metering: {}", "start: 2017-01-01, hours: 17520", time => time.Year == 2017 ? -1 : 1).Total,
            1e-6
        );

    [Theory]
    [InlineData(8736)]
    [InlineData(17520)]
    public void The_last_days_of_a_year_that_starts_inside_a_month_share_its_credit(int hours) =>
        Assert.Equal(
            0,
            Bills.Of("energy: 0.1, net_metering: {}", $"start: 2017-01-15, hours: {hours}", time => time.Month == 1 ? 1 : -1).Total,
            1e-6
        );

    [Fact]
    public void A_surplus_is_not_paid_before_its_true_up()
    {
        // January's 744 kWh are paid in January. Those of February and March wait for the next.
        var bill = Bills.Of("energy: 0.1, net_metering: {surplus_rate: 0.05, true_up_month: 1}", Quarter, _ => -1);

        Assert.Equal(-37.2, bill.Total, 1e-9);
        Assert.Contains(bill.Months[^1].Lines, line => line.Label == "Credit carried forward");
    }

    [Theory]
    [InlineData("money")]
    [InlineData("kwh")]
    public void A_day_of_tiered_energy_repeats_for_a_month_with_its_non_bypassable_part(string carry)
    {
        // 180 kWh in and 60 out make a net 3,650 in a mean month: 100 at 0.18 and 3,550 at 0.28. Each day pays 0.02 on its 180.
        var bill = Bills
            .Site(
                $"energy: [{{tiers: [{{up_to: 100, rate: 0.2}}, {{rate: 0.3}}]}}], net_metering: {{non_bypassable: 0.02, carry: {carry}}}",
                "hours: 24"
            )
            .Bill(time => time.Hour is >= 10 and < 16 ? -10 : 10, Schedule.Year);

        Assert.Equal((12 * (18 + 994)) + (365 * 3.6), bill.Total, 1e-9);
        Assert.All(bill.Months[0].Lines, line => Assert.Equal(line.Quantity!.Value * line.Rate!.Value, line.Amount, 1e-9));
    }

    [Fact]
    public void Selling_all_buys_the_whole_load()
    {
        var bill = Bills
            .Site("energy: 0.2, demand: [{rate: 1}], export: 0.05, sell_all: true", "hours: 2")
            .Bill([4, -20], renewableKw: [6, 30]);

        Assert.Equal((20 * 0.2, 10, -36 * 0.05), (bill.Energy, bill.Demand, Math.Round(bill.Export, 9)));
    }
}
