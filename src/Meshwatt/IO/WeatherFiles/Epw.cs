using Meshwatt.Climate;
using Meshwatt.Domain;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>EnergyPlus weather: hours 1 to 24 mark the ends of their intervals, in the standard time of the LOCATION line.</summary>
internal static class Epw
{
    public static WeatherText.Line? Heading(WeatherText text) =>
        Location(text) is null ? null : text.Head(line => line.Find("DATA PERIODS") == 0);

    public static WeatherYear Read(WeatherText text, WeatherText.Line heading, WeatherTable table)
    {
        var perHour = text.Figure(heading, heading[2], "number of rows in an hour", 60);
        var lines = text.Below(heading);
        var minutesMarkEnds = lines.Any(line => text.Value(line, 4) == 60);
        foreach (var line in lines)
        {
            double Field(int column, double missing = double.PositiveInfinity) =>
                text.Value(line, column) is var value && value >= missing ? double.NaN : value;

            // Hourly files write minute 0 or 60 alike.
            var minute =
                perHour <= 1 ? 0
                : minutesMarkEnds ? Field(4) - (60 / perHour)
                : (Field(4) - (60 / perHour) + 60) % 60;
            table.Add(
                line.Number,
                (Field(0), Field(1), Field(2)),
                ((Field(3) - 1) * 60) + minute,
                Field(13, 9999),
                Field(14, 9999),
                Field(15, 9999),
                Field(6, 99.9),
                Field(21, 999)
            );
        }

        var site = WithOnePlace(Location(text)!);
        var offset = text.Figure(site, site[8], "time zone", 14);
        var sampledAt = text.Labelled(Pvgis.OffsetLabel);
        var year = table.Complete(
            new()
            {
                Kind = "EPW weather file",
                Place = site[1],
                Latitude = text.Figure(site, site[6], "latitude", 90),
                Longitude = text.Figure(site, site[7], "longitude", 180),
                UtcOffset = offset,
                LocalOffset = offset,
                IsSampled = sampledAt is not null,
                DelayMinutes = 60 * (1 + sampledAt) ?? 0,
            }
        );

        // PVGIS has written rows in UTC below a header that names the local zone.
        var inUtc = year with { Kind = "EPW weather file from PVGIS", UtcOffset = 0 };
        var isFromPvgis = sampledAt is not null || site[4].StartsWith("ECMWF/ERA", StringComparison.OrdinalIgnoreCase);
        return isFromPvgis && Math.Abs(Sun.Lag(inUtc) ?? 0) < Math.Abs(Sun.Lag(year) ?? 0) ? inUtc : year;
    }

    /// <summary>The line has ten cells, unless the place's name holds commas.</summary>
    private static WeatherText.Line WithOnePlace(WeatherText.Line site) =>
        Array.FindLastIndex(site.Cells, cell => cell.Length > 0) - 9 is > 0 and var extra
        && site.Cells[(6 + extra)..(10 + extra)].All(Numerals.IsNumber)
        && !(Math.Abs(Numerals.Plain(site[6]) ?? 99) <= 90 && Math.Abs(Numerals.Plain(site[8]) ?? 99) <= 14)
            ? site with
            {
                Cells = [site[0], string.Join(", ", site.Cells[1..(2 + extra)]), .. site.Cells[(2 + extra)..]],
            }
            : site;

    private static WeatherText.Line? Location(WeatherText text) => text.Head(line => line.Find("LOCATION") == 0);
}
