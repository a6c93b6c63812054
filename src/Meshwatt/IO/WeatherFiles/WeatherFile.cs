using Meshwatt.Climate;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>Reads a weather file of any format, which it tells by the contents.</summary>
internal static class WeatherFile
{
    public const int MaxMegabytes = 64;

    /// <summary>A sun that is this many hours out is doubtful; right files are within a few minutes.</summary>
    private const double DoubtfulLag = 0.4;

    /// <summary>Past this, the rows' clock or longitude is plainly not what the file says.</summary>
    private const double WrongLag = 1.5;

    private static readonly (
        Func<WeatherText, WeatherText.Line?> Heading,
        Func<WeatherText, WeatherText.Line, WeatherTable, WeatherYear> Read
    )[] Formats =
    [
        (Epw.Heading, Epw.Read),
        (Tmy3.Heading, Tmy3.Read),
        (Pvgis.Heading, Pvgis.Read),
        (PvWatts.Heading, PvWatts.Read),
        (Nsrdb.Heading, Nsrdb.Read),
        (NasaPower.Heading, NasaPower.Read),
        (OpenMeteo.Heading, OpenMeteo.Read),
    ];

    public static bool Recognises(string path, string text)
    {
        var head = new WeatherText(path, text[..Math.Min(text.Length, 1 << 18)], headOnly: true);
        return Path.GetExtension(path).Equals(".epw", StringComparison.OrdinalIgnoreCase)
            || Formats.Any(format => format.Heading(head) is not null);
    }

    /// <param name="path">The file.</param>
    /// <param name="utcOffset">The hours by which its clock is ahead of UTC, in place of what it says.</param>
    public static (WeatherYear Year, IReadOnlyList<string> Warnings) Read(string path, double? utcOffset = null)
    {
        var text = new WeatherText(path, TextFile.Read(path, MaxMegabytes));
        var (heading, read) = Formats
            .Select(format => (Line: format.Heading(text), format.Read))
            .FirstOrDefault(format => format.Line is not null);
        var table = new WeatherTable(path);
        var year = heading is not null
            ? read(text, heading, table)
            : throw new BadInputException(
                path,
                1,
                "this is not a weather file that can be read; use an EPW file, or a CSV file from TMY3, the NSRDB, PVGIS (TMY), PVWatts, "
                    + "NASA POWER or Open-Meteo, with hourly temperature and sunshine, and the lines above its table kept"
            );
        if (utcOffset is { } stated)
        {
            year = year with { UtcOffset = stated, LocalOffset = year.LocalOffset == year.UtcOffset ? stated : year.LocalOffset };
        }

        // Far from Greenwich, an offset of 0 says that the rows are in UTC, and nothing of the local clock.
        year = year.LocalOffset == 0 && Math.Abs(year.Longitude) > 25 ? year with { LocalOffset = null } : year;
        if (Sun.Lag(year) is { } lag && Math.Abs(lag) > DoubtfulLag)
        {
            var doubt =
                Invariant($"its daylight comes {Math.Abs(lag):0.0} hours too {(lag > 0 ? "late" : "early")} for longitude ")
                + Invariant($"{year.Longitude:0.##} (east is positive) in {WeatherYear.Clock(year.UtcOffset)}; ")
                + Invariant($"mend the longitude, or state the rows' clock with weather: {{file: ..., ")
                + Invariant($"utc_offset: {Math.Round(2 * Math.IEEERemainder(year.UtcOffset + lag, 24)) / 2 + 0.0}}}");
            table.Warnings.Add(Math.Abs(lag) < WrongLag ? doubt : throw new BadInputException(path, 1, doubt));
        }

        if (year.WindHeightM is null)
        {
            table.Warnings.Add("it has no wind speeds, so panels are taken to be cooled by 1 m/s");
        }
        else if (year.Rows.All(row => row.Wind == 0))
        {
            table.Warnings.Add(
                "its wind speed is 0 in every row, so turbines yield nothing and panels run hot; "
                    + "if it was not measured, leave the column empty"
            );
        }

        year = WeatherTable.WithAllLight(year);
        return (year, Sunshine.Check(path, year) is { } odd ? [.. table.Warnings, odd] : table.Warnings);
    }

    public static FileFacts Describe(string path)
    {
        var (year, warnings) = Read(path);
        var rows = year.Rows;
        var (first, last) = (rows[0].Slot, rows[^1].Slot);
        var isTypical = rows.Zip(rows.Skip(1)).Any(pair => pair.First.Slot.Year != pair.Second.Slot.Year && pair.Second.Slot.DayOfYear > 1);
        var (mean, coldest, warmest, peak) = (
            rows.Average(row => row.AirC),
            rows.Min(row => row.AirC),
            rows.Max(row => row.AirC),
            rows.Max(row => row.Global)
        );
        var wind = rows.Average(row => row.Wind);
        FileFact?[] facts =
        [
            year.Place.Length > 0 ? new("place", "Place", year.Place) : null,
            new("latitude", "Latitude", Latitude(year), year.Latitude),
            new("longitude", "Longitude", Longitude(year), year.Longitude),
            new(
                "utc_offset",
                "Clock",
                WeatherYear.Clock(year.UtcOffset) + (year.LocalOffset == year.UtcOffset ? ", the local standard time" : ""),
                year.UtcOffset
            ),
            new(
                "period",
                "Period",
                year.Hours > 8784
                    ? Invariant($"{first:d MMMM uuuu} to {last:d MMMM uuuu}")
                    : Invariant($"{first:d MMMM} to {last:d MMMM}{(isTypical ? " of a typical year, with months from several years" : "")}")
            ),
            new("rows", "Rows", Invariant($"{rows.Count:N0}"), rows.Count),
            new("step_minutes", "Step", $"{year.StepMinutes} minutes", year.StepMinutes),
            new("ghi_kwh_per_m2", "Sunshine", Invariant($"{year.SunKwhPerM2:N0} kWh/m² on level ground (GHI)"), year.SunKwhPerM2),
            new("peak_w_per_m2", "Peak", Invariant($"{peak:N0} W/m²"), peak),
            new("mean_c", "Temperature", Invariant($"{mean:0.0} °C on average, from {coldest:0.0} to {warmest:0.0}"), mean),
            year.WindHeightM is { } height
                ? new("wind_m_per_s", "Wind", Invariant($"{wind:0.0} m/s on average, at {height} m"), wind)
                : null,
        ];
        return new(year.Kind, [.. facts.OfType<FileFact>()], warnings);
    }

    public static string Latitude(WeatherYear year) => Invariant($"{year.Latitude:0.##° N;0.##° S}");

    public static string Longitude(WeatherYear year) => Invariant($"{year.Longitude:0.##° E;0.##° W}");
}
