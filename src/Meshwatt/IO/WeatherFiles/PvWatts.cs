using System.Text.RegularExpressions;
using Meshwatt.Climate;
using Meshwatt.Domain;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>The weather in the hourly results of PVWatts: hours 0 to 23 of a standard time that the file does not name.</summary>
internal static partial class PvWatts
{
    public static WeatherText.Line? Heading(WeatherText text) =>
        text.Head(line => line.Find("Beam Irradiance") is not null && line.Find("Hour") is not null);

    public static WeatherYear Read(WeatherText text, WeatherText.Line heading, WeatherTable table)
    {
        var (month, day, hour) = (heading.Find("Month"), heading.Find("Day"), heading.Find("Hour"));
        int?[] columns =
        [
            null,
            heading.Find("Beam Irradiance"),
            heading.Find("Diffuse Irradiance"),
            heading.Find("Ambient Temperature"),
            heading.Find("Wind Speed"),
        ];
        foreach (var line in text.Below(heading))
        {
            table.Add(
                line.Number,
                (2017, text.Value(line, month), text.Value(line, day)),
                text.Value(line, hour) * 60,
                [.. columns.Select(column => text.Value(line, column))]
            );
        }

        double Degrees(string name, string reversed, double limit) =>
            text.Head(line => line.Find(name, name[..3], name[..4]) == 0) is { } line
                ? text.Figure(line, line[1], name, limit) * (line[0].Contains(reversed, StringComparison.OrdinalIgnoreCase) ? -1 : 1)
                : throw text.Mistake(
                    heading,
                    $"the lines above this one should give the {name}; put them back, or download the file again"
                );
        var longitude = Degrees("longitude", "deg W", 180);
        var year = table.Complete(
            new()
            {
                Kind = "PVWatts hourly file",
                Latitude = Degrees("latitude", "deg S", 90),
                Longitude = longitude,
                UtcOffset = longitude / 15,
            }
        );
        var offset = Math.Round(2 * (year.UtcOffset + (Sun.Lag(year) ?? 0))) / 2;
        var isSatellite = text.Head(line => Satellite().IsMatch(string.Join(',', line.Cells))) is not null;
        return year with
        {
            UtcOffset = offset,
            LocalOffset = offset,
            WindHeightM = isSatellite && year.WindHeightM is not null ? 2 : year.WindHeightM,
        };
    }

    /// <summary>
    /// The NSRDB's cells, whose wind is at 2 m, are named by their coordinates. A station, with wind at 10 m, has a name.
    /// </summary>
    [GeneratedRegex(
        @"^(?:Location|Weather Data Source)\b(?!.*\b(?:TMY[23]|INTL)\b).*\b(?:Lat\W+L(?:on|ng)|NSRDB)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Satellite();
}
