using CsCheck;
using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Tests.Economics;

public class TariffRuleTests
{
    private const string January = "start: 2017-01-01, hours: 744";
    private const string Year = "start: 2017-01-01";

    [Theory]
    [InlineData(1, 74.4)]
    [InlineData(2, 100 + (488 * 0.2))]
    [InlineData(10, 100 + 400 + (4440 * 0.05))]
    public void Tiers_fill_in_order_up_to_cumulative_edges(double kw, double expected) =>
        Assert.Equal(
            expected,
            Bills.Of("energy: [{tiers: [{up_to: 1000, rate: 0.1}, {up_to: 3000, rate: 0.2}, {rate: 0.05}]}]", January, _ => kw).Total,
            1e-9
        );

    [Theory]
    [InlineData("day", 10, 310, "up to 10 kWh a day x 31 days")]
    [InlineData("kw", 100, 500, "up to 100 kWh per kW x 5 kW")]
    [InlineData("kw-day", 4, 620, "up to 4 kWh per kW and day x 5 kW x 31 days")]
    public void Edges_may_be_per_day_or_per_kw_and_the_bill_says_so(string per, int edge, double firstKwh, string note)
    {
        // 1 kW throughout, and 5 kW in one hour: 748 kWh.
        var bill = Bills.Of($"energy: [{{tiers_per: {per}, tiers: [{{up_to: {edge}, rate: 0.2}}, {{rate: 0.1}}]}}]", January, time =>
            time is { Day: 9, Hour: 9 } ? 5 : 1
        );

        Assert.Equal((0.2 * firstKwh) + (0.1 * (748 - firstKwh)), bill.Total, 1e-9);
        Assert.Equal(note, bill.Months[0].Lines[0].Note);
    }

    [Theory]
    [InlineData(false, 186 + 200 + (358 * 3))]
    [InlineData(true, 186 + (0.75 * (200 + (544 * 3))))]
    public void Tiers_fill_with_a_rules_own_kwh_or_with_all(bool shared, double expected) =>
        Assert.Equal(
            expected,
            Bills
                .Of(
                    $"energy: [{{rate: 1, hours: [0, 6]}}, {{shared_tiers: {shared}, tiers: [{{up_to: 200, rate: 1}}, {{rate: 3}}]}}]",
                    January,
                    _ => 1
                )
                .Total,
            1e-9
        );

    [Fact]
    public void Demand_is_the_mean_over_its_window()
    {
        var bill = Bills.Of("demand: [{rate: 10}], demand_window_minutes: 15", "hours: 24, step_minutes: 5", time =>
            time is { Hour: 12, Minute: 5 } ? 400 : 100
        );

        Assert.Equal((200, 2000), (bill.PeakKw, bill.Demand));
    }

    [Fact]
    public void Windows_follow_the_clock_and_exports_do_not_lower_them() =>
        Assert.Equal(
            (400 + 100 + 0) / 3.0,
            Bills
                .Of("demand: [{rate: 1}], demand_window_minutes: 15, export: 0", "hours: 1, step_minutes: 5", time => time.Minute switch
                    {
                        0 => -300,
                        10 or 15 => 400,
                        20 or 25 => 0,
                        _ => 100,
                    })
                .Demand,
            1e-9
        );

    [Theory]
    [InlineData("{A}, {B}")]
    [InlineData("{B}, {A}")]
    public void Periods_may_have_different_numbers_of_demand_tiers(string order)
    {
        var rules = order
            .Replace("A", "rate: 15, hours: [0, 12]", StringComparison.Ordinal)
            .Replace("B", "hours: [12, 24], tiers: [{up_to: 100, rate: 25}, {up_to: 1e38, rate: 35}]", StringComparison.Ordinal);

        Assert.Equal(6500, Bills.Of($"demand: [{rules}]", January, _ => 150).Demand);
    }

    [Theory]
    [InlineData("previous_months: 2", new double[] { 100, 100, 10, 10, 10, 10, 100, 50, 50, 10, 10, 200 })]
    [InlineData("months: [7]", new double[] { 50, 50, 50, 50, 50, 50, 100, 50, 50, 50, 50, 200 })]
    [InlineData("months: [7], previous_months: 6", new double[] { 50, 10, 10, 10, 10, 10, 100, 50, 50, 50, 50, 200 })]
    public void A_ratchet_looks_back_round_the_year_or_at_named_months(string where, double[] expected) =>
        Assert.Equal(
            expected,
            Bills
                .Of($"demand: [{{rate: 1, ratchet: {{share: 0.5, {where}}}}}]", Year, time => time.Month switch
                    {
                        7 => 100,
                        12 => 200,
                        _ => 10,
                    })
                .Monthly()
        );

