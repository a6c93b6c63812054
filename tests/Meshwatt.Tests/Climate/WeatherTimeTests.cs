using Meshwatt.Results;
using Meshwatt.Tests.Reading;
using static System.FormattableString;
using static Meshwatt.Tests.Climate.Skies;

namespace Meshwatt.Tests.Climate;

public sealed class WeatherTimeTests : IDisposable
{
    private readonly CaseFolder folder = new();

    /// <summary>The file's temperature names the day and the hour of standard time.</summary>
    [Theory]
    [InlineData(2017, "start: 2017-07-04, hours: 24", "2017-07-04 13:00", 4.13)]
    [InlineData(2017, "start: 2017-07-04, hours: 24, zone: America/Los_Angeles", "2017-07-04 13:00", 4.12)]
    [InlineData(2017, "start: 2024-03-10, hours: 24, zone: America/Los_Angeles", "2024-03-10 03:00", 10.02)]
    [InlineData(2017, "start: 2024-11-03, hours: 24, zone: America/Los_Angeles", "2024-11-03 02:00", 3.02)]
    [InlineData(2017, "start: 2024-11-03, hours: 24, zone: America/Los_Angeles", "2024-11-03 00:00", 2.23)]
    [InlineData(2017, "start: 2024-02-28, hours: 72", "2024-02-29 09:00", 28.09)]
    [InlineData(2017, "start: 2024-02-28, hours: 72", "2024-03-01 09:00", 1.09)]
    [InlineData(2016, "start: 2024-02-28, hours: 72", "2024-02-29 09:00", 29.09)]
    [InlineData(2016, "start: 2023-02-28, hours: 48", "2023-03-01 09:00", 1.09)]
    [InlineData(2017, "start: 2030-12-31, hours: 48, step_minutes: 15", "2031-01-01 00:45", 1.00)]
    [InlineData(2017, "start: 2017-01-01, hours: 24, zone: UTC", "2017-01-01 02:00", 31.18)]
    [InlineData(2017, "start: 2017-01-05, hours: 24, zone: Asia/Kolkata", "2017-01-05 20:00", 5.065)]
    [InlineData(2017, "start: 2024-01-01, hours: 8760", "2024-02-29 09:00", 1.09)]
    [InlineData(2017, "start: 2024-01-01, hours: 8760, zone: America/Los_Angeles", "2024-12-30 23:00", 31.23)]
    [InlineData(2017, "start: 2024-01-01, hours: 8760, zone: UTC", "2024-01-01 02:00", 31.18)]
    public void Each_step_gets_the_weather_of_its_date_and_instant(int fileYear, string time, string clock, double mark)
    {
        var path = folder.Write("x.epw", Epw(new(fileYear, 1, 1), DateTime.IsLeapYear(fileYear) ? 366 : 365));

        Assert.Equal(mark, Read(path, "{type: wind}", time).OutdoorAt(clock), 9);
    }

    [Fact]
    public void A_file_of_several_years_gives_the_horizon_its_own()
    {
        var path = folder.Write("x.epw", Epw(new(2017, 12, 1), 400, start => start.Year - 2000));

        Assert.Equal(18, Read(path, "{type: wind}", "start: 2018-12-05, hours: 1").OutdoorAt("2018-12-05 00:00"));
    }

    [Fact]
    public void A_horizon_beyond_the_file_is_refused_once()
    {
        var path = folder.Write("x.epw", Epw(new(2017, 3, 20), 2));

        Assert.Contains(
            "no weather for 2017-03-22 00:00",
            Assert.Single(CaseFolder.Mistakes(Case(path, time: "start: 2017-03-21, hours: 48"))).Message,
            StringComparison.Ordinal
        );
    }

    /// <summary>Solar noon at 8° E is 11:28 UTC, and in mid-January and mid-July 9 and 6 minutes later.</summary>
    [Fact]
    public void Weather_in_UTC_peaks_at_the_local_noon()
    {
        var site = Read(Shared(Piedmont), time: "zone: Europe/Rome");

        Assert.Empty(site.Warnings);
        Assert.Equal(12.62, site.Centre(site.Yield(), 1), 0.2);
        Assert.Equal(13.57, site.Centre(site.Yield(), 7), 0.2);
    }

