using System.Globalization;
using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Tests.Economics;

/// <summary>Bills that REopt, BEopt and SAM publish, as docs/validation.md lists them.</summary>
public class PublishedBillTests
{
    private const string Retail = """
        [{rate: 0.05, months: [11, 12, 1, 2, 3, 4], days: weekdays, hours: [10, 15]}, {rate: 0.2, months: [11, 12, 1, 2, 3, 4], days: weekdays, hours: [15, 20]},
            {rate: 0.25, months: [5, 6, 7, 8, 9, 10], days: weekdays, hours: [15, 20]}, {rate: 0.1}]
        """;

    [Fact]
    public void Pge_e20_on_a_hospital()
    {
        var bill = Urdb("pge_e20.json", 2017).Bill(Column("pge_e20_load_kw.csv"));

        Assert.Equal(831_210.72, bill.Energy, 0.005);
        Assert.Equal(550_429.93, bill.Demand, 550_429.93e-5);

        // REopt counts 365.25 days.
        Assert.Equal(16_468, bill.Fixed * 365.25 / 365, 0.5);
    }

    [Fact]
    public void Ladwp_a2_without_the_leap_day()
    {
        var load = Column("ladwp_a2_load_kw.csv");
        var bill = Urdb("ladwp_a2.json", 2020).Bill([.. load[..(59 * 24)], .. new double[24], .. load[(59 * 24)..]]);

        Assert.Equal(51_045.12, bill.Energy, 51_045.12e-5);
        Assert.Equal((18_520.50, 336), (Math.Round(bill.Demand, 2), bill.Fixed));
    }

    [Theory]
    [InlineData("beopt_tiered.json", 580)]
    [InlineData("beopt_tou.json", 393)]
    public void Beopt(string file, double energy)
    {
        var bill = Urdb(file, 2007).Bill(Column("beopt_load.csv", 1, skip: 1));

        Assert.Equal((energy, 108), (Math.Round(bill.Energy), bill.Fixed));
    }

    [Fact]
    public void Beopt_agrees_on_tiers_with_periods_but_for_the_kwh_that_it_leaves_unpriced()
    {
        var bill = Urdb("beopt_tiered_tou.json", 2007).Bill(Column("beopt_load.csv", 1, skip: 1));

        // In summer, off-peak's share of the kWh above 300 falls in a third tier that only the peak period has.
        var unpriced = bill
            .Months.Skip(5)
            .Take(3)
            .Sum(month =>
                (month.ImportKwh - 300)
                / month.ImportKwh
                * month.Lines.Where(line => line.Label.Contains("period 1", StringComparison.Ordinal)).Sum(line => line.Quantity ?? 0)
            );
        Assert.Equal((377, 108), (Math.Round(bill.Energy - (0.08 * unpriced)), bill.Fixed));
    }

    [Fact]
    public void Reopt_tiered_demand() =>
        Assert.Equal(9238.36, Urdb("reopt_tiered_tou_demand.json", 2017).Bill(_ => 1e6 / 8760, Schedule.Horizon).Demand, 0.005);

    [Theory]
    [InlineData(2023, 2.80, 180.50)]
    [InlineData(2024, 3.60, 280.50)]
    public void Reopt_leap_year(int year, double energy, double demand)
    {
        var site = Urdb("reopt_leap_year.json", year);
        var bill = site.Bill([.. Enumerable.Range(1, site.Timeline.Steps).Select(hour => hour == 1528 ? 10.0 : 0)]);

        Assert.Equal((energy, demand), (Math.Round(bill.Energy, 6), Math.Round(bill.Demand, 6)));
    }

