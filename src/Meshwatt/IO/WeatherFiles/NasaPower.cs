using Meshwatt.Climate;
using Meshwatt.Domain;
using Meshwatt.IO.Meters.Columns;

namespace Meshwatt.IO.WeatherFiles;

/// <summary>NASA POWER's hourly CSV for a point: rows that begin their hours, in UTC or in local solar time.</summary>
internal static class NasaPower
{
    private const string Global = "ALLSKY_SFC_SW_DWN";
    private const string Beam = "ALLSKY_SFC_SW_DNI";
    private const string Diffuse = "ALLSKY_SFC_SW_DIFF";

    private static readonly int[] WindHeights = [10, 50, 2];

    public static WeatherText.Line? Heading(WeatherText text) =>
        text.Head(line => line.Find("HR") is not null && line.Find("T2M") is not null && line.Find(Global, Beam) is not null);

    public static WeatherYear Read(WeatherText text, WeatherText.Line heading, WeatherTable table)
    {
        var above = text.Lines.TakeWhile(line => line != heading).Select(line => string.Join(',', line.Cells));
        var preamble = new Preamble(text.File, string.Join('\n', above));
        if (
            (preamble.Degrees("latitude"), preamble.Degrees("longitude"))
            is not
            (>= -90 and <= 90 and var latitude, >= -180 and <= 180 and var longitude)
        )
        {
            throw text.Mistake(
                heading,
                "the lines above this one should give the place, as in 'Location: Latitude 36.1 Longitude -79.9'; "
                    + "put them back, or download the file again"
            );
        }

        // Each of POWER's communities has its own unit of sunshine.
        (int? Column, double Factor) Light(string name) =>
            (
                heading.Find(name),
                preamble.UnitOf(name)?.ToUpperInvariant() switch
                {
                    null or "WH/M^2" or "W/M^2" or "W M-2" => 1,
                    "MJ/HR" or "MJ/M^2/HR" or "MJ/M^2" => 1e6 / 3600,
                    "KW-HR/M^2" or "KWH/M^2" or "KW/M^2" => 1000,
                    _ => throw text.Mistake(
                        heading,
                        $"{name} is in {Wording.Quote(preamble.UnitOf(name)!)}, "
                            + "which is not known; download hourly data for the renewable energy community"
                    ),
                }
            );
        var height = WindHeights.FirstOrDefault(metres => heading.Find($"WS{metres}M") is not null);
        (int? Column, double Factor)[] columns =
        [
            Light(Global),
            Light(Beam),
            Light(Diffuse),
            (heading.Find("T2M"), 1),
            (heading.Find($"WS{height}M"), 1),
        ];
        var (year, month, day, hour) = (heading.Find("YEAR"), heading.Find("MO"), heading.Find("DY"), heading.Find("HR"));
        var fill = preamble.FillValue ?? -999;
        foreach (var line in text.Below(heading))
        {
            double[] values =
            [
                .. columns.Select(each => text.Value(line, each.Column) is var value && value != fill ? value * each.Factor : double.NaN),
            ];
            table.Add(
                line.Number,
                (text.Value(line, year), text.Value(line, month), text.Value(line, day)),
                text.Value(line, hour) * 60,
                values
            );
        }

        table.LeaveOutPending();
        var weather = table.Complete(
            new()
            {
                Kind = "NASA POWER weather file",
                Latitude = latitude,
                Longitude = longitude,
                UtcOffset = preamble.NasaOffset!.Value,
                WindHeightM = height,
            }
        );

        // Where nothing names the clock, the daylight tells.
        var inUtc = weather with { UtcOffset = 0 };
        return !preamble.StatesSolarTime && Math.Abs(Sun.Lag(inUtc) ?? 0) < Math.Abs(Sun.Lag(weather) ?? 0) ? inUtc : weather;
    }
}
