using System.Globalization;
using CsCheck;
using Meshwatt.Reports;
using Meshwatt.Reports.Csv;
using Meshwatt.Results;

namespace Meshwatt.Tests.Reports;

public sealed class DispatchCsvTests
{
    [Fact]
    public void Each_step_has_its_time_weight_and_powers()
    {
        var lines = Lines(SamplePlan.Create());

        // 48 hours count 8760/48 = 182.5 times. The battery has size 0.
        Assert.Equal(49, lines.Length);
        Assert.Equal("time,weight,shop.load.electricity_kw,shop.pv.electricity_kw,shop.grid.electricity_kw", lines[0]);
        Assert.Equal("2017-01-01 00:00,182.5,-100,0,100", lines[1]);
        Assert.Equal("2017-01-02 08:00,182.5,-100,60,40", lines[33]);
    }

    [Fact]
    public void A_number_has_up_to_six_decimals_and_no_exponent()
    {
        var numbers = Gen.Select(Gen.Double[-10, 10], Gen.Int[-8, 18], Gen.Int[0, 15], (digits, power, kept) =>
            Math.Round(digits, kept) * Math.Pow(10, power)
        );
        Seeded.Sample(numbers, 50_000, value =>
            Assert.Equal((Math.Round(value, 6) + 0.0).ToString("0.######", CultureInfo.InvariantCulture), CsvCells.Number(value))
        );
        Assert.Equal(["", "", "0", "-0.000001"], new[] { double.NaN, double.NegativeInfinity, -4e-7, -6e-7 }.Select(CsvCells.Number));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1.load.electricity_kw")]
    [InlineData("@a", "'@a.load.electricity_kw")]
    [InlineData("-a", "'-a.load.electricity_kw")]
    [InlineData("a,=\"b\"", "\"a,=\"\"b\"\".load.electricity_kw\"")]
    public void Names_stay_text(string node, string cell) => Assert.StartsWith($"time,weight,{cell},", Lines(SamplePlan.Create(node))[0]);

    [Fact]
    public void Columns_never_share_a_name() =>
        Assert.Contains("shop.load.electricity_kw,shop.load.electricity_kw#2,", Lines(SamplePlan.Create(panels: "load"))[0]);

    [Fact]
    public void The_repeated_hour_of_autumn_has_two_offsets() =>
        Assert.Equal(
            ["2017-11-05 01:00-05:00", "2017-11-05 01:00-06:00"],
            Lines(SamplePlan.Create(time: "{start: 2017-11-05, hours: 25, zone: America/Chicago}"))[2..4].Select(line => line.Split(',')[0])
        );

    private static string[] Lines(PlanResult result) => result.Written("dispatch.csv").TrimEnd().Split('\n');
}
