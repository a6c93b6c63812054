using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>A file without timestamps: a row for each step of the horizon, or a whole year from 1 January.</summary>
internal static class Unstamped
{
    /// <summary>The days of the year that so many rows make; 0 if they make none.</summary>
    public static int DaysOf(int rows) =>
        Array.Find([365, 366], days => rows % days == 0 && rows / days >= 24 && 1440 % (rows / days) == 0);

    /// <summary>
    /// Gives a year of rows the stamps of the year that the case names. A leap year may have been written without 29 February.
    /// </summary>
    public static Readings InYear(Readings readings, int year)
    {
        var (rows, days) = (readings.Values.Length, DaysOf(readings.Values.Length));
        if (days == 0 || (days == 366 && !DateTime.IsLeapYear(year)))
        {
            throw new BadInputException(
                $"{readings.File} has {rows} rows, which are not the year {year}; mend the file or year, or add timestamps"
            );
        }

        var (start, step, leap) = (
            Clock.Midnight(year, 1, 1)!.Value,
            days * Clock.Day / rows,
            DateTime.IsLeapYear(year) && days == 365 ? Clock.Day : 0
        );
        CompactList<long> clocks =
        [
            .. Enumerable.Range(0, rows).Select(row => start + (row * step) + (row * step >= 59 * Clock.Day ? leap : 0)),
        ];
        return readings with
        {
            Stamps = new(clocks) { Marks = StampMarks.Start, IsStandardTime = true },
        };
    }

    /// <summary>The rows one after another from the instant 0.</summary>
    public static Intervals Rows(Readings readings, long step)
    {
        if (readings.Values.All(double.IsNaN))
        {
            throw readings.At(0, "the column has no values; choose another column or file");
        }

        var built = new Intervals.Builder(0, readings.Values.Length);
        for (var row = 0; row < readings.Values.Length; row++)
        {
            built.Until((row + 1) * step, readings.Values[row], readings.Lines[row]);
        }

        return built.Build(step, ClockRules.Fixed(0)) with
        {
            Doubts = readings.Doubts,
        };
    }

    /// <summary>The rows, and where among them each step begins.</summary>
    /// <param name="split">How many steps make one of those that the case was written for.</param>
    public static (Intervals Rows, Placement Placement) Place(Readings readings, Timeline timeline, int split)
    {
        var (rows, days, stepSeconds) = (readings.Values.Length, DaysOf(readings.Values.Length), timeline.StepMinutes * 60L);
        if ((long)rows * split == timeline.Steps && (days == 0 || timeline.Hours != days * 24))
        {
            return (
                Rows(readings, stepSeconds * split),
                new(
                    [.. Enumerable.Range(0, timeline.Steps).Select(step => step * stepSeconds)],
                    days == 0
                        ? []
                        :
                        [
                            $"its {rows} rows are taken as the horizon's steps, though they could be a whole year; "
                                + "if they are, add timestamps",
                        ]
                )
            );
        }

        if (days == 0)
        {
            var mayBeRow = readings.Heading.Any(char.IsDigit) || readings.Heading.StartsWith('#');
            var below = mayBeRow ? $" below the heading {Wording.Quote(readings.Heading)}" : "";
            throw new BadInputException(
                $"{readings.File} has {rows} rows of numbers{below}, "
                    + $"but needs {timeline.Steps / split}, one for each step of {timeline.StepMinutes * split} minutes, "
                    + "or a whole year from 1 January (8760 hourly rows, 35040 of 15 minutes); "
                    + "mend the file, add timestamps, or change time.hours or time.step_minutes"
            );
        }

        var zone = timeline.Zone ?? DateTimeZone.Utc;
        var years = Enumerable
            .Range(timeline[0].Year, timeline[timeline.Steps - 1].Year - timeline[0].Year + 1)
            .Select(year =>
                (Start: zone.AtStartOfDay(new(year, 1, 1)).ToInstant(), ExtraDays: (DateTime.IsLeapYear(year) ? 366 : 365) - days)
            )
            .ToArray();
        string? leapDay = null;
        long Position(int step)
        {
            var year = years[timeline[step].Year - timeline[0].Year];
            var seconds = (long)(timeline.InstantAt(step) - year.Start).TotalSeconds;
            if (year.ExtraDays != 0 && seconds >= 59 * Clock.Day)
            {
                leapDay =
                    year.ExtraDays > 0
                        ? "it has 365 days, so 29 February repeats 28 February"
                        : "it has 366 days, so its 29 February is left out";
                seconds -= year.ExtraDays * Clock.Day;
            }

            return seconds % (days * Clock.Day);
        }

        // A horizon as long as the file takes each row once, whether or not either has a 29 February.
        var (isAsLong, first) = (timeline.Hours == days * 24, Position(0));
        long InTurn(int step) => (first + (step * stepSeconds)) % (days * Clock.Day);
        long[] positions = [.. Enumerable.Range(0, timeline.Steps).Select(step => isAsLong ? InTurn(step) : Position(step))];
        string?[] doubts =
        [
            leapDay is null || isAsLong ? null : $"{leapDay}, and the days after it keep their dates but not their weekdays",
            timeline[0] == new LocalDateTime(timeline[0].Year, 1, 1, 0, 0)
                ? null
                : $"it has no timestamps, so it is taken as a year from 1 January and read from {timeline.Label(0)[5..]} on; "
                    + "if it begins on another day, add timestamps",
        ];
        return (Rows(readings, days * Clock.Day / rows), new(positions, [.. doubts.OfType<string>()]));
    }
}
