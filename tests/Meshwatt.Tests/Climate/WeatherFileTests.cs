using System.Text;
using Meshwatt.IO;
using Meshwatt.IO.WeatherFiles;
using Meshwatt.Tests.Reading;
using static System.FormattableString;
using static Meshwatt.Tests.Climate.Skies;

namespace Meshwatt.Tests.Climate;

public sealed class WeatherFileTests : IDisposable
{
    private static readonly DateTime March = new(2017, 3, 20);

    private readonly CaseFolder folder = new();

    /// <summary>The sunshine of the EPW files is as published with them; that of the others is pvlib's reading.</summary>
    [Theory]
    [InlineData("USA_CA_San.Francisco.Intl.AP.724940_TMY3.epw", "EPW", 1716, 37.62, -122.4, -8)]
    [InlineData("USA_MD_Baltimore-Washington.Intl.AP.724060_TMY3.epw", "EPW", 1488, 39.17, -76.68, -5)]
    [InlineData(Chicago, "EPW", 1407, 41.98, -87.92, -6)]
    [InlineData(LosAngeles, "EPW", 1825, 33.933, -118.4, -8)]
    [InlineData(Santiago, "EPW", 1910, -33.393, -70.786, -4)]
    [InlineData(Greensboro, "TMY3", 1566, 36.1, -79.95, -5)]
    [InlineData(Denver, "NSRDB", 1686, 39.69, -105.1, -7)]
    [InlineData(Piedmont, "PVGIS", 1436, 45, 8, 0)]
    [InlineData(Golden, "PVWatts", null, 39.73, -105.18, -7)]
    public void A_public_file_reads_to_its_figures(string file, string kind, int? sun, double latitude, double longitude, double offset)
    {
        var facts = WeatherFile.Describe(Shared(file));
        double Number(string key) => facts.Facts.Single(fact => fact.Key == key).Number!.Value;

        Assert.True(WeatherFile.Recognises("renamed.txt", File.ReadAllText(Shared(file))));
        Assert.StartsWith(kind, facts.Kind, StringComparison.Ordinal);
        Assert.Empty(facts.Warnings);
        Assert.Equal(
            (8760, 60, latitude, longitude, offset),
            (Number("rows"), Number("step_minutes"), Number("latitude"), Number("longitude"), Number("utc_offset"))
        );
        Assert.True(sun is null || Math.Abs(Number("ghi_kwh_per_m2") - sun.Value) <= 0.5);
    }

    [Fact]
    public void The_columns_of_a_PVWatts_file_add_up_to_its_totals()
    {
        var rows = WeatherFile.Read(Shared(Golden)).Year.Rows;

        Assert.Equal(
            (2041421, 550373, 59796, 16645),
            (rows.Sum(row => row.Beam), rows.Sum(row => row.Diffuse), rows.Sum(row => row.AirC), rows.Sum(row => row.Wind))
        );
    }

    /// <summary>February is from a leap year, whose 29th a typical year leaves out.</summary>
    [Theory]
    [InlineData("02/28/1996,22:00 02/28/1996,23:00 03/01/1996,00:00 03/01/1990,01:00", 60, "02-28 21:00")]
    [InlineData("02/28/1996,23:30 02/28/1996,24:00 03/01/1990,00:30 03/01/1990,01:00", 30, "02-28 23:00")]
    public void A_TMY3_row_ends_at_its_time(string stamps, int minutes, string start)
    {
        const string Head = "1,Here,NC,-5,36.1,-79.95,273\nDate (MM/DD/YYYY),Time (HH:MM),GHI,DNI,DHI,Dry-bulb (C),Wspd\n";
        var rows = stamps.Split(' ').Select(stamp => $"{stamp},0,0,0,5,2\n");

        var year = WeatherFile.Read(folder.Write("tmy3.csv", Head + string.Concat(rows))).Year;

        Assert.Equal((4, minutes, start), (year.Rows.Count, year.StepMinutes, Invariant($"{year.Rows[0].Slot:MM-dd HH:mm}")));
    }

    [Fact]
    public void No_meter_or_price_file_passes_for_weather()
    {
        string[] files = [.. Directory.GetFiles(Places.Shared("data/meters")), .. Directory.GetFiles(Places.Shared("data/prices"))];

        Assert.NotEmpty(files);
        Assert.DoesNotContain(files, file => WeatherFile.Recognises(file, File.ReadAllText(file)));
    }

    [Theory]
    [InlineData(Chicago)]
    [InlineData(Greensboro)]
    [InlineData(Denver)]
    [InlineData(Piedmont)]
    [InlineData(Golden)]
    public void A_file_that_a_European_spreadsheet_saved_reads_the_same(string file)
    {
        var clean = string.Join('\n', File.ReadLines(Shared(file)).Take(200));
        var saved =
            "My weather\r\n\r\n"
            + clean.Replace(',', ';').Replace('.', ',').ToUpperInvariant().Replace("\n", "\r\n;;;\r\n", StringComparison.Ordinal);

        var (expected, actual) = (
            WeatherFile.Read(folder.Write("a.csv", clean)).Year,
            WeatherFile.Read(folder.Write("b.csv", saved, Encoding.Unicode)).Year
        );

        Assert.Equal(expected.Rows, actual.Rows);
        Assert.Equal(expected with { Rows = actual.Rows, Place = actual.Place }, actual);
    }

