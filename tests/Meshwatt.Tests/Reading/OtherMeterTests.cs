using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.IO.Meters;
using static System.FormattableString;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

/// <summary>Units, clocks and layouts of utilities and tools for which there is no public sample.</summary>
public sealed class OtherMeterTests : IDisposable
{
    private const string Quarters = "hours: 24, step_minutes: 15";

    private static readonly DateTime Day = new(2021, 1, 13);

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>A Btu is 1,055.056 J and a calorie 4.1868 J.</summary>
    [Theory]
    [InlineData("Heating load (MBH)", 2 * 1055.056 / 3600)]
    [InlineData("Heat (Gcal)", 2 * 4.1868e9 / 3.6e6)]
    [InlineData("Мощность МВт", 2000)]
    [InlineData("Load (kWh/day)", 2.0 / 24)]
    [InlineData("Use in kWh per day", 2.0 / 24)]
    [InlineData("Load (1000 kWh)", 2000)]
    public void A_headings_unit_is_converted(string heading, double kw) => Assert.Equal(kw, Load(Hours($"time,{heading}"))[0], 1e-6 * kw);

    [Theory]
    [InlineData("time,Steam (klb/hr)", "", "'klb/hr' in its heading")]
    [InlineData("time,Current (A)", "", "'A' in its heading")]
    [InlineData("All times are in UTC\ntime,kW", "", "its clock, UTC, is taken as the site's")]
    [InlineData("# Units: time in GMT\ntime,kW", "Europe/Berlin", "names the clock GMT")]
    [InlineData("MTU (CET/CEST),kW", "Europe/Lisbon", "names the clock CET")]
    [InlineData("MTU (CET/CEST),kW", "Europe/Berlin", null)]
    [InlineData("Time (UTC+05:30),kW", "Asia/Kolkata", null)]
    [InlineData("Time zone: EDT\ntime,kW", "America/New_York", null)]
    [InlineData("time,Load (Hourly)", "", null)]
    public void A_unit_or_a_clock_that_is_not_followed_is_reported(string header, string zone, string? words)
    {
        var warnings = Doubts(Hours(header, zone.Length > 0 ? $", zone: {zone}" : ""));

        Assert.Equal(words is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(words!, warning, StringComparison.Ordinal));
    }

    [Fact]
    public void A_local_time_goes_before_one_that_names_no_clock() =>
        IsTheDay("# Units: time in UTC\ntime,local_time,kW", (start, kw) =>
            $"{start.AddHours(8):yyyy-MM-dd HH:mm},{start:yyyy-MM-dd HH:mm},{kw}"
        );

    [Fact]
    public void Times_may_lack_their_colon() =>
        IsTheDay("Date,Time,kWh", (start, kw) =>
            $"01/13/2021,{(start.Minute == 45 ? (start.Hour + 1) * 100 : (start.Hour * 100) + start.Minute + 15)},{kw / 4}"
        );

    [Fact]
    public void Quarters_may_be_numbered_within_their_hour() =>
        IsTheDay("Delivery Date,Delivery Hour,Delivery Interval,kW", (start, kw) =>
            $"01/13/2021,{start.Hour + 1},{(start.Minute / 15) + 1},{kw}"
        );

    [Fact]
    public void A_unit_may_stand_in_the_rows_label() =>
        IsTheDay("MPRN,Read Value,Read Type,Read Date and End Time", (start, kw) =>
            $"10012345678,{kw},Active Import Interval (kW),{start.AddMinutes(15):dd-MM-yyyy HH:mm}"
        );

    [Fact]
    public void A_unit_may_stand_below_its_name_in_the_title() =>
        IsTheDay("PRM;Type de donnees;Unite;Pas en minutes\n123;Courbe de charge;W;\nHorodate;Valeur", (start, kw) =>
            $"{start.AddMinutes(15):s}+01:00;{1000 * kw}"
        );

    [Fact]
    public void A_net_that_repeats_the_consumption_needs_no_choice() =>
        IsTheDay("UOM,kWh\nDate,Start Time,Consumption,Generation,Net", (start, kw) =>
            $"{start:M/d/yyyy},{start:h:mm tt},{kw / 4},,{kw / 4}"
        );

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Export_lowers_the_net_whatever_its_sign(int export) =>
        IsTheDay("time,Import (kW),Export (kW)", (start, kw) => $"{start:s},{kw + 1},{export}", "{file: x.csv, column: net}");