    [Theory]
    [InlineData("start: 2017-01-15, hours: 8736", 13)]
    [InlineData("start: 2017-01-01, hours: 10000", 14)]
    public void Months_past_the_twelfth_remember_the_named_months_before_them(string time, int months) =>
        Assert.Equal(
            Enumerable.Repeat(100.0, months),
            Bills.Of("demand: [{rate: 1, ratchet: {share: 1, months: [7]}}]", time, clock => clock.Month == 7 ? 100 : 0).Monthly()
        );

    [Fact]
    public void A_yearly_minimum_is_paid_once_where_a_year_touches_thirteen_months() =>
        Assert.Equal(120, Bills.Of("minimum_per_year: 120", "start: 2017-01-15, hours: 8736", _ => 1).Total, 1e-9);

    [Fact]
    public void A_ratchet_looks_at_its_rules_hours_in_every_month() =>
        Assert.Equal(
            40,
            Bills
                .Of("demand: [{rate: 1, months: [1], hours: [12, 18], ratchet: {share: 0.5, months: [7]}}]", Year, time => time.Month != 7
                        ? 10
                    : time.Hour == 13 ? 80
                    : time.Hour == 3 ? 900
                    : 0)
                .Total
        );

    [Fact]
    public void A_ratchet_in_a_second_year_looks_at_the_first_and_not_round_it() =>
        Assert.Equal(
            [50, 10, 10],
            Bills
                .Of("demand: [{rate: 1, ratchet: {share: 0.5, previous_months: 1}}]", "start: 2017-01-01, hours: 17520", time =>
                    time is { Year: 2017, Month: 12 } ? 100 : 10
                )
                .Monthly()
                .Where((_, i) => i is 12 or 13 or 23)
        );

    [Theory]
    [InlineData(150, (20 * 10) + (50 * 5))]
    [InlineData(50, 10 * 10)]
    public void A_run_after_earlier_days_pays_for_what_they_have_not(double kw, double expected)
    {
        var site = Bills.Site("demand: [{tiers: [{up_to: 100, rate: 10}, {rate: 5}]}]", "hours: 1");
        var tariff = site.Tariffs["t"] with { Demand = [site.Tariffs["t"].Demand[0] with { Past = _ => (90, 80) }] };

        Assert.Equal(expected, BillCalculator.For(tariff, Schedule.Horizon(site.Timeline), [kw]).Total);
    }

    [Fact]
    public void A_minimum_is_tested_month_by_month()
    {
        var bill = Bills.Of("energy: 0.1, fixed_per_month: 10, minimum_per_month: 100", "start: 2017-01-01, hours: 1416", time =>
            time.Month == 1 ? 1 : 10
        );

        Assert.Equal([100, 682], bill.Monthly());
        Assert.Equal(20 + (100 - 84.4), bill.Fixed, 1e-9);
    }

    [Fact]
    public void Daily_charges_count_days_and_not_hours() =>
        Assert.Equal(
            [31 * 3, 29 * 3, 31 * 3],
            Bills.Of("fixed_per_day: 2, minimum_per_day: 3", "start: 2024-01-01, hours: 2183, zone: America/Chicago", _ => 0).Monthly()
        );

