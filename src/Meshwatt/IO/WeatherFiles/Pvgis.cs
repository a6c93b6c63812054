using System.Text.RegularExpressions;
using Meshwatt.Domain;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>A typical year from PVGIS as CSV: rows in UTC, whose sunshine was sampled a stated time after their stamps.</summary>
internal static partial class Pvgis
{
    public const string OffsetLabel = "Irradiance Time Offset";

    public static WeatherText.Line? Heading(WeatherText text) =>
        text.Head(line => line.Find("time") is not null && line.Find("T2m") is not null);

    public static WeatherYear Read(WeatherText text, WeatherText.Line heading, WeatherTable table)
    {
        if (heading.Find("G(h)") is null)
        {
            throw text.Mistake(
                heading,
                "this PVGIS file holds the sunshine on one tilted plane, not the weather; download the TMY in its place"
            );
        }

        var time = heading.Find("time")!.Value;
        int?[] columns = [heading.Find("G(h)"), heading.Find("Gb(n)"), heading.Find("Gd(h)"), heading.Find("T2m"), heading.Find("WS10m")];
        foreach (var line in text.Below(heading))
        {
            var stamp = Stamps().Match(line[time]);
            double Part(int group) => Numerals.Plain(stamp.Groups[group].Value) ?? double.NaN;
            table.Add(
                line.Number,
                (Part(1), Part(2), Part(3)),
                (Part(4) * 60) + Part(5),
                [.. columns.Select(column => text.Value(line, column))]
            );
        }

        double Degrees(string label, double limit) =>
            text.Labelled(label) is { } value && Math.Abs(value) <= limit
                ? value
                : throw text.Mistake(
                    text.Lines[0],
                    $"a PVGIS file begins with a line such as '{label} (decimal degrees): 45.0'; put it back, or download the file again"
                );
        return table.Complete(
            new()
            {
                Kind = "PVGIS weather file",
                Latitude = Degrees("Latitude", 90),
                Longitude = Degrees("Longitude", 180),
                UtcOffset = 0,
                IsSampled = true,
                DelayMinutes = 60 * text.Labelled(OffsetLabel) ?? 0,
            }
        );
    }

    [GeneratedRegex("^([0-9]{4})-?([0-9]{2})-?([0-9]{2})[: T]([0-9]{2}):?([0-9]{2})")]
    private static partial Regex Stamps();
}
