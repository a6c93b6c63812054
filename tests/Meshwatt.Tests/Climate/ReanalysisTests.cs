using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.WeatherFiles;
using Meshwatt.Tests.Reading;
using static System.FormattableString;
using static Meshwatt.Tests.Climate.Skies;

namespace Meshwatt.Tests.Climate;

/// <summary>Chicago's EPW file, written out as NASA POWER and Open-Meteo would write it, must give the yield of the EPW file.</summary>
public sealed class ReanalysisTests : IDisposable
{
    /// <summary>Steep and facing east, so that a clock that is an hour out changes the yield by far more than the tolerance.</summary>
    private const string Panels = "{type: pv, tilt: 60, azimuth: 90}";
    private const string Zone = "zone: America/Chicago";

    private static readonly DateTime January = new(2017, 1, 1);

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(" in LST", 0, "Wh/m^2", 1)]
    [InlineData("", 0, "MJ/hr", 0.0036)]
    [InlineData("", 6, "W/m^2", 1)]
    [InlineData(" in UTC", 6, "kW-hr/m^2", 0.001)]
    public void NASA_POWER_is_read_on_its_clock_and_in_its_unit(string clock, int ahead, string unit, double factor)
    {
        string[] names = ["ALLSKY_SFC_SW_DWN", "ALLSKY_SFC_SW_DNI", "ALLSKY_SFC_SW_DIFF"];
        var header =
            Nasa(clock)
            + string.Concat(names.Select(name => $"{name}     Sunshine ({unit}) \n"))
            + $"-END HEADER-\nYEAR,MO,DY,HR,{string.Join(',', names)},T2M,WS50M\n";
        var site = Read(
            Write(header, (time, row) =>
                $"{time:yyyy,M,d,H},{row(-ahead).Global * factor},{
                (row(-ahead).Global == 0 ? -999 : row(-ahead).Beam * factor)},{
                row(-ahead).Diffuse * factor},{row(-ahead).AirC},5"
            ),
            Panels,
            Zone
        );

        Assert.Empty(site.Warnings);
        Assert.Equal(50, site.Weather!.Year.WindHeightM);
        Assert.Equal(1, site.Yield().Sum() / Read(Shared(Chicago), Panels, Zone).Yield().Sum(), 0.002);
    }

    [Fact]
    public void Global_irradiance_alone_is_divided_and_said_to_be()
    {
        var header = Nasa(" in LST") + "-END HEADER-\nYEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,T2M,WS10M\n";
        var site = Read(Write(header, (time, row) => $"{time:yyyy,M,d,H},{row(0).Global},{row(0).AirC},{row(0).Wind}"), time: Zone);

        Assert.Contains("parts are estimated", Assert.Single(site.Warnings).Message, StringComparison.Ordinal);
        Assert.Equal(1, site.Yield().Sum() / Read(Shared(Chicago)).Yield().Sum(), 0.03);
    }

    [Fact]
    public void Rows_that_are_not_yet_there_are_left_out()
    {
        var header = Nasa(" in LST") + "-END HEADER-\nYEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,T2M\n";

        var (year, warnings) = WeatherFile.Read(
            Write(header, (time, row) => $"{time:yyyy,M,d,H},{(time.Month == 12 ? -999 : row(0).Global)},5")
        );

        Assert.Equal(8760 - (31 * 24), year.Rows.Count);
        Assert.Contains(warnings, warning => warning.Contains("are left out", StringComparison.Ordinal));
    }

    /// <summary>
    /// A file that was downloaded in summer is on summer time all year. 36 km/h are 10 m/s, as are 22.3694 mph and 19.4384
    /// knots.
    /// </summary>
    [Theory]
    [InlineData(0, "GMT", "°C", "km/h", 36, false)]
    [InlineData(-5, "America/Chicago", "°F", "mp/h", 22.3694, false)]
    [InlineData(-6, "America/Chicago", "°C", "kn", 19.4384, true)]
    public void Open_Meteo_has_the_sunshine_of_the_hour_before(
        int offset,
        string zone,
        string degrees,
        string speed,
        double wind,
        bool isUnix
    )
    {
        var header =
            "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
            + Invariant($"41.98,-87.92,201.0,{offset * 3600},{zone},X\n\n")
            + $"time,temperature_2m ({degrees}),wind_speed_10m ({speed}),"
            + "shortwave_radiation (W/m²),direct_normal_irradiance (W/m²),diffuse_radiation (W/m²)\n";
        var ahead = offset + 6;
        string Stamp(DateTime time) =>
            isUnix ? Invariant($"{(time.AddHours(-offset) - DateTime.UnixEpoch).TotalSeconds}") : Invariant($"{time:yyyy-MM-ddTHH:mm}");
        var path = Write(header, (time, row) =>
            $"{Stamp(time)},{(degrees == "°F" ? (row(-ahead).AirC * 1.8) + 32 : row(-ahead).AirC)},{wind},{
                row(-ahead - 1).Global},{row(-ahead - 1).Beam},{row(-ahead - 1).Diffuse}"
        );
        File.AppendAllText(path, "\n\ntime,temperature_2m_max (°C),rain_sum (mm)\n2017-01-01,3,0\n2017-01-02,4,0");
        var (site, epw) = (Read(path, Panels, Zone), Read(Shared(Chicago), Panels, Zone));

        Assert.Empty(site.Warnings);
        Assert.Equal(10, site.Weather!.Year.Rows[0].Wind, 1e-3);
        Assert.Equal(epw.OutdoorAt("2017-07-01 15:00"), site.OutdoorAt("2017-07-01 15:00"), 1e-9);
        Assert.Equal(epw.Weather!.Lay(row => row.Beam)[4000], site.Weather.Lay(row => row.Beam)[4000], 1e-9);
        Assert.Equal(epw.Weather.Year.SunKwhPerM2, site.Weather.Year.SunKwhPerM2, 0.2);
    }

    /// <summary>Day 45371 is 20 March 2024. The last row has no day before it, and keeps its own sunshine.</summary>
    [Theory]
    [InlineData("45371.4583333", "45371.5")]
    [InlineData("3/20/2024 11:00", "3/20/2024 12:00")]
    public void Open_Meteo_may_have_been_through_a_spreadsheet(string first, string second)
    {
        var path = folder.Write(
            "x.csv",
            "latitude,longitude,utc_offset_seconds\n50,0,0\n,,,\n"
                + $"temperature_2m (°C),diffuse_radiation (W/m²),direct_radiation (W/m²),time\n5,100,200,{first}\n6,150,250,{second}"
        );

        var row = WeatherFile.Read(path).Year.Rows[0];

        Assert.Equal((new NodaTime.LocalDateTime(2024, 3, 20, 11, 0), 400, 150, 5), (row.Slot, row.Global, row.Diffuse, row.AirC));
    }

    [Fact]
    public void Open_Meteo_for_several_places_is_refused()
    {
        var path = folder.Write(
            "x.csv",
            "location_id,latitude,longitude,utc_offset_seconds\n0,1,2,0\n1,3,4,0\n\n"
                + "location_id,time,temperature_2m,shortwave_radiation\n"
        );

        Assert.Contains("one place", Assert.Throws<BadInputException>(() => WeatherFile.Read(path)).Message, StringComparison.Ordinal);
    }

    /// <summary>27 km/h are 7.5 m/s, half way from 3 to 12.</summary>
    [Fact]
    public void A_turbines_speed_is_converted()
    {
        var path = folder.Write("x.csv", "time,wind_speed_100m (km/h)\n2017-01-01T00:00,27\n2017-01-01T01:00,27");

        Assert.Equal(0.5, Read(Coast, $"{{type: wind, speed: '{path}'}}", "hours: 2").Yield()[0], 1e-9);
    }

    [Theory]
    [InlineData("Lat, Lon: 39.73, -105.18", 2)]
    [InlineData("Lat, Lng: 39.73, -105.18", 2)]
    [InlineData("BOULDER, CO", 10)]
    public void The_wind_of_PVWatts_is_as_high_as_its_sources(string location, double height)
    {
        var text = File.ReadAllText(Shared(Golden)).Replace("Lat, Lon: 39.73, -105.18", location, StringComparison.Ordinal);

        Assert.Equal(height, WeatherFile.Read(folder.Write("x.csv", text)).Year.WindHeightM);
    }

    [Fact]
    public void SAM_has_other_headings_and_a_row_of_units()
    {
        var path = Write("lat,long,tz\n41.98,-87.92,-6\nyr,mo,day,hr,gh,dn,df,ambient,wspd\n,,,,W/m2,W/m2,W/m2,C,m/s\n", (time, row) =>
            $"{time:yyyy,M,d,H},{row(0).Global},{row(0).Beam},{row(0).Diffuse},{row(0).AirC},{row(0).Wind}"
        );

        Assert.Equal(1, Read(path, Panels).Yield().Sum() / Read(Shared(Chicago), Panels).Yield().Sum(), 0.002);
    }

    private static string Nasa(string clock) =>
        "-BEGIN HEADER-\nNASA/POWER Source Native Resolution Hourly Data \n"
        + $"Dates (month/day/year): 01/01/2017 through 12/31/2017{clock}\nLocation: Latitude  41.98   Longitude -87.92 \n"
        + "The value for missing source data: -999 \nParameter(s): \n";

    /// <summary>A line for each hour of a year, made from its time and from the EPW row so many hours later.</summary>
    private string Write(string header, Func<DateTime, Func<int, WeatherRow>, FormattableString> line)
    {
        var rows = WeatherFile.Read(Shared(Chicago)).Year.Rows;
        var lines = Hours(January, 365).Select((time, hour) => Invariant(line(time, later => rows[(hour + later + 8760) % 8760])));
        return folder.Write("x.csv", header + string.Join('\n', lines));
    }
}