    [Fact]
    public void Missing_values_and_rows_are_filled_along_a_line_and_counted()
    {
        var lines = Epw(March, 1, start => start.Hour == 2 ? 99.9 : start.Hour)
            .Split('\n')
            .Where(line => !line.StartsWith("2017,3,20,4,", StringComparison.Ordinal));

        var (year, warnings) = WeatherFile.Read(folder.Write("x.epw", string.Join('\n', lines)));

        Assert.Equal(Enumerable.Range(0, 24).Select(hour => (double)hour), year.Rows.Select(row => Math.Round(row.AirC, 9)));
        Assert.Contains(warnings, warning =>
            warning.StartsWith("the temperature is missing in 2 of its rows, first on line 5", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("2017,3,20,3,60,?,20.02", "2017,3,20,2,60,?,20.02", 5, "20 March 01:00 comes twice")]
    [InlineData("2017,3,20,3,", "2017,3,21,3,", 5, "follows 20 March 01:00")]
    [InlineData("2017,3,20,3,", "2017,13,20,3,", 5, "date or time cannot be read")]
    [InlineData("?,20.02", "?,warm", 5, "'warm' in column 7 is not a number")]
    [InlineData("?,20.02", "?,75", 5, "cannot be in °C")]
    [InlineData(",300,500,", ",300,9999,", 10, "global irradiance is missing in 10 rows")]
    [InlineData(",35,-120,", ",135,-120,", 1, "latitude")]
    [InlineData(",35,-120,", ",35,120,", 1, "east is positive")]
    [InlineData(",-120,-8,", ",-120,0,", 1, "utc_offset: -8}")]
    [InlineData("LOCATION", "PLACE", 1, "not a weather file")]
    public void A_faulty_file_is_refused_at_its_line(string old, string fault, int line, string words)
    {
        var path = folder.Write("x.epw", Epw(March, 2).Replace(old, fault, StringComparison.Ordinal));

        var problem = Assert.Throws<BadInputException>(() => WeatherFile.Read(path)).Diagnostic!;

        Assert.Equal(line, problem.Line);
        Assert.Contains(words, problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_stated_offset_mends_a_wrong_header()
    {
        var path = folder.Write("x.epw", Epw(March, 2, header: "LOCATION,Test,,,,1,35,-120,0,0"));

        var site = Read($"{{file: '{path}', utc_offset: -8}}", time: "start: 2017-03-20, hours: 24");

        Assert.Empty(site.Warnings);
        Assert.Equal(20.05, site.OutdoorAt("2017-03-20 05:00"), 9);
    }

    [Fact]
    public void An_EPW_file_from_PVGIS_is_found_to_be_in_UTC()
    {
        // At 15° E, daylight from 06:00 to 16:00 is centred on noon only if it is in UTC.
        var header =
            "LOCATION,unknown,-,unknown,ECMWF/ERA,unknown,45,15,1,0\nCOMMENTS 2,Irradiance Time Offset (h):-0.5\nDATA PERIODS,1,1\n";
        var rows = Hours(March, 3)
            .Select(start =>
                Invariant(
                    $"2017,3,{start.Day},{start.Hour + 1},0,?,{Mark(start):0.00},,,,,,,{Sun(start.AddHours(1))},0,{Sun(start.AddHours(1))},,,,,,1\n"
                )
            );

        var site = Read(folder.Write("x.epw", header + string.Concat(rows)), time: "start: 2017-03-21, hours: 24");

        Assert.Empty(site.Warnings);
        Assert.Equal(21.11, site.OutdoorAt("2017-03-21 12:00"), 9);
    }

    [Fact]
    public void Half_hourly_samples_in_UTC_stand_for_the_time_around_them()
    {
        var rows = Enumerable
            .Range(0, 3 * 48)
            .Select(i => March.AddMinutes(30 * i))
            .Select(utc =>
                Invariant(
                    $"2017,3,{utc.Day},{utc.Hour},{utc.Minute},{Sun(utc.AddHours(-8))},0,{(utc is { Hour: 20, Minute: 0 } ? 40 : 0)}\n"
                )
            );
        var path = folder.Write(
            "x.csv",
            "Source,Latitude,Longitude,Time Zone,Local Time Zone\nNSRDB,35,-120,0,-8\nYear,Month,Day,Hour,Minute,GHI,DNI,Temperature\n"
                + string.Concat(rows)
        );

        var site = Read(path, time: "start: 2017-03-20, hours: 24");

        Assert.Equal(
            (10, 10, 0),
            (site.OutdoorAt("2017-03-20 11:00"), site.OutdoorAt("2017-03-20 12:00"), site.OutdoorAt("2017-03-20 13:00"))
        );
        Assert.Equal(500, site.Weather!.Year.Rows.Max(row => row.Diffuse));
        Assert.Contains("no wind speeds", Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();
}