    [Theory]
    [InlineData(Piedmont, "hours: 24", "taken from the longitude as UTC+1")]
    [InlineData(LosAngeles, "hours: 24, zone: America/New_York", "highest at about 15:00")]
    public void A_doubtful_clock_is_warned_of(string file, string time, string words) =>
        Assert.Contains(words, Assert.Single(Read(Shared(file), time: time).Warnings).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("Z")]
    [InlineData("")]
    public void A_Californian_yield_that_peaks_at_20_UTC_peaks_at_noon_or_is_warned_of(string offset)
    {
        var rows = Hours(new(2017, 1, 1), 3)
            .Select(utc =>
                Invariant($"{utc:yyyy-MM-ddTHH:mm}{offset},{Math.Max(0, 1 - (Math.Abs(utc.AddHours(-8).Hour - 12) / 6.0)):0.00}\n")
            );
        var path = folder.Write("pv.csv", "time,pv\n" + string.Concat(rows));

        var site = Read("{latitude: 34}", $"{{type: pv, yield: '{path}'}}", "start: 2017-01-02, hours: 24, zone: America/Los_Angeles");

        Assert.Equal(offset == "Z" ? 12 : 20, Array.IndexOf(site.Yield(), 1));
        Assert.Equal(
            offset == "",
            site.Warnings.Any(warning => warning.Message.Contains("between 23:00 and 03:00", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("{type: pv}")]
    [InlineData("{type: wind}")]
    public void The_length_of_a_step_changes_no_energy(string technology)
    {
        double Kwh(int minutes) =>
            Read(Shared(Piedmont), technology, $"zone: Europe/Rome, step_minutes: {minutes}, hours: 2400").Yield().Sum() * minutes / 60;
        var hourly = Kwh(60);

        Assert.True(hourly > 0);
        Assert.Equal(hourly, Kwh(15), 1e-9);
    }

    [Theory]
    [InlineData(34, 1, 7)]
    [InlineData(-34, 7, 1)]
    public void Synthetic_weather_has_the_figures_asked_for_and_is_called_synthetic(int latitude, int winter, int summer)
    {
        var site = Read(Invariant($"{{latitude: {latitude}, winter_c: 5, summer_c: 25, sun_kwh_per_m2: 1700, wind_m_per_s: 4}}"));
        var rows = site.Weather!.Year.Rows;
        double Mean(int month) => rows.Where(row => row.Slot.Month == month).Average(row => row.AirC);

        Assert.Equal(5, Mean(winter), 0.3);
        Assert.Equal(25, Mean(summer), 0.3);
        Assert.Equal(1700, rows.Sum(row => row.Global) / 1000, 0.01);
        Assert.Equal(4, rows.Average(row => row.Wind), 1e-9);
        Assert.Equal(12, site.Centre(site.Yield(), 4), 0.15);
        Assert.Equal(["weather", "technologies.x.yield"], SyntheticInputs.Of(site));
    }

    /// <summary>pvlib gives 1587 kWh per kW from the airport's own weather.</summary>
    [Fact]
    public void Synthetic_weather_with_the_figures_of_Los_Angeles_yields_about_as_much() =>
        Assert.Equal(1587, Read(Coast).Yield().Sum(), 0.04 * 1587);

    [Theory]
    [InlineData(90)]
    [InlineData(70)]
    [InlineData(0)]
    [InlineData(-90)]
    public void Any_latitude_has_weather(int latitude) =>
        Assert.InRange(Read(Invariant($"{{latitude: {latitude}}}")).Yield().Sum(), 300, 2000);

    [Theory]
    [InlineData("{winter_c: 3}", "either a file or")]
    [InlineData("{file: x.epw, summer_c: 3}", "its own place")]
    [InlineData("{latitude: 134}", "from -90 to 90")]
    [InlineData("{latitude: 34, winter_c: 55, summer_c: 75}", "in °C")]
    [InlineData("{latitude: -34, winter_c: 22, summer_c: 9}", "either hemisphere")]
    [InlineData("{latitude: 60, sun_kwh_per_m2: 2500}", "cannot be above")]
    [InlineData("{latitude: 34, sun_kwh_per_m2: 5}", "cannot be below")]
    [InlineData("{latitud: 34}", "did you mean 'latitude'")]
    [InlineData("absent.epw", "there is no file")]
    public void A_mistake_in_the_weather_is_the_only_one_reported(string weather, string words)
    {
        var yaml = Case(weather).Replace("  x:", "  pump: {type: heat-pump, cop: {rated: 3}}\n  x:", StringComparison.Ordinal);

        var problem = Assert.Single(CaseFolder.Mistakes(yaml, "nodes.a.loads={building: office, annual_kwh: 1}"));

        Assert.Equal(3, problem.Line);
        Assert.Contains(words, problem.Message, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();
}
