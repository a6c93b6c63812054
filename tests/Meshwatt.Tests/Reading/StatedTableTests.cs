using System.Text;
using Meshwatt.IO.Meters;
using Meshwatt.IO.Meters.Espi;
using Meshwatt.IO.Tables;
using static System.FormattableString;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

/// <summary>What a table says of itself: its clock, its missing rows, and which columns belong together.</summary>
public sealed class StatedTableTests : IDisposable
{
    private static readonly DateTime Day = new(2021, 1, 13);

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>The rows run from 00:00 to 23:00 as written. Berlin is an hour ahead of UTC, and 30° E two.</summary>
    [Theory]
    [InlineData("# Units: time in UTC, electricity in kW\ntime,kW", "2021-01-13 01:00")]
    [InlineData("All times are in UTC\ntime,kW", "2021-01-13 01:00")]
    [InlineData("Date-Time (UTC),kW", "2021-01-13 01:00")]
    [InlineData("Time (UTC+02:00),kW", "2021-01-12 23:00")]
    [InlineData("Time (UTC+1),kW", "2021-01-13 00:00")]
    [InlineData("timestampUTC,kW", "2021-01-13 01:00")]
    [InlineData("Time (GMT/BST),kW", "2021-01-13 00:00")]
    [InlineData("time (UTC),kW", "2021-01-13 01:00")]
    [InlineData("Time zone:,Europe/Helsinki\ntime,kW", "2021-01-12 23:00")]
    [InlineData("time (Europe/Helsinki),kW", "2021-01-12 23:00")]
    [InlineData("latitude,utc_offset_seconds,timezone\n52,7200,Europe/Berlin\n\ntime,kW", "2021-01-12 23:00")]
    [InlineData("NASA/POWER\nLocation: Latitude 5 Longitude 31.2\ntime,kW", "2021-01-12 23:00")]
    [InlineData("Timestamps mark the end of each interval\ntime,kW", "2021-01-12 23:00")]
    [InlineData("Billing period ending 13 January\ntime,kW", "2021-01-13 00:00")]
    [InlineData("Download time 08:00 UTC\ntime,kW", "2021-01-13 00:00")]
    public void A_stated_clock_is_followed(string header, string start)
    {
        var site = folder.WithLoad(
            Rows(header, 24, hour => $"{Day.AddHours(hour):yyyy-MM-dd HH:mm},{hour % 5}"),
            "hours: 24, zone: Europe/Berlin"
        );

        Assert.Equal(start, site.Timeline.Label(0));
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => hour % 5.0), Load(site));
    }

    [Theory]
    [InlineData("time,local_time,kW", "Europe/Berlin", "2021-01-13 01:00")]
    [InlineData("time,local_time,kW", "Europe/Lisbon", "2021-01-13 00:00")]
    [InlineData("# stamp in UTC\nstamp,Local time,kW", "Europe/Berlin", "2021-01-13 01:00")]
    public void Local_times_beside_a_day_of_UTC_are_starts(string header, string zone, string start)
    {
        var csv = Rows(header, 24, hour => $"{Day.AddHours(hour):yyyy-MM-dd HH:mm},{Day.AddHours(hour + 1):yyyy-MM-dd HH:mm},1");

        Assert.Equal(start, folder.WithLoad(csv, $"hours: 24, zone: {zone}").Timeline.Label(0));
    }

    /// <summary>Each format is given the row's time, its hour from 1, and its hour times 100.</summary>
    [Theory]
    [InlineData("Date (UTC),Hour", "{0:yyyy-MM-dd,H}", "01:00")]
    [InlineData("Date,Hour_UTC", "{0:yyyy-MM-dd,H}", "01:00")]
    [InlineData("Year,Month,Day,Hour (UTC)", "{0:yyyy,M,d,H}", "01:00")]
    [InlineData("yr,mo,da,hr", "{0:yy,M,d,H}", "00:00")]
    [InlineData("#YY,MM,DD,hh,mm", "{0:yyyy,MM,dd,HH,mm}", "00:00")]
    [InlineData("Year,Month,Day,Hour of Day", "{0:yyyy,M,d,H}", "00:00")]
    [InlineData("Year,Month,Day,Period", "{0:yyyy,M,d},{1}", "00:00")]
    [InlineData("Year,Month,Day,Hour", "{0:yyyy,M,d},{2}", "00:00")]
    public void A_time_in_several_columns_keeps_its_clock(string header, string format, string start)
    {
        string Time(int hour) =>
            string.Format(System.Globalization.CultureInfo.InvariantCulture, format, Day.AddHours(hour), hour + 1, hour * 100);

        var site = folder.WithLoad(Rows($"{header},kW", 24, hour => $"{Time(hour)},{hour % 5}"), "hours: 24, zone: Europe/Berlin");

        Assert.Equal($"2021-01-13 {start}", site.Timeline.Label(0));
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => hour % 5.0), Load(site));
    }

    [Fact]
    public void A_day_that_is_marked_missing_in_a_row_a_day_is_a_gap()
    {
        static string Hours(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, 24).Select(cell));
        var csv = Rows($"Date,{Hours(hour => $"{hour:00}:00")},Quality", 3, day =>
            $"2021-01-{13 + day},{Hours(_ => day == 1 ? "0" : "2")},{(day == 1 ? "Missing" : "Actual")}"
        );

        Assert.Equal(Enumerable.Repeat(2.0, 72), Load(folder.WithLoad(csv, "hours: 72")));
    }

    /// <summary>The run begins on 1 January 2016, and reaches a 29 February.</summary>
    [Fact]
    public void A_design_day_in_December_begins_no_new_year()
    {
        DateTime DayOf(int row) => row < 24 ? new(2016, 12, 21) : new DateTime(2016, 1, 1).AddDays((row / 24) - 1);
        var csv = Rows("Date/Time,Electricity:Facility [W](Hourly)", 24 * 62, row =>
            $" {DayOf(row):MM/dd}  {(row % 24) + 1:00}:00:00,{row / 24 * 1000}"
        );

        var site = folder.WithLoad(csv, "hours: 1464");

        Assert.Equal("2016-01-01 00:00", site.Timeline.Label(0));
        Assert.Equal(Enumerable.Range(24, 1464).Select(row => (double)(row / 24)), Load(site));
    }

    /// <summary>Half hours of 1 and 0.5 kWh are 3 kW. The first channel comes twice, and the voltage has no unit.</summary>
    [Fact]
    public void The_import_of_a_NEM12_site_is_the_sum_of_its_channels()
    {
        static string Channel(string suffix, string unit, string value) =>
            $"200,6001,E1E2V1,,{suffix},,,{unit},30,\n300,20210113,{string.Join(',', Enumerable.Repeat(value, 48))},A,,,,\n";
        var csv = Channel("E1", "kWh", "1") + Channel("E2", "kWh", "0.5") + Channel("V1", "", "230") + Channel("E1", "kWh", "1");

        Assert.Equal(Enumerable.Repeat(3.0, 24), Load(folder.WithLoad(csv, "hours: 24", "{file: x.csv, column: import}")));
    }

    /// <summary>The middle hour is written as 0. As a gap it lies half way between 2 and 6.</summary>
    [Theory]
    [InlineData("kW,Status", "{0},valid", "0,INVALID", 4)]
    [InlineData("kW,readingQuality", "{0},A", "0,N", 4)]
    [InlineData("kW,Data flag", "{0},", "0,No data", 4)]
    [InlineData("kW,Datenstatus", "{0},gültig", "0,ungültig", 4)]
    [InlineData("kW,Read Type", "{0},Actual", "0,Missing", 4)]
    [InlineData("kW,Notes", "{0},", "9999,Invalid reading", 4)]
    [InlineData("kW,Notes", "{0},", "0,closed for bad weather", 0)]
    [InlineData("kW,Status", "{0},ok", "0,N/A", 4)]
    [InlineData("kW,is_valid", "{0},1", "0,0", 4)]
    [InlineData("kW,Missing", "{0},false", "0,true", 4)]
    [InlineData("kW,Status", "{0},actual", "0,missing - estimated", 0)]
    [InlineData("kW,Status", "{0},running", "0,fault", 0)]
    [InlineData("kW,DST flag", "{0},N", "0,N", 0)]
    [InlineData("power (kW),power_status,heat (kW),heat_status", "{0},ok,1,ok", "0,ok,0,missing", 0)]
    [InlineData("power (kW),heat (kW),heat_status,power_status", "{0},1,ok,ok", "0,0,ok,missing", 4)]
    [InlineData("A (kW),Status,B (kW),Status", "{0},ok,1,ok", "0,ok,0,missing", 0)]
    [InlineData("A (kW),Status,B (kW),Status", "{0},ok,1,ok", "0,missing,0,ok", 4)]
    public void A_row_that_is_marked_is_a_gap(string header, string good, string odd, double middle)
    {
        var csv = Rows($"time,{header}", 3, hour =>
            $"{Day.AddHours(hour):yyyy-MM-dd HH:mm},{
            (hour == 1 ? odd : good.Replace("{0}", hour == 0 ? "2" : "6", StringComparison.Ordinal))}"
        );

        Assert.Equal([2, middle, 6], Load(folder.WithLoad(csv, "hours: 3", "{file: x.csv, column: 2}")));
    }

    [Fact]
    public void Marked_rows_are_copied_from_other_days_up_to_two_days()
    {
        static string Csv(int valid) =>
            Rows("time,kW,Status", 120, hour =>
                $"{Day.AddHours(hour):yyyy-MM-dd HH:mm},{(hour < valid ? hour % 24 : 0)},{(hour < valid ? "valid" : "invalid")}"
            );
        var site = folder.WithLoad(Csv(72), "hours: 120");

        Assert.Equal(Enumerable.Range(0, 120).Select(hour => hour % 24.0), Load(site));
        Assert.Contains(site.Warnings, warning => warning.Message.Contains("marks 48 rows", StringComparison.Ordinal));
        Assert.Contains(
            "max_gap_hours: 49",
            Assert.Throws<CaseException>(() => folder.WithLoad(Csv(71), "hours: 120")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Sunrise_is_not_a_rows_time()
    {
        var csv = Rows("time,kW,sunrise", 3, day =>
            $"{Day.AddDays(day):yyyy-MM-dd},5,{Day.AddDays(day).AddMinutes(480 - day):yyyy-MM-ddTHH:mm}"
        );

        Assert.Equal("2021-01-13 00:00", folder.WithLoad(csv, "hours: 72").Timeline.Label(0));
    }

    [Fact]
    public void A_stated_fill_value_is_a_gap() =>
        Assert.Equal(
            [2, 4, 6, 1],
            Load(
                folder.WithLoad(
                    "Missing values: -999\nYEAR,MO,DY,HR,kW\n2021,1,13,0,2\n2021,1,13,1,-999.0\n2021,1,13,2,6\n2021,1,13,3,1",
                    "hours: 4"
                )
            )
        );

    [Theory]
    [InlineData("YEAR,MO,DY,HR", "2021,2,3,{0}")]
    [InlineData("yr,mon,day,hr,min", "2021,2,3,{0},0")]
    [InlineData("YYYY,MM,DD,HH", "2021,02,03,0{0}")]
    [InlineData("YEAR,DOY,HR", "2021,34,{0}")]
    public void A_time_may_be_split_over_columns(string header, string row)
    {
        var site = folder.WithLoad(
            Rows($"{header},kW", 3, hour => $"{row.Replace("{0}", Invariant($"{hour}"), StringComparison.Ordinal)},{hour + 5}"),
            "hours: 3"
        );

        Assert.Equal("2021-02-03 00:00", site.Timeline.Label(0));
        Assert.Equal([5, 6, 7], Load(site));
    }

    /// <summary>Each quarter holds its own number, so none may be lost or swapped.</summary>
    [Theory]
    [InlineData(3, 12, 1, 23)]
    [InlineData(11, 5, -1, 25)]
    public void A_row_that_starts_on_the_old_clock_and_ends_on_the_new_keeps_its_place(int month, int day, int change, int hours)
    {
        DateTime End(int quarter) => new DateTime(2023, month, day).AddMinutes(15 * (quarter + 1)).AddHours(quarter >= 8 ? change : 0);
        var csv = Rows("USAGE_DATE,USAGE_START_TIME,USAGE_END_TIME,USAGE_KWH", 4 * hours, quarter =>
            $"2023-{month:00}-{day:00},{End(quarter - 1):HH:mm},{End(quarter):HH:mm},{(200 - quarter) / 4.0}"
        );
        var site = folder.WithLoad(csv, $"hours: {hours}, step_minutes: 15, zone: America/Chicago");

        Assert.Equal(Enumerable.Range(0, 4 * hours).Select(quarter => 200.0 - quarter), Load(site));
    }

    [Theory]
    [InlineData(2, new[] { 2.0, 2, 2, 2 })]
    [InlineData(4, new[] { 0.4, 0.8, 1.2, 1.6 })]
    public void Each_column_has_the_unit_beside_it(int column, double[] kw)
    {
        var csv = Rows("time,Usage,Units,Usage,Units", 8, quarter =>
            $"{Day.AddMinutes(15 * quarter):yyyy-MM-dd HH:mm},{(quarter % 4 == 0 ? "2,kWh" : "-,-")},{100 * ((quarter % 4) + 1)},Wh"
        );

        Assert.Equal(kw, Load(folder.WithLoad(csv, "hours: 1, step_minutes: 15", $"{{file: x.csv, column: {column}}}")), (a, b) =>
            Math.Abs(a - b) < 1e-9
        );
    }

    [Theory]
    [InlineData("2", new[] { 8.0, 8, 8, 8 })]
    [InlineData("Quarter kWh", new[] { 36.0, 32, 28, 24 })]
    public void Tables_side_by_side_have_their_own_times(string column, double[] kw)
    {
        var csv = Rows("Time,Hour kWh,,Time,Quarter kWh", 8, row =>
            $"{(row < 2 ? Invariant($"{Day.AddHours(row):yyyy-MM-dd HH:mm},{8 - row}") : ",")},,{
                Day.AddMinutes(15 * row):yyyy-MM-dd HH:mm},{9 - row}"
        );

        Assert.Equal(kw, Load(folder.WithLoad(csv, "hours: 1, step_minutes: 15", $"{{file: x.csv, column: {column}}}")));
    }

    [Theory]
    [InlineData("", ',')]
    [InlineData("My meter\n\n", ',')]
    [InlineData("100,NEM12,202101140000,A,B\n", ';')]
    public void NEM12_needs_no_outer_records_and_takes_a_days_last_version(string above, char separator)
    {
        static string Record(double kwh, int updated) =>
            Invariant($"300,20210113{string.Concat(Enumerable.Repeat(Invariant($",{kwh}"), 48))},A,,,202101{updated}000000\n");
        var file =
            above
            + "200,6001,E1,1,E1,N1,9,KWH,30,\n"
            + Record(1.5, 20)
            + Record(7, 14)
            + "200,6001,E1,2,G1,,9,pf,30,\n"
            + Record(0.9, 14)
            + "200,6001,E1,3,E2,,9,KWH,30,\n";
        var saved = separator == ',' ? file : file.Replace(',', ';').Replace('.', ',');

        Assert.Equal([3, 3], Load(folder.WithLoad(saved, "hours: 2")));
    }

    [Fact]
    public void The_design_days_of_EnergyPlus_are_left_out()
    {
        string[] days = ["07/21", "01/21", "01/01", "01/02"];
        var csv = Rows("Date/Time,Electricity:Facility [kW](Hourly)", 96, row =>
            $" {days[row / 24]}  {(row % 24) + 1:00}:00:00,{row / 24}"
        );

        Assert.Equal(
            [.. Enumerable.Repeat(2.0, 24), .. Enumerable.Repeat(3.0, 24)],
            Load(folder.WithLoad(csv, "start: 2017-01-01, hours: 48"))
        );
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("windows-1252")]
    public void Letters_outside_ASCII_are_kept(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var path = folder.Write("x.csv", "Nr;Zählerstand (m³)\n1;1\u00A0000,5\n2;7,5", encoding);

        var readings = new SeriesFiles("").Read(new ReadingKeys { File = path, Column = "2" }, Purpose.Any);

        Assert.Equal(("Zählerstand (m³)", 1000.5), (readings.Heading, readings.Values[0]));
    }

    [Fact]
    public void Packed_pages_give_back_their_cells_in_any_order()
    {
        static string[] Row(int row) =>
            [.. Enumerable.Range(0, 1 + (row % 3)).Select(column => Invariant($"{row}°{column}{new string('x', 400)}"))];
        var cells = new Cells("x.csv", ',');
        for (var row = 0; row < 12_000; row++)
        {
            Array.ForEach(Row(row), cell => cells.Add(cell));
            cells.EndRow(3 * row);
        }

        Assert.All(Enumerable.Range(0, 300).Select(i => i * 7919 % 12_000), row =>
        {
            var held = cells[row, 0];
            Assert.Equal(Row(11_999 - row), cells.Texts(11_999 - row));
            Assert.Equal((Row(row)[0], 3 * row), (held.ToString(), cells.Line(row)));
        });
    }

    private static string Rows(string header, int count, Func<int, FormattableString> row) =>
        string.Join('\n', Enumerable.Range(0, count).Select(i => Invariant(row(i))).Prepend(header));
}
