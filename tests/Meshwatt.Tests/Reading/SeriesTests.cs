using System.Globalization;
using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using NodaTime;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

public sealed class SeriesTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_list_is_by_step_else_by_clock_hour_else_by_month()
    {
        static double[] Read(string time, int count) =>
            Load(Parse(Sound, $"time={{{time}}}", $"nodes.a.loads.electricity=[{string.Join(',', Enumerable.Range(0, count))}]"));

        Assert.Equal(23, Read("hours: 6, step_minutes: 15", 24)[23]);
        Assert.Equal([0, 1, 3, 4], Read("start: 2023-03-12, hours: 4, zone: America/Chicago", 24));
        Assert.Equal([0, 1], Read("start: 2017-01-31 23:00, hours: 2", 12));
    }

    [Theory]
    [InlineData("1.5\n2\n3.25", "x.csv")]
    [InlineData("\uFEFFload\r\n1.5\r\n2\r\n3.25\r\n\r\n\r\n", "x.csv")]
    [InlineData("load\r1.5\r2\r3.25", "x.csv")]
    [InlineData("load\n1,5\n2\n3,25", "x.csv")]
    [InlineData("# made up\n\n 1.5e0 \n2\n3.25\n", "x.csv")]
    [InlineData(",load\n0,1.5\n1,2\n2,3.25", "x.csv")]
    [InlineData("sep=;\na;Load;\n0;1,5;\n;;\n0;2;\n0;3,250;", "{file: x.csv, column: load}")]
    [InlineData("a\tload\n0\t1.5\n0\t2\n0\t3.25", "{file: x.csv, column: load}")]
    [InlineData("\"a;b\", \"load\"\n0,\"1,5\"\n0,2\n0,\"3,25\"", "{file: x.csv, column: load}")]
    [InlineData("load,remark\n1.5,ok\n2,\n3.25,ok", "x.csv")]
    [InlineData("load\n1,500.0\n2,000\n3250", "{file: x.csv, unit: W}")]
    [InlineData("load\n1.500,0\n2.000\n3 250", "{file: x.csv, unit: W}")]
    [InlineData("9,1.5\n9,2\n9,3.25", "{file: x.csv, column: 2}")]
    [InlineData("load_W\n1500\n2000\n3250", "{file: x.csv, unit: W}")]
    [InlineData("Load (MW)\n0.0015\n0.002\n0.00325", "x.csv")]
    [InlineData("load_W\n1500\n2000\n3250", "{file: x.csv, scale: 0.001}")]
    [InlineData("load\nW\n1500\n2000\n3250", "x.csv")]
    [InlineData("1,5\n2\n3,25", "x.csv")]
    [InlineData("1,500\n2,000\n3,250", "{file: x.csv, decimal: comma}")]
    [InlineData("load\n1,500\n2,000\n3,250", "{file: x.csv, decimal: point, unit: W}")]
    [InlineData("Site 12, hall 3; east\n\nload\n1,5\n2\n3,25", "x.csv")]
    [InlineData("hour,PV 5 MW load\n0,1.5\n1,2\n2,3.25", "x.csv")]
    [InlineData("a,wing_w\nx,1.5\nx,2\nx,3.25", "{file: x.csv, column: WING W}")]
    [InlineData("6\n8\n13", "{file: x.csv, peak_kw: 6.5, scale: 0.5}")]
    [InlineData("0.5\n1\n2.25", "{sum: [x.csv, 3, {sum: [2], scale: -1}]}")]
    [InlineData("time,kW\n2020-05-01 00:00,1.5\n2020-05-01 01:00,2\n2020-05-01 02:00,3.25", "x.csv")]
    [InlineData("2020/5/1;0:00;1,5\n2020/5/1;1:00;2\n2020/5/1;2:00;3,25", "x.csv")]
    [InlineData("2020-05-01T00:00:00.000-07:00,1.5\n2020-05-01T01:00:00.000-07:00,2\n2020-05-01T02:00:00.000-07:00,3.25", "x.csv")]
    public void Every_spelling_gives_the_same_values(string csv, string series)
    {
        var site = folder.WithLoad(csv, "hours: 3", series);

        Assert.Equal([1.5, 2, 3.25], Load(site));
        Assert.Empty(site.Warnings);
    }

    [Theory]
    [InlineData("load\n1\n2\n-3", "x.csv", "x.csv:4: electricity must be a number from 0 up, but is -3")]
    [InlineData("load\n1,234\n999\n2,000", "x.csv", "x.csv:2: the comma in '1,234'")]
    [InlineData("a;b\n1;1.234\n1;2,5\n1;3", "{file: x.csv, column: b}", "x.csv:3: the comma")]
    [InlineData("a;b\n1;1.234,5\n1;2.5\n1;3", "{file: x.csv, column: b}", "x.csv:3: '2.5'")]
    [InlineData("Date,b\nMarch 14 0h,1\nMarch 14 1h,1\nMarch 14 2h,1", "x.csv", "x.csv:2: 'March 14 0h' is not a timestamp")]
    [InlineData("a,b\n1,1\n1,1,5\n1,1", "{file: x.csv, column: b}", "x.csv:3: this row has 3 cells")]
    [InlineData("a,a\n1,1\n1,1\n1,1", "{file: x.csv, column: a}", "x.csv:1: several columns")]
    [InlineData("", "x.csv", "x.csv:1: the file is empty")]
    [InlineData("<?xml version='1.0'?>", "x.csv", "x.csv:1: this XML is damaged")]
    [InlineData("1,5\n2,5\n3,5", "x.csv", "if its commas mark decimals")]
    [InlineData("hour,load\n0,5 kW\n1,5 kW\n2,5 kW", "x.csv", "x.csv:2: '5 kW' in column 'load' is not a number")]
    [InlineData("heat,cool\n1,1\n1,1\n1,1", "x.csv", "from: heat, cool")]
    [InlineData("heat,cool\n1,1\n1,1\n1,1", "{file: x.csv, column: haet}", "did you mean 'heat'")]
    [InlineData("1\n2", "x.csv", "has 2 rows of numbers, but needs 3")]
    [InlineData("1\n2\n3", "y.csv", "did you mean 'x.csv'")]
    [InlineData("0\n0\n0", "{file: x.csv, annual_kwh: 5}", "nothing above 0")]
    [InlineData("1\n2\n3", "{file: x.csv, unit: horses}", "no unit 'horses'")]
    [InlineData("01/02/2020 00:00,1\n01/02/2020 01:00,1", "x.csv", "x.csv:1: '01/02/2020 00:00' could have the day or the month first")]
    [InlineData("2020-01-01 00:00,1\n2020-01-01 01:00,1\n2020-01-01 01:00,1", "x.csv", "x.csv:3: 2020-01-01 01:00 comes twice")]
    [InlineData("2020-01-01 00:00,1\n2020-01-01 01:00,1", "x.csv", "set time: {start: 2020-01-01 00:00, hours: 2}")]
    public void A_doubtful_file_is_refused_with_its_cause(string csv, string series, string words) =>
        Assert.Contains(
            words,
            Assert.Single(Assert.Throws<CaseException>(() => folder.WithLoad(csv, "hours: 3", series)).Problems).ToString(),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("Usage")]
    [InlineData("total.energy_consumption")]
    public void Energy_per_row_becomes_power_and_is_never_taken_for_it(string heading)
    {
        var csv = heading + "\n1\n2\n3\n4";

        Assert.Equal([4, 8, 12, 16], Load(folder.WithLoad(csv, "hours: 1, step_minutes: 15", "{file: x.csv, unit: kwh}")));
        Assert.Contains(
            "unit: kWh",
            Assert.Throws<CaseException>(() => folder.WithLoad(csv, "hours: 1, step_minutes: 15")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Resampling_a_year_keeps_each_days_energy()
    {
        var minutes = Gen.OneOf(10, 15, 20, 30, 45, 60);
        Gen.Select(minutes, minutes, Gen.Int[0, 1000].Array[7])
            .Sample(
                (row, step, pattern) =>
                {
                    var perDay = 1440 / row;
                    var load = Load(folder.WithLoad(Rows(365 * perDay, i => pattern[i % 7]), $"hours: 48, step_minutes: {step}"));
                    Assert.Equal(
                        Enumerable.Range(perDay, perDay).Sum(i => pattern[i % 7]) * row,
                        load.Skip(1440 / step).Sum() * step,
                        1e-6
                    );
                },
                seed: "0N0XIzNsQ0O2",
                iter: 12,
                threads: 1
            );
    }

    [Theory]
    [InlineData(365, "start: 2017-01-01", 364, 364, null)]
    [InlineData(366, "start: 2024-01-01", 365, 365, null)]
    [InlineData(365, "start: 2024-01-01", 59, 58, "repeats 28 February")]
    [InlineData(365, "start: 2024-01-01", 365, 364, "repeats 28 February")]
    [InlineData(366, "start: 2017-01-01", 59, 60, "29 February is left out")]
    [InlineData(365, "start: 2017-07-01", 0, 181, "from 07-01 00:00")]
    [InlineData(365, "start: 2017-07-01", 184, 0, "from 07-01 00:00")]
    public void A_year_without_stamps_keeps_its_dates(int days, string time, int day, int dayOfFile, string? warning)
    {
        var site = folder.WithLoad(Rows(days * 24, hour => hour), time);

        Assert.Equal((dayOfFile * 24) + 7, Load(site)[(day * 24) + 7]);
        Assert.Equal(
            warning is null ? [] : [true],
            site.Warnings.Select(doubt => doubt.Message.Contains(warning!, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData(8760, "start: 2024-01-01, hours: 8760")]
    [InlineData(8760, "start: 2024-01-01, hours: 8760, step_minutes: 15")]
    [InlineData(35040, "start: 2024-01-01, hours: 8760")]
    [InlineData(8760, "start: 2023-07-01, hours: 8760, zone: Europe/Berlin")]
    [InlineData(8784, "start: 2017-01-01, hours: 8784")]
    public void A_horizon_as_long_as_a_year_without_stamps_takes_each_row_once(int rows, string time) =>
        Assert.Equal((rows - 1) / 2.0, Load(folder.WithLoad(Rows(rows, row => row), time)).Average(), 1e-6);

    [Theory]
    [InlineData("start: 2024-01-01", "annual_kwh: 8784", 1)]
    [InlineData("hours: 24", "annual_kwh: 8760", 8760.0 / (8760 + 24))]
    [InlineData("hours: 24", "peak_kw: 10", 5)]
    public void A_shape_is_scaled_over_its_year(string time, string scaling, double mean) =>
        Assert.Equal(
            mean,
            Load(folder.WithLoad(Rows(8760, hour => hour < 8736 ? 1 : 2), time, $"{{file: x.csv, {scaling}}}")).Average(),
            1e-9
        );

    [Theory]
    [InlineData("hours: 24")]
    [InlineData("hours: 24, start: 2021-06-01")]
    public void Stamps_that_begin_one_step_after_the_start_mark_ends(string time)
    {
        var site = folder.WithLoad(string.Join('\n', Enumerable.Range(1, 24).Select(hour => $"2021-06-01 {hour}:00,{hour}")), time);

        Assert.Equal(new LocalDateTime(2021, 6, 1, 0, 0), site.Timeline[0]);
        Assert.Equal(Enumerable.Range(1, 24).Select(hour => (double)hour), Load(site));
    }

    [Fact]
    public void Stamps_in_utc_are_moved_to_the_sites_clock()
    {
        var csv = string.Join('\n', Enumerable.Range(0, 24).Select(hour => $"2021-01-10T{hour:00}:00Z,{(hour == 20 ? 9 : 1)}"));

        Assert.Equal([1, 9, 1], Load(folder.WithLoad(csv, "start: 2021-01-10 11:00, hours: 3, zone: America/Los_Angeles")));
        Assert.Contains("set time.zone", Assert.Single(folder.WithLoad(csv, "hours: 24").Warnings).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2023-11-05", "0 1 1 2", 0)]
    [InlineData("2023-03-12", "0 1 3 4", 0)]
    [InlineData("2023-03-12", "0 1 2 3", 1)]
    public void Clock_changes_are_followed_or_reported(string date, string hours, int warnings)
    {
        var site = folder.WithLoad(
            string.Join('\n', hours.Split(' ').Select((hour, i) => $"{date} {hour}:00,{i}")),
            "hours: 4, zone: America/Chicago"
        );

        Assert.Equal([0, 1, 2, 3], Load(site));
        Assert.Equal(warnings, site.Warnings.Count);
    }

    [Fact]
    public void Averaging_that_hides_a_peak_is_reported()
    {
        var site = folder.WithLoad("2021-01-01 00:00,100\n2021-01-01 00:30,300", "hours: 1");

        Assert.Equal([200], Load(site));
        Assert.Contains("from 300 to 200 kW", Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sum_with_a_synthetic_part_is_synthetic()
    {
        Assert.True(
            folder.WithLoad("1", "hours: 1", "{sum: [1, {file: x.csv, synthetic: true}]}").Nodes["a"].Loads["electricity"].IsSynthetic
        );
        Assert.False(folder.WithLoad("1", "hours: 1").Nodes["a"].Loads["electricity"].IsSynthetic);
    }

    [Fact]
    public void The_machines_locale_changes_nothing()
    {
        var before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal([0.75], Load(folder.WithLoad("1.5", "hours: 1", "{file: x.csv, scale: 0.5}")));
            Assert.Contains("write 0.065 or 6.5%", Mistakes(Sound, "finance.discount_rate=6.5")[0].Message, StringComparison.Ordinal);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Given_days_are_sorted_and_their_weights_checked()
    {
        var site = WithDays("Weight;Date\n200,5;2017-07-13\n100;2017-01-12");

        Assert.Equal(
            [(new LocalDate(2017, 1, 12), 100), (new LocalDate(2017, 7, 13), 200.5)],
            Assert.IsType<DayChoice.Given>(site.Time.Days).Days
        );
        Assert.Contains("add up to 300.5", Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_bad_day_is_reported_at_its_line()
    {
        var problems = Assert
            .Throws<CaseException>(() =>
                WithDays("date,weight\n2017-01-12,1\n2017-01-12,1\n2018-01-01,1\n12.01.2017,1\n2017-02-01,0\n2017-12-31,1")
            )
            .Problems;

        Assert.Equal([3, 4, 5, 6], problems.Select(problem => problem.Line));
        Assert.All(problems, problem => Assert.EndsWith("days.csv", problem.File, StringComparison.Ordinal));
    }

    private static string Rows(int count, Func<int, int> value) => string.Join('\n', Enumerable.Range(0, count).Select(value));

    private Site WithDays(string csv)
    {
        folder.Write("days.csv", csv);
        return CaseReader.Parse(Sound, "case.yaml", folder.Path, ["time={days: days.csv}"]);
    }
}
