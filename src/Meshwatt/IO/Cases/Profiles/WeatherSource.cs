using Meshwatt.Climate;
using Meshwatt.Domain;
using Meshwatt.IO.WeatherFiles;
using NodaTime;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>A weather file, or the figures from which a year is made up.</summary>
internal sealed record WeatherSource
{
    [Key("An EPW, TMY3, NSRDB, PVGIS, PVWatts, NASA POWER or Open-Meteo file, relative to the case file.")]
    public string? File { get; init; }

    [Key("The hours by which the file's clock is ahead of UTC, where its header is wrong.")]
    public double? UtcOffset { get; init; }

    [Key(
        "The height of the file's wind speeds; by default what its headings say, 2 m for data from the NSRDB, or else 10 m.",
        Allow = Allowed.Positive
    )]
    public double? WindHeightM { get; init; }

    [Key("Degrees north, in place of a file. The weather is then synthetic.")]
    public double? Latitude { get; init; }

    [Key("Degrees east, for synthetic weather. By default the sun is highest at about noon, standard time.")]
    public double? Longitude { get; init; }

    [Key("The mean temperature of the coldest month, for synthetic weather; by default a guess from the latitude.")]
    public double? WinterC { get; init; }

    [Key("The mean temperature of the warmest month, for synthetic weather; by default a guess from the latitude.")]
    public double? SummerC { get; init; }

    [Key("A day's highest temperature less its lowest, for synthetic weather; by default 9.", Allow = Allowed.NotNegative)]
    public double? DailySwingC { get; init; }

    [Key(
        "A year's sunshine on level ground (GHI), for synthetic weather; by default 70% of a cloudless year's.",
        Allow = Allowed.Positive,
        Name = "sun_kwh_per_m2"
    )]
    public double? SunKwhPerM2 { get; init; }

    [Key("The mean wind speed at 10 m, for synthetic weather; by default 3.5.", Allow = Allowed.NotNegative, Name = "wind_m_per_s")]
    public double? WindSpeed { get; init; }

    /// <summary>The weather on the timeline; null where there is no timeline to lay it on.</summary>
    public Weather? Load(Spot spot, Binding binding)
    {
        if (MistakeInKeys() is { } problem)
        {
            throw new BadInputException(problem);
        }

        var zoneOffset = binding.Timeline is { Zone: { } zone } zoned
            ? zone.GetZoneIntervals(zoned.Start, zoned.Start + Duration.FromDays(366)).Min(interval => interval.WallOffset.Seconds) / 3600.0
            : (double?)null;
        var (year, origin) = File is null ? Generate(zoneOffset) : Read(binding);
        if (binding.Timeline is not { } timeline)
        {
            return null;
        }

        var weather = new Weather(year, timeline, zoneOffset ?? year.LocalOffset ?? Math.Round(year.Longitude / 15));
        if (weather.FirstUncovered is { } step)
        {
            throw new BadInputException(
                Invariant($"{File} runs from {year.Rows[0].Slot:d MMMM HH:mm} to {year.Rows[^1].Slot:d MMMM HH:mm}, ")
                    + Invariant($"so it has no weather for {timeline.Label(step)}; ")
                    + "use a whole year, or change time.start and time.hours"
            );
        }

        if (ClockDoubt(weather, timeline) is { } doubt)
        {
            binding.Problems.Warning(spot.Place.Says(doubt));
        }

        binding.Assumptions.Add(new("Weather", $"{origin}; {Laying(weather, timeline)}"));
        return weather;
    }

    private string? MistakeInKeys()
    {
        if ((File is null) == (Latitude is null))
        {
            return "weather needs either a file or, for synthetic weather, a latitude; write weather: site.epw or weather: {latitude: 34}";
        }

        if (File is not null && (Longitude ?? WinterC ?? SummerC ?? DailySwingC ?? SunKwhPerM2 ?? WindSpeed) is not null)
        {
            return "a weather file has its own place and climate; keep file, utc_offset and wind_height_m only";
        }

        if (File is null && (UtcOffset ?? WindHeightM) is not null)
        {
            return "utc_offset and wind_height_m describe a file; remove them from synthetic weather, whose clock is that of time.zone";
        }

        if (UtcOffset is < -12 or > 14)
        {
            return "utc_offset is in hours, from -12 to 14; write -8 for California or 0 for UTC";
        }

        var isOffGlobe = Latitude is < -90 or > 90 || Longitude is < -180 or > 180;
        return isOffGlobe ? "latitude runs from -90 to 90 and longitude from -180 to 180; south and west are negative" : null;
    }