    [Fact]
    public void Tax_is_on_every_charge_and_not_on_exports()
    {
        var site = Bills.Site(
            "energy: 0.1, demand: [{rate: 5}], fixed_per_month: 20, standby_per_kw: 2, export: 0.05, tax_share: 10%",
            "hours: 2"
        );
        var bill = BillCalculator.For(site.Tariffs["t"], Schedule.Horizon(site.Timeline), [100, -40], standbyKw: 30);

        Assert.Equal([11, 1.1 * 560, 22, -2], Bill.Categories.Select(category => bill[category]), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_plan_counts_tiers_and_minimums_twelve_times()
    {
        Assert.Equal(
            12 * (100 + (488 * 0.2)),
            Bills.Site("energy: [{tiers: [{up_to: 1000, rate: 0.1}, {rate: 0.2}]}]", January).Bill(_ => 2, Schedule.Year).Total,
            1e-9
        );
        Assert.Equal(1200, Bills.Site("energy: 0.1, minimum_per_month: 100", "hours: 24").Bill(_ => 1, Schedule.Year).Total, 1e-9);
        Assert.Equal(876, Bills.Site("energy: 0.1, minimum_per_month: 50", "hours: 24").Bill(_ => 1, Schedule.Year).Total, 1e-9);
    }

    [Fact]
    public void Given_days_fill_the_tiers_of_the_months_that_they_stand_for()
    {
        // Two days of 180 each stand for six months of 30 days apiece: 720 kWh a month.
        var site = Bills.Site("energy: [{tiers: [{up_to: 700, rate: 0.1}, {rate: 1}]}]");

        Assert.Equal(
            12 * (70 + 20),
            site.Bill(_ => 1, timeline => new(timeline, [new(0, 24, 180, [0]), new(4800, 24, 180, [4800])], true)).Total,
            1e-9
        );
    }

    [Fact]
    public void A_bill_is_the_same_at_any_step() => Seeded.Sample(Gen.Double[-20, 100].Array[48], 8, hourly =>
        {
            const string Tariff = """
                energy: [{rate: 0.3, hours: [12, 18]}, {tiers_per: kw, tiers: [{up_to: 3, rate: 0.2}, {rate: 0.1}]}], fixed_per_day: 1, tax_share: 0.1, demand_window_minutes: 30,
                    demand: [{hours: [8, 20], ratchet: {share: 0.9, previous_months: 1}, tiers: [{up_to: 50, rate: 9}, {rate: 4}]}], net_metering: {non_bypassable: 0.02}
                """;
            double Total(int minutes) =>
                Bills
                    .Of(Tariff, $"start: 2017-01-31, hours: 48, step_minutes: {minutes}", time =>
                        hourly[(24 * (time.Month - 1)) + time.Hour]
                    )
                    .Total;

            Assert.All([30, 15, 5], minutes => Assert.Equal(Total(60), Total(minutes), 1e-8));
        });

    [Fact]
    public void Each_line_is_its_quantity_times_its_rate()
    {
        const string Tariff =
            "energy: [{rate: 0.3, hours: [12, 18]}, {tiers: [{up_to: 100, rate: 0.2}, {rate: 0.1}]}], demand: [{rate: 3}], tax_share: 0.2, net_metering: {non_bypassable: 0.02}";
        var lines = Bills.Of(Tariff, January, time => time.Hour - 3).Months[0].Lines;

        Assert.Equal(7, lines.Count);
        Assert.All(lines, line => Assert.Equal(line.Amount, line.Quantity * line.Rate ?? double.NaN, 1e-9));
        Assert.Equal(["Net energy, 12:00-18:00", "Net energy, other times, tier 1"], lines.Take(2).Select(line => line.Label));
        Assert.Equal(CostCategory.Energy, lines.Single(line => line.Kind == LineKind.NonBypassable).Category);
    }

    [Theory]
    [InlineData("energy: [{months: [1]}, {rate: 1}]", "needs the key rate, or tiers")]
    [InlineData("energy: [{rate: 1, tiers: [{rate: 2}]}]", "both rate and tiers")]
    [InlineData("energy: [{tiers: [{rate: 1}, {rate: 2}]}]", "only the last tier")]
    [InlineData("energy: [{tiers: [{up_to: 9, rate: 1}, {up_to: 5, rate: 2}, {rate: 3}]}]", "up_to is cumulative")]
    [InlineData("demand: [{rate: -1}]", "must be 0 or more")]
    [InlineData("demand: [{rate: 1, ratchet: {share: 0.5}}]", "needs previous_months or months")]
    [InlineData("demand: [{rate: 1, ratchet: {share: 0.5, months: [13]}}]", "from 1 to 12")]
    [InlineData("demand_window_minutes: 7", "divides an hour")]
    [InlineData("export: 0.1, net_metering: {}", "remove one")]
    [InlineData("export: [{tiers: [{up_to: 1, rate: 1}, {rate: 2}]}]", "no tiers")]
    [InlineData("sell_all: true", "needs export")]
    [InlineData("carry_forward: {}", "needs export")]
    [InlineData("net_metering: {true_up_month: 13}", "from 1 to 12")]
    [InlineData("read_dates: [2017-03-01, 2017-02-01]", "in order")]
    [InlineData("read_dates: [2019-03-01]", "is in the horizon")]
    [InlineData(
        "energy: [1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1], net_metering: {carry: kwh}",
        "write it as rules"
    )]
    public void A_mistake_is_named_at_its_line(string tariff, string message)
    {
        var problem = Assert.Single(Assert.Throws<CaseException>(() => Bills.Site(tariff, "hours: 2400")).Problems);

        Assert.Equal(4, problem.Line);
        Assert.Contains(message, problem.Message, StringComparison.Ordinal);
    }
}
