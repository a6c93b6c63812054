using Meshwatt.Domain;
using Meshwatt.IO.Meters;
using Meshwatt.IO.Meters.Columns;
using NodaTime;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>
/// Open-Meteo's CSV: one offset from UTC throughout, and sunshine that is the mean of the interval before each row's time.
/// </summary>
internal static class OpenMeteo
{
    /// <summary>Global, direct normal, diffuse, and direct on level ground.</summary>
    private static readonly string[] Lights = ["shortwave_radiation", "direct_normal_irradiance", "diffuse_radiation", "direct_radiation"];

    private static readonly int[] WindHeights = [10, 80, 100, 120, 180];

    /// <summary>A file has a table for each step that was asked for, and one row of current weather.</summary>
    public static WeatherText.Line? Heading(WeatherText text) =>
        Names(text) is null
            ? null
            : text.Lines.LastOrDefault(line =>
                IsHeading(line)
                && line.Find("temperature_2m") is not null
                && line.Find([.. Lights, .. Lights.Select(name => name + "_instant")]) is not null
            );

    public static WeatherYear Read(WeatherText text, WeatherText.Line heading, WeatherTable table)
    {
        var names = Names(text)!;
        if (text.Lines.SkipWhile(line => line != names).Skip(1).TakeWhile(line => !IsHeading(line)).ToArray() is not [var site])
        {
            throw text.Mistake(names, "one place should follow this line; download the weather of one place by itself");
        }

        string Fact(string name) => names.Find(name) is { } column ? site[column] : "";
        var offset = text.Figure(site, Fact("utc_offset_seconds"), "offset from UTC", 14 * Clock.Hour);
        var isSampled = heading.Find(Lights) is null;
        int?[] lights = [.. Lights.Select(name => heading.Find(isSampled ? name + "_instant" : name))];
        var height = WindHeights.FirstOrDefault(metres => heading.Find($"wind_speed_{metres}m") is not null);
        var (air, wind) = (heading.Find("temperature_2m")!.Value, heading.Find($"wind_speed_{height}m"));
        var isFahrenheit = heading[air].EndsWith("F)", StringComparison.OrdinalIgnoreCase);
        var metresASecond = wind is not { } speed
            ? 1
            : Unit.Speed(heading[speed])?.Factor
                ?? throw text.Mistake(
                    heading,
                    $"{Wording.Quote(heading[speed])} does not state its unit; add (km/h), (m/s), (mph) or (kn) to it"
                );

        var lines = text.Below(heading).TakeWhile(line => !IsHeading(line)).ToList();
        var times = Times(text, lines, heading.Find("time")!.Value, (long)offset);

        // The last row's sunshine is not in the file, so the day before stands in.
        var dayBefore = times.Length > 1 ? Array.IndexOf(times, (2 * times[^1]) - times[^2] - Clock.Day) : -1;
        foreach (var (row, line) in lines.Index())
        {
            var lit =
                isSampled ? line
                : row + 1 < lines.Count ? lines[row + 1]
                : dayBefore >= 0 ? lines[dayBefore]
                : line;
            var (global, beam, diffuse, level) = (
                text.Value(lit, lights[0]),
                text.Value(lit, lights[1]),
                text.Value(lit, lights[2]),
                text.Value(lit, lights[3])
            );
            var time = Clock.Local(times[row]);
            table.Add(
                line.Number,
                (time.Year, time.Month, time.Day),
                (time.Hour * 60) + time.Minute,
                lights[0] is null ? level + diffuse : global,
                beam,
                lights[2] is null ? global - level : diffuse,
                isFahrenheit ? (text.Value(line, air) - 32) / 1.8 : text.Value(line, air),
                text.Value(line, wind) * metresASecond
            );
        }

        table.LeaveOutPending();
        return table.Complete(
            new()
            {
                Kind = "Open-Meteo weather file",
                Latitude = text.Figure(site, Fact("latitude"), "latitude", 90),
                Longitude = text.Figure(site, Fact("longitude"), "longitude", 180),
                UtcOffset = offset / Clock.Hour,
                LocalOffset = StandardOffset(Fact("timezone"), times[0]),
                IsSampled = isSampled,
                WindHeightM = height,
            }
        );
    }

    private static WeatherText.Line? Names(WeatherText text) => text.Head(line => line.Find("utc_offset_seconds") is not null);

    private static bool IsHeading(WeatherText.Line line) =>
        line.Cells.Any(cell => cell.EndsWith("time", StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// The file's offset is that of the day of the download, which may be summer time. GMT is the default, and says nothing of
    /// the place.
    /// </summary>
    private static double? StandardOffset(string id, long clock) =>
        id.Contains('/', StringComparison.Ordinal) && DateTimeZoneProviders.Tzdb.GetZoneOrNull(id) is { } zone
            ? (double)ClockRules.Of(zone, clock, clock).Standard / Clock.Hour
            : null;

    /// <summary>On the file's clock. Unix time is in UTC, and a spreadsheet may have respelt the dates or left its day numbers.</summary>
    private static long[] Times(WeatherText text, List<WeatherText.Line> lines, int column, long offset)
    {
        WrittenTime?[] written = [.. lines.Select(line => WrittenTime.Scan(line[column]))];
        DateOrder? shown =
            written.Any(time => time?.First > 12) ? DateOrder.DayFirst
            : written.Any(time => time?.Second > 12) ? DateOrder.MonthFirst
            : null;
        long? ClockOf(WrittenTime time) =>
            (time.Order ?? shown) is { } order ? DateColumn.Midnight(time, order, 0) + (time.Seconds ?? 0) : null;
        long? Counted(string cell) =>
            Numerals.Plain(cell.Replace(',', '.')) switch
            {
                > 10_000 and < 80_000 and var days => Clock.ToMinute((long)((days - Clock.SheetEpoch) * Clock.Day)),
                > -1e9 and < 1e10 and var unix => (long)unix + offset,
                _ => null,
            };
        return
        [
            .. lines.Select(
                (line, row) =>
                    (written[row] is { } time ? ClockOf(time) : Counted(line[column]))
                    ?? throw text.Mistake(
                        line,
                        $"{Wording.Quote(line[column])} is not a time that can be read in only one way; write it as in 2017-01-31T17:00"
                    )
            ),
        ];
    }
}