    [Theory]
    [InlineData("011321")]
    [InlineData("031321")]
    [InlineData("130121")]
    public void A_date_of_six_digits_is_not_passed_over(string date) =>
        Refused($"DATE,KWH\n{date},1\n{date},2\n{date},3", "{file: x.csv, column: KWH}", "is not a timestamp");

    [Fact]
    public void A_code_for_a_missing_value_is_reported() =>
        Assert.Contains(Doubts(folder.WithLoad("kW\n1\n-9999", "hours: 2", "{file: x.csv, scale: 0}")), warning =>
            warning.StartsWith("-9999 on line 3", StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("00:15")]
    [InlineData("01:00")]
    public void Prices_are_not_described_as_a_load(string second)
    {
        folder.Write("x.csv", $"time,Price\n2021-01-13 00:00,40\n2021-01-13 {second},50");
        var facts = new SeriesFacts(new SeriesFiles(folder.Path), new() { File = "x.csv" }).Describe();

        Assert.Empty(facts.Warnings);
        Assert.DoesNotContain(facts.Facts, fact => fact.Key == "total_kwh");
    }

    [Fact]
    public void Of_several_units_the_remedy_keeps_the_energy() =>
        Refused("time,Volume,Unit\n2021-01-13 00:00,1,m3\n2021-01-13 00:00,11,kWh", "x.csv", "'Unit': 'kWh'");

    /// <summary>
    /// Sydney is an hour ahead of market time in January. The third half hour has no reading, and lies between 2 and 4 kWh.
    /// </summary>
    [Fact]
    public void A_NEM12_file_is_in_market_time_with_a_channel_each_way()
    {
        static string Record(string values) => $"300,20210113,{values}{string.Concat(Enumerable.Repeat(",1", 44))},V,,,20210114000000,\n";
        var file =
            "100,NEM12,202101140000,A,B\n200,6001,E1B1Q1,1,E1,N1,9,KWH,30,\n"
            + Record("2,2,0,4")
            + "400,1,2,A,,\n400,3,3,N,,\n400,4,48,A,,\n"
            + "200,6001,E1B1Q1,2,B1,N2,9,kWh,30,\n"
            + Record("1,0,0,0")
            + "200,6001,E1B1Q1,3,Q1,,9,KVARH,30,\n"
            + Record("9,9,9,9")
            + "900";
        var site = folder.WithLoad(file, "hours: 2, step_minutes: 30, zone: Australia/Sydney", "{file: x.csv, column: net}");

        Assert.Equal("2021-01-13 01:00", site.Timeline.Label(0));
        Assert.Equal([2, 4, 6, 8], Load(site));
        Assert.Equal([2, 0], Load(folder.WithLoad(file, "hours: 1, step_minutes: 30", "{file: x.csv, column: b1}")));
        Refused(file.Replace("KWH,30", "KWH,15", StringComparison.Ordinal), "x.csv", "96 numbers");
    }

    private static List<string> Doubts(Site site) =>
        [.. site.Warnings.Where(warning => warning.File.EndsWith("x.csv", StringComparison.Ordinal)).Select(warning => warning.Message)];

    private Site Hours(string header, string time = "") =>
        folder.WithLoad($"{header}\n2021-01-13 00:00,2\n2021-01-13 01:00,3\n2021-01-13 02:00,2", "hours: 3" + time);

    private void Refused(string csv, string series, string words) =>
        Assert.Contains(Assert.Throws<CaseException>(() => folder.WithLoad(csv, "hours: 3", series)).Problems, problem =>
            problem.Message.Contains(words, StringComparison.Ordinal)
        );

    /// <summary>A day of quarter hours, each with its own load, must come out as it went in.</summary>
    private void IsTheDay(string header, Func<DateTime, double, FormattableString> row, string series = "x.csv")
    {
        double[] kw = [.. Enumerable.Range(0, 96).Select(quarter => 4.0 * (100 - quarter))];
        var site = folder.WithLoad(
            string.Join('\n', kw.Select((value, quarter) => Invariant(row(Day.AddMinutes(15 * quarter), value))).Prepend(header)),
            Quarters,
            series
        );

        Assert.Equal("2021-01-13 00:00", site.Timeline.Label(0));
        Assert.Equal(kw, Load(site), (expected, read) => Math.Abs(expected - read) < 1e-9);
    }
}
