using Meshwatt.Domain;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>NREL's TMY3 as CSV: a line about the station, then rows from 01:00 to 24:00 that mark the ends of their hours, in standard time.</summary>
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
        foreach (var line in text.Below(heading))
        {
            var day = Numbers(line[date], '/', '-', '.') is [var a, var b, var c] ? (a > 31 ? (a, b, c) : (c, a, b)) : default;
            var minutes = Numbers(line[time], ':') is [var hour, var minute, ..] ? ((hour - 1) * 60) + minute : double.NaN;
            table.Add(
                line.Number,
                day,
                minutes,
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
