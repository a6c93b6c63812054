using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Tests.Economics;

public class BillingCalendarTests
{
    private static readonly string Fifteenths =
        $"read_dates: [{string.Join(", ", Enumerable.Range(1, 12).Select(month => $"2017-{month:00}-15"))}]";

    [Theory]
    [InlineData("America/Los_Angeles", 743, 744, 721)]
    [InlineData("Europe/Berlin", 743, 745, 720)]
    [InlineData("Australia/Sydney", 744, 743, 720)]
    public void Months_have_the_hours_of_their_clocks(string zone, double march, double october, double november)
    {
        var kwh = Bills.Of("energy: 1", $"start: 2023-01-01, zone: {zone}", _ => 1).Monthly();

        Assert.Equal((12, 8760, march, october, november), (kwh.Length, kwh.Sum(), kwh[2], kwh[9], kwh[10]));
    }

    [Fact]
    public void The_repeated_hour_is_priced_twice_and_its_windows_stay_apart()
    {
        var site = Bills.Site(
            "energy: [{rate: 1, hours: [1, 2]}, {rate: 0}], demand: [{rate: 1}], demand_window_minutes: 60",
            "start: 2023-11-05, hours: 4, step_minutes: 30, zone: America/Chicago"
        );
        var bill = site.Bill([0, 0, 0, 8, 4, 0, 0, 0]);

        Assert.Equal((6, 4), (bill.Energy, bill.Demand));
    }

    [Fact]
    public void A_year_from_july_has_the_leap_day_and_its_ratchet_wraps()
    {
        var bill = Bills.Of("energy: 1, demand: [{rate: 1, ratchet: {share: 1, previous_months: 1}}]", "start: 2023-07-01", time =>
            time.Month == 6 ? 5 : 1
        );

        Assert.Equal(
            (new YearMonth(2023, 7), new YearMonth(2024, 6), 696),
            (bill.Months[0].Month, bill.Months[^1].Month, bill.Months[7].ImportKwh)
        );
        Assert.Equal(5 + 10 + 5, bill.Demand);
    }

    [Fact]
    public void Read_dates_replace_months()
    {
        var bill = Bills.Of(
            "energy: [{tiers: [{up_to: 240, rate: 1}, {rate: 0}]}], fixed_per_month: 1000, read_dates: [2017-01-01, 2017-01-06, 2017-02-10]",
            "start: 2017-01-01, hours: 1416",
            _ => 1
        );

        Assert.Equal([(1, 5), (6, 35), (10, 19)], bill.Months.Select(month => (month.Period.First.Day, Math.Round(month.Period.Days))));
        Assert.Equal([1120, 1240, 1240], bill.Monthly());
    }

    [Fact]
    public void A_period_across_two_seasons_pays_each_demand_rate_for_its_days() =>
        Assert.Equal(
            (10 * 4 * 10 / 30.0) + (40 * 7 * 20 / 30.0),
            Bills
                .Of(
                    "demand: [{rate: 10, months: [5]}, {rate: 40, months: [6]}], read_dates: [2017-05-22]",
                    "start: 2017-05-22, hours: 720",
                    time => time.Month == 5 ? 4 : 7
                )
                .Total,
            1e-9
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_year_that_starts_inside_a_period_has_thirteen_bills_and_a_plan_of_it_twelve(bool byReadDates)
    {
        var site = Bills.Site(
            $"energy: [{{tiers: [{{up_to: 600, rate: 1}}, {{rate: 0.5}}]}}], fixed_per_month: 1, {(byReadDates ? Fifteenths : "")}",
            byReadDates ? "start: 2017-01-01" : "start: 2017-03-15"
        );
        var plan = site.Bill(_ => 1, Schedule.Year);

        Assert.Equal((13, 12), (site.Bill(_ => 1, Schedule.Horizon).Fixed, plan.Fixed));
        Assert.Equal((12 * 600) + (0.5 * (8760 - (12 * 600))), plan.Energy, 1e-6);
    }

    [Fact]
    public void A_meter_read_every_other_month_pays_six_times_a_year()
    {
        var site = Bills.Site(
            "fixed_per_month: 1, minimum_per_year: 10, read_dates: [2017-01-01, 2017-03-01, 2017-05-01, 2017-07-01, 2017-09-01, 2017-11-01]"
        );

        Assert.Equal([1, 1, 1, 1, 1, 5], site.Bill(_ => 1, Schedule.Year).Monthly());
    }

    [Fact]
    public void A_year_of_whole_periods_needs_no_read_date_at_its_start()
    {
        var site = Bills.Site("fixed_per_month: 1, read_dates: [2017-03-01, 2017-05-01, 2017-07-01, 2017-09-01, 2017-11-01]");

        Assert.Equal(6, site.Bill(_ => 1, Schedule.Year).Total);
    }
}
