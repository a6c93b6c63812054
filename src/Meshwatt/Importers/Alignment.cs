using Meshwatt.Cases;
using NodaTime;

namespace Meshwatt.Importers;

/// <summary>Where each step of the horizon lies among a file's rows.</summary>
internal sealed class Alignment
{
    private const long Day = 86400;

    private readonly long[] starts;
    private readonly long stepSeconds;
    private readonly long rowSeconds;
    private readonly int rows;

    /// <param name="timeline">The horizon.</param>
    /// <param name="rows">The number of rows.</param>
    /// <param name="rowSeconds">How long a row lasts.</param>
    /// <param name="start">For a step, the seconds from the beginning of the first row to its own.</param>
    /// <param name="doubts">What was assumed.</param>
    private Alignment(Timeline timeline, int rows, long rowSeconds, Func<int, long> start, IEnumerable<string?> doubts)
    {
        this.rows = rows;
        this.rowSeconds = rowSeconds;
        stepSeconds = timeline.StepMinutes * 60;
        starts = [.. Enumerable.Range(0, timeline.Steps).Select(start)];
        Doubts = [.. doubts.OfType<string>()];
    }

    public double RowHours => rowSeconds / 3600.0;

    /// <summary>Whether the file holds exactly one year.</summary>
    public bool IsYear => rows * rowSeconds is 365 * Day or 366 * Day;

    /// <summary>What was assumed about the file, for warnings.</summary>
    public IReadOnlyList<string> Doubts { get; }

    public static Alignment Of(Readings readings, Timeline timeline, int split) => readings.Stamps is null ? ByCount(readings, timeline, split) : ByStamps(readings, timeline);

    public int FirstRow(int step) => (int)(starts[step] / rowSeconds);

    /// <summary>The highest value among the rows that the horizon touches.</summary>
    public double Peak(IReadOnlyList<double> values) => starts.Max(start => Overlaps(start).Max(part => values[part.Row]));

    /// <summary>Each step's mean over the rows that it overlaps, which keeps energy.</summary>
    public double[] Resample(IReadOnlyList<double> values)
    {
        var means = new double[starts.Length];
        for (var step = 0; step < means.Length; step++)
        {
            // Summing differences from the first row keeps equal rows exact, so that an on-off series stays 0 or 1.
            var first = values[FirstRow(step)];
            means[step] = (starts[step] % rowSeconds) + stepSeconds <= rowSeconds ? first : Mean(values, starts[step], first);
        }

        return means;
    }

    private double Mean(IReadOnlyList<double> values, long start, double first) =>
        first + (Overlaps(start).Sum(part => (values[part.Row] - first) * part.Seconds) / stepSeconds);

    private IEnumerable<(int Row, long Seconds)> Overlaps(long start)
    {
        for (var row = start / rowSeconds; row * rowSeconds < start + stepSeconds; row++)
        {
            yield return ((int)(row % rows), Math.Min((row + 1) * rowSeconds, start + stepSeconds) - Math.Max(row * rowSeconds, start));
        }
    }

    private static Alignment ByCount(Readings readings, Timeline timeline, int split)
    {
        var rows = readings.Values.Count;
        var days = Array.Find([365, 366], days => rows % days == 0 && rows / days >= 24 && 1440 % (rows / days) == 0);
        var fromNewYear = timeline[0] == new LocalDateTime(timeline[0].Year, 1, 1, 0, 0);
        if (rows * split == timeline.Steps && (days == 0 || timeline.Hours != days * 24))
        {
            return new(timeline, rows, timeline.StepMinutes * split * 60, step => step * 60L * timeline.StepMinutes,
                [days == 0 ? null : $"its {rows} rows are taken as the horizon's steps, though they could be a whole year; if they are, add timestamps"]);
        }

        if (days == 0)
        {
            throw new BadInputException($"{readings.File} has {rows} rows of numbers, but needs {timeline.Steps}, one for each step of {timeline.StepMinutes} minutes, "
                + "or a whole year from 1 January (8760 hourly rows, 35040 of 15 minutes); mend the file, add timestamps, or change time.hours or time.step_minutes");
        }

        var zone = timeline.Zone ?? DateTimeZone.Utc;
        var years = Enumerable.Range(timeline[0].Year, timeline[timeline.Steps - 1].Year - timeline[0].Year + 1)
            .Select(year => (Start: zone.AtStartOfDay(new(year, 1, 1)).ToInstant(), ExtraDays: (DateTime.IsLeapYear(year) ? 366 : 365) - days))
            .ToArray();
        string? leapDay = null;
        long Position(int step)
        {
            var year = years[timeline[step].Year - timeline[0].Year];
            var seconds = (long)(timeline.InstantAt(step) - year.Start).TotalSeconds;
            if (year.ExtraDays != 0 && seconds >= 59 * Day)
            {
                leapDay = year.ExtraDays > 0 ? "it has 365 days, so 29 February repeats 28 February" : "it has 366 days, so its 29 February is left out";
                seconds -= year.ExtraDays * Day;
            }

            return seconds % (days * Day);
        }

        long[] positions = [.. Enumerable.Range(0, timeline.Steps).Select(Position)];
        return new(timeline, rows, days * Day / rows, step => positions[step],
        [
            leapDay is null ? null : $"{leapDay}, and the days after it keep their dates but not their weekdays",
            fromNewYear ? null : $"it has no timestamps, so it is taken as a year from 1 January and read from {timeline.Label(0)[5..]} on; if it begins on another day, add timestamps",
        ]);
    }

    private static Alignment ByStamps(Readings readings, Timeline timeline)
    {
        var cadence = Cadence.Of(readings, timeline.Zone);
        var marksEnds = cadence.First - cadence.Step == timeline.Start && cadence.Step <= Duration.FromHours(1);
        var from = marksEnds ? timeline.Start : cadence.First;
        var to = from + (cadence.Step * cadence.Rows);
        var end = timeline.InstantAt(timeline.Steps);
        if (from > timeline.Start || to < end)
        {
            string Show(Instant instant) => new Stamp(cadence.ClockAt(instant), null).ToString();
            throw new BadInputException($"{readings.File} covers {Show(from)} to {Show(to)}, but the horizon is {Show(timeline.Start)} to {Show(end)}; "
                + Invariant($"supply the rest, or set time: {{start: {Show(from)}, hours: {Math.Floor((to - from).TotalHours)}}}"));
        }

        return new(timeline, cadence.Rows, (long)cadence.Step.TotalSeconds, step => (long)(timeline.InstantAt(step) - from).TotalSeconds,
        [
            cadence.Doubt,
            cadence.LooksEndStamped && !marksEnds ? "its timestamps are taken as the starts of their intervals, though they look like ends; if they are, move them back by one interval" : null,
        ]);
    }
}
