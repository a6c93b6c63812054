using System.Text.RegularExpressions;
using Meshwatt.Domain;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>
/// The NSRDB's CSV, which is also SAM's: names and values about the site, then rows that sample instants, or without minutes begin their
/// hours.
/// </summary>
internal static partial class Nsrdb
{
    private const double Missing = -999;

    public static WeatherText.Line? Heading(WeatherText text) =>
        Names(text) is { } names
            ? text.Head(line =>
                line.Number > names.Number
                && line.Find("Month", "Mo") is not null
                && line.Find("Day") is not null
                && line.Find("Hour", "Hr") is not null
            )
            : null;

    public static WeatherYear Read(WeatherText text, WeatherText.Line heading, WeatherTable table)
    {
        var (year, month, day, hour, minute) = (
            heading.Find("Year", "Yr"),
            heading.Find("Month", "Mo"),
            heading.Find("Day"),
            heading.Find("Hour", "Hr"),
            heading.Find("Minute", "Min")
        );
        int?[] columns =
        [
            heading.Find("GHI", "GH", "Global", "Global Horizontal", "Global Horizontal Irradiance"),
            heading.Find("DNI", "DN", "Beam", "Direct Normal", "Direct Normal Irradiance", "Direct (Beam) Normal Irradiance"),
            heading.Find("DHI", "DF", "Diffuse", "Diffuse Horizontal", "Diffuse Horizontal Irradiance"),
            heading.Find(
                "Temperature",
                "Tdry",
                "Dry Bulb",
                "Dry Bulb Temp",
                "Dry Bulb Temperature",
                "Ambient",
                "Ambient Temp",
                "Tamb",
                "Air Temperature"
            ),
            heading.Find("Wind Speed", "Wspd"),
        ];

        // SAM allows a row of units below the headings.
        var lines = text.Below(heading);
        var units = lines[0].Cells.Any(Numerals.IsNumber) ? null : lines[0];
        if (
            columns
                .OfType<int>()
                .Select(column => units is null ? heading[column] : $"{heading[column]} ({units[column]})")
                .FirstOrDefault(OtherUnit().IsMatch) is
            { } other
        )
        {
            throw text.Mistake(heading, $"{Wording.Quote(other)} is not in this format's units; convert the columns to W/m², °C and m/s");
        }

        foreach (var line in lines.Skip(units is null ? 0 : 1))
        {
            table.Add(
                line.Number,
                (year is null ? 2017 : text.Value(line, year), text.Value(line, month), text.Value(line, day)),
                (text.Value(line, hour) * 60) + (minute is null ? 0 : text.Value(line, minute)),
                [.. columns.Select(column => text.Value(line, column) is > Missing and var value ? value : double.NaN)]
            );
        }

        var names = Names(text)!;
        var site = text.Lines.First(line => line.Number > names.Number);
        string Fact(params string[] name) => names.Find(name) is { } column ? site[column] : "";
        var offset = text.Figure(site, Fact("Time Zone", "tz"), "time zone", 14);
        var isSatellite = Fact("Source").StartsWith("NSRDB", StringComparison.OrdinalIgnoreCase);
        return table.Complete(
            new()
            {
                Kind = isSatellite ? "NSRDB weather file" : "SAM weather file",
                Place = Fact("City").Trim('-'),
                Latitude = text.Figure(site, Fact("Latitude", "lat"), "latitude", 90),
                Longitude = text.Figure(site, Fact("Longitude", "lon", "long", "lng"), "longitude", 180),
                UtcOffset = offset,
                LocalOffset = Fact("Local Time Zone") is { Length: > 0 } local ? text.Figure(site, local, "local time zone", 14) : offset,
                IsSampled = minute is not null,
                WindHeightM = isSatellite ? 2 : 10,
            }
        );
    }

    private static WeatherText.Line? Names(WeatherText text) =>
        text.Head(line => line.Find("Latitude", "lat") is not null && line.Find("Longitude", "lon", "long", "lng") is not null);

    [GeneratedRegex(
        @"\(\s*(?:mph|km/?h|kph|kn|kts?|knots|ft/s|(?:°|deg ?)?F|k?J.*|MJ.*|kW.*|Btu.*)\s*\)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OtherUnit();
}
