using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Results;
using NodaTime;

namespace Meshwatt.Tests.Economics;

public class BillTests
{
    private static readonly Tariff Tariff = new()
    {
        Energy = new(new([0.1, 0.2, 0.3, 0.4]), []),
        Demand =
        [
            new() { Rate = 10 },
            new()
            {
                Rate = 5,
                Months = [2],
                Hours = [new(0, 1)],
            },
        ],
        FixedPerMonth = 7,
        Export = new(0.05, []),
    };

    private static readonly Timeline AcrossMonths = new(new LocalDateTime(2017, 1, 31, 22, 0), 4, 60);

    [Fact]
    public void Each_month_has_its_own_lines()
    {
        var bill = BillCalculator.For(Tariff, Schedule.Horizon(AcrossMonths), [100, -40, 20, 50]);

        Assert.Equal([new(2017, 1), new YearMonth(2017, 2)], bill.Months.Select(month => month.Month));
        Assert.Equal([(100, 40), (70, 0)], bill.Months.Select(month => (month.ImportKwh, month.ExportKwh)));
        Assert.Equal(10 + 1000 + 7 - 2, bill.Months[0].Total, 1e-9);
        Assert.Equal(
            [(50, "01:00", 500), (20, "00:00", 100)],
            bill.Months[1]
                .Lines.Where(line => line.Kind == LineKind.Demand)
                .Select(line => (line.Quantity ?? 0, line.Note[^5..], line.Amount))
        );
        Assert.Equal(1015 + 26 + 600 + 7, bill.Total, 1e-9);
    }

    [Fact]
    public void A_short_horizon_stands_for_a_year()
    {
        var bill = BillCalculator.For(Tariff, Schedule.Year(AcrossMonths), [100, -40, 20, 50]);

        Assert.Equal(2190 * 36, bill.Energy, 1e-6);
        Assert.Equal(2190 * -2, bill.Export, 1e-6);
        Assert.Equal((6 * 1600, 12 * 7), (bill.Demand, bill.Fixed));
    }

    [Fact]
    public void A_month_of_exports_has_no_demand_charge() =>
        Assert.Equal(0, BillCalculator.For(Tariff, Schedule.Horizon(AcrossMonths), [-1, -1, -1, -1]).Demand);

    [Theory]
    [InlineData(60)]
    [InlineData(15)]
    public void The_length_of_a_step_does_not_change_the_bill(int minutes)
    {
        var day = new Timeline(new LocalDateTime(2017, 1, 1, 0, 0), 1440 / minutes, minutes);

        Assert.Equal(
            240 + 1000 + 7,
            BillCalculator
                .For(Tariff with { Energy = new(0.1, []) }, Schedule.Horizon(day), [.. Enumerable.Repeat(100.0, day.Steps)])
                .Total,
            1e-9
        );
    }

    [Fact]
    public void A_mean_day_pays_the_mean_price_of_its_members()
    {
        var days = new Timeline(new LocalDateTime(2017, 1, 2, 0, 0), 48, 60);
        var tariff = new Tariff { Energy = new(Series.Of(48, step => step < 24 ? 0.1 : 0.3), []) };

        Assert.Equal(
            48 * 10 * 0.2,
            BillCalculator.For(tariff, new(days, [new(24, 24, 2, [0, 24])], true), [.. Enumerable.Repeat(10.0, 24)]).Total,
            1e-9
        );
    }
}