    private static string? ClockDoubt(Weather weather, Timeline timeline)
    {
        var (year, clock) = (weather.Year, WeatherYear.Clock(weather.StandardOffset));
        if (timeline.Zone is not { } zone)
        {
            return year.LocalOffset is null
                ? $"the weather does not name the local clock and the case has no time.zone, "
                    + $"so the site's clock is taken from the longitude as {clock}; set time.zone"
                : null;
        }

        // Some countries keep a clock that is two or three hours from their sun.
        var (local, slack) = year is { LocalOffset: { } stated, IsSynthetic: false } ? (stated, 0.75) : (year.Longitude / 15, 3);
        var noon = (36 + weather.StandardOffset - (year.Longitude / 15)) % 24;
        return Math.Abs(Math.IEEERemainder(weather.StandardOffset - local, 24)) <= slack
            ? null
            : Invariant($"the weather is for {WeatherFile.Longitude(year)}, but time.zone is {zone.Id} ({clock}), ")
                + Invariant($"so the sun is highest at about {noon:00}:00; use the site's zone and weather from near it");
    }

    private static string Laying(Weather weather, Timeline timeline)
    {
        var year = weather.Year;
        var clock =
            timeline.Zone is { } zone ? $"moved from {WeatherYear.Clock(year.UtcOffset)} to the clocks of {zone.Id}"
            : year.UtcOffset == weather.StandardOffset ? "in standard time all year"
            : $"moved from {WeatherYear.Clock(year.UtcOffset)} to {WeatherYear.Clock(weather.StandardOffset)}";
        var lacksLeapDay =
            timeline.Days.Any(day => day.Date is { Month: 2, Day: 29 }) && !year.Rows.Any(row => row.Slot is { Month: 2, Day: 29 });
        var leapDay = weather.IsInTurn ? "; from 29 February on, each day takes the file's next" : "; 29 February repeats 28 February";
        return $"laid by date, {clock}{(lacksLeapDay ? leapDay : "")}";
    }

    private (WeatherYear Year, string Origin) Read(Binding binding)
    {
        var path = binding.Files.Locate(File!);
        var (year, warnings) = WeatherFile.Read(path, UtcOffset);
        foreach (var warning in warnings)
        {
            binding.Problems.Warning(new(path, 1, warning));
        }

        var place = year.Place.Length > 0 ? year.Place + ", " : "";
        var span = year.Hours is 8760 or 8784 ? "a year" : Invariant($"in {year.Hours:N0} hours");
        return (
            year.WindHeightM is null ? year : year with { WindHeightM = WindHeightM ?? year.WindHeightM },
            Invariant($"{year.Kind} for {place}{WeatherFile.Latitude(year)}, ")
                + Invariant($"{WeatherFile.Longitude(year)}: {year.SunKwhPerM2:N0} kWh/m² of sun {span}, ")
                + Invariant($"{year.Rows.Average(row => row.AirC):0.0} °C on average")
        );
    }

    private (WeatherYear Year, string Origin) Generate(double? zoneOffset)
    {
        var offset = zoneOffset ?? Math.Round(Longitude / 15 ?? 0);
        var usual = new SyntheticClimate(Latitude!.Value, Longitude ?? 15 * offset, offset);
        var climate = usual with
        {
            WinterC = WinterC ?? usual.WinterC,
            SummerC = SummerC ?? usual.SummerC,
            DailySwingC = DailySwingC ?? usual.DailySwingC,
            WindSpeed = WindSpeed ?? usual.WindSpeed,
            SunKwhPerM2 = SunKwhPerM2,
        };
        var year = climate.Generate();
        if (climate.WinterC > climate.SummerC)
        {
            throw new BadInputException(
                Invariant($"winter_c ({climate.WinterC}) is above summer_c ({climate.SummerC}); ")
                    + "give both, as the means of the coldest and the warmest month in either hemisphere"
            );
        }

        if (climate is { WinterC: < -70 } or { SummerC: > 42 } or { DailySwingC: > 30 })
        {
            throw new BadInputException(
                "no place has such temperatures; give winter_c, summer_c and daily_swing_c in °C, and the first two as monthly means"
            );
        }

        if (climate.WindSpeed > 20)
        {
            throw new BadInputException("no place has such a mean wind; give wind_m_per_s in m/s");
        }

        if (Math.Abs(year.SunKwhPerM2 - SunKwhPerM2 ?? 0) > 1)
        {
            var side = SunKwhPerM2 > year.SunKwhPerM2 ? "above" : "below";
            throw new BadInputException(
                Invariant($"sun_kwh_per_m2 cannot be {side} {year.SunKwhPerM2:0} at this latitude; ")
                    + "give the sunshine of a whole year on level ground"
            );
        }

        var air = Invariant(
            $"months from {climate.WinterC:0.#} to {climate.SummerC:0.#} °C, a daily swing of {climate.DailySwingC:0.#} °C"
        );
        var sunAndWind = Invariant($"{year.SunKwhPerM2:N0} kWh/m² of sun a year, wind of {climate.WindSpeed:0.#} m/s");
        return (year, $"synthetic, for {WeatherFile.Latitude(year)}: {air}, {sunAndWind}");
    }
}
