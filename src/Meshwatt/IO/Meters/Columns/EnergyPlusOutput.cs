namespace Meshwatt.IO.Meters.Columns;

/// <summary>A column of an EnergyPlus run: in standard time, stamped at the ends of its rows.</summary>
internal static class EnergyPlusOutput
{
    public static Readings Of(Readings readings)
    {
        var run = WithoutDesignDays(readings);
        var stamps = run.Stamps!;
        var marks = stamps.Marks ?? (stamps.Clocks[0] % Clock.Day == 0 ? StampMarks.Start : StampMarks.End);
        return run with { Kind = "EnergyPlus output", Stamps = stamps with { IsStandardTime = true, Marks = marks } };
    }

    /// <summary>The days on which equipment is sized come first, each by itself, and are no part of the run.</summary>
    private static Readings WithoutDesignDays(Readings readings)
    {
        var clocks = readings.Stamps!.Clocks;
        var (from, days) = (0, 0);
        for (var row = 1; row < clocks.Count && clocks[row - 1] - clocks[from] < Clock.Day; row++)
        {
            var isWholeDay = clocks[row - 1] - clocks[from] >= Clock.Day - Clock.Hour;
            (from, days) = isWholeDay && clocks[row] - clocks[row - 1] is < 0 or > Clock.Hour ? (row, days + 1) : (from, days);
        }

        return from == 0 || clocks[^1] - clocks[from] < Clock.Day
            ? readings
            : readings.Where(row => row >= from) with
            {
                Doubts =
                [
                    .. readings.Doubts,
                    $"the rows above line {readings.Lines[from]} are taken as {Wording.Count(days, "design day")}, and left out",
                ],
            };
    }
}
