using Meshwatt.Domain;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>
/// NREL's TMY3 as CSV: a line about the station, then rows from 01:00 to 24:00 that mark the ends of their hours, in standard time.
/// </summary>
internal static class Tmy3
{
    private const double Missing = -9900;

    public static WeatherText.Line? Heading(WeatherText text) =>
        text.Head(line => line.Find("Date") is not null && line.Find("GHI") is not null && line.Find("Dry-bulb") is not null);

    public static WeatherYear Read(WeatherText text, WeatherText.Line heading, WeatherTable table)
    {
        var site = text.Lines.LastOrDefault(line => line.Number < heading.Number && Numerals.IsNumber(line[4]))
            ?? throw text.Mistake(
                heading,
                "a TMY3 file begins with its station's number, name, state, time zone, latitude and longitude; put that line back"
            );
        var (date, time) = (heading.Find("Date")!.Value, heading.Find("Time") ?? 1);
        int?[] columns = [heading.Find("GHI"), heading.Find("DNI"), heading.Find("DHI"), heading.Find("Dry-bulb"), heading.Find("Wspd")];
        var lines = text.Below(heading);
        double EndOf(WeatherText.Line line) => Numbers(line[time], ':') is [var hour, var minute, ..] ? (hour * 60) + minute : double.NaN;
        var step = EndOf(lines[1]) - EndOf(lines[0]) is > 0 and < 60 and var shorter ? shorter : 60;
        (double Year, double Month, double Day) before = default;
        foreach (var line in lines)
        {
            var day = Numbers(line[date], '/', '-', '.') is [var a, var b, var c] ? (a > 31 ? (a, b, c) : (c, a, b)) : default;
            var end = EndOf(line);

            // Midnight may be 00:00 of the next day, which in a typical year is 1 March even where February is from a leap year.
            if (end == 0 && (day, before) is ((_, 3, 1), (_, 2, 28)))
            {
                (day, end) = (before, 1440);
            }

            before = day;
            table.Add(
                line.Number,
                day,
                end - step,
                [.. columns.Select(column => text.Value(line, column) is var value and not Missing ? value : double.NaN)]
            );
        }

        var offset = text.Figure(site, site[3], "time zone", 14);
        return table.Complete(
            new()
            {
                Kind = "TMY3 weather file",
                Place = site[1],
                Latitude = text.Figure(site, site[4], "latitude", 90),
                Longitude = text.Figure(site, site[5], "longitude", 180),
                UtcOffset = offset,
                LocalOffset = offset,
            }
        );
    }

    private static double[] Numbers(string text, params char[] separators) =>
        [.. text.Split(separators).Select(part => Numerals.Plain(part) ?? double.NaN)];
}