    [Theory]
    [InlineData("A", "", 0, 771.8, 0, 0.1)]
    [InlineData("B", "net_metering: {carry: kwh, surplus_rate: 0.02789}", 60, -11.9, 75.9, 0.1)]
    [InlineData("C", "net_metering: {carry: kwh}", 60, 64.03, 0, 0.1)]
    [InlineData("D", "net_metering: {carry: kwh}, minimum_per_year: 100", 60, 100, 0, 0.1)]
    [InlineData("E", "net_metering: {carry: kwh, surplus_rate: 0.02789, true_up_month: 5}", 60, 36.6, 50.28, 0.1)]
    [InlineData("F", "export: 0", 15, 441.4, 0, 0.1)]
    [InlineData("G", "export: *retail", 60, -150.02, 0, 0.1)]
    [InlineData("H", "export: *retail, sell_all: true", 15, -157.0, 0, 0.1)]
    [InlineData("I", "export: *retail, carry_forward: {}", 60, -150.02, 181.77, 0.01)]
    [InlineData("I2", "export: *retail, carry_forward: {}, minimum_per_month: 10", 60, -40.02, 181.77, 0.01)]
    public void Sam_residential(string name, string rule, int pvMinutes, double total, double payout, double tolerance)
    {
        var (load, perHour) = (Column("sam/pvsamv1_residential_load.csv"), pvMinutes == 15 ? 4 : 1);
        var pv =
            pvMinutes == 0
                ? new double[8760]
                : Column(pvMinutes == 15 ? "sam/gen_residential_1_year_15_min.csv" : "sam/gen_residential_year_1.csv");
        var bill = Bills
            .Site($"energy: &retail {Retail}, {rule}", $"start: 2018-01-01, step_minutes: {60 / perHour}")
            .Bill([.. pv.Select((kw, step) => load[step / perHour] - kw)], pv);

        Assert.Equal(total, bill.Total, tolerance);
        Assert.Equal(-payout, bill.Sum(LineKind.Payout), tolerance);
        Assert.True(name != "G" || Math.Abs(bill.Months[11][Results.CostCategory.Export] + 34.47) < tolerance);
    }

    [Fact]
    public void Sam_commercial_with_falling_demand_tiers()
    {
        const string Tariff = """
            fixed_per_month: 30,
                energy: [{rate: 0.05, months: [5, 6, 7, 8, 9, 10], days: weekdays, hours: [15, 20]}, {rate: 0.075, months: [5, 6, 7, 8, 9, 10]},
                  {rate: 0.06, days: weekdays, hours: [15, 20]}, {rate: 0.05}],
                demand: [{days: weekdays, hours: [15, 20], tiers: [{up_to: 100, rate: 20}, {rate: 15}]}, {except: {days: weekdays, hours: [15, 20]}, tiers: [{up_to: 100, rate: 10}, {rate: 5}]}]
            """;

        Assert.Equal(104_614.5, Bills.Site(Tariff, "start: 2018-01-01").Bill(Column("sam/load_commercial.csv")).Total, 0.1);
    }

    [Fact]
    public void Sce_tou8_b_from_the_database_equals_its_rate_sheet_written_as_rules()
    {
        const string Sheet = """
            fixed_per_month: 658.17,
                energy: [{rate: 0.10258, months: &summer [6, 7, 8, 9], days: weekdays, hours: [12, 18]}, {rate: 0.07566, months: *summer, days: weekdays, hours: [8, 23]},
                  {rate: 0.05727, months: *summer}, {rate: 0.07381, days: weekdays, hours: [8, 21]}, {rate: 0.06286}],
                demand: [{rate: 19.02}, {rate: 21.73, months: *summer, days: weekdays, hours: [12, 18]}, {rate: 4.17, months: *summer, days: weekdays, hours: [[8, 12], [18, 23]]}]
            """;
        var load = Column("pge_e20_load_kw.csv");

        Assert.Equal(
            Bills.Site(Sheet).Bill(load).Monthly(),
            Urdb("{file: ../sce_tou8_b_2015_2019.json, date: 2018-01-15}", 2017).Bill(load).Monthly(),
            (a, b) => Math.Abs(a - b) < 0.005
        );
    }

    private static Site Urdb(string file, int year) =>
        Bills.Site($"urdb: {file}", $"start: {year}-01-01", Places.Shared("data/tariffs/bills"));

    private static double[] Column(string file, int column = 0, int skip = 0) =>
        [
            .. File.ReadLines(Places.Shared($"data/tariffs/bills/{file}"))
                .Skip(skip)
                .Select(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture)),
        ];
}
