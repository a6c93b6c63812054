using Meshwatt.Domain;

namespace Meshwatt.IO.Meters;

/// <summary>One column of a file on the steps of a horizon, in Meshwatt's units, with all that was done to it.</summary>
internal sealed class LaidSeries
{
    private readonly Placement placement;

    /// <param name="scale">The key <c>scale</c>; null for a shape.</param>
    /// <param name="split">How many steps make one of those that the case was written for.</param>
    public LaidSeries(Readings readings, ReadingKeys keys, Purpose purpose, bool followsWeek, double? scale, Timeline timeline, int split)
    {
        Readings = readings;
        var (written, byCount) = readings.Stamps is null
            ? Unstamped.Place(readings, timeline, split)
            : (Cadence.Of(readings, keys, timeline.Zone, timeline[0]), null);
        Conversion = Conversion.Of(readings, written, keys.Unit is null ? null : Unit.Named(keys.Unit), purpose, scale);
        Rows = Gaps.Fill(Conversion.Apply(written), readings, keys.MaxGapHours);
        placement = byCount ?? Alignment.Of(readings, Rows, timeline, followsWeek);
        (Values, Peak) = placement.Resample(Rows, timeline.StepMinutes * 60L);
        if (Array.FindIndex(Values, double.IsNaN) is >= 0 and var step)
        {
            var gap = Enumerable
                .Range(Rows.RowAt(placement.Starts[step]), Rows.Count)
                .Select(row => row % Rows.Count)
                .First(row => !double.IsFinite(Rows.Values[row]));
            throw new BadInputException(readings.File, Rows.Lines[gap], Gaps.Explain(Rows, gap, readings.Stamps is not null));
        }

        var isLoad = purpose is Purpose.Electricity or Purpose.Heat or Purpose.Load;
        string?[] others =
        [
            Conversion.Doubt,
            isLoad && readings.Stamps is not { HasYear: true } ? Weekends(timeline) : null,
            isLoad && Rows.Step > Clock.Hour
                ? $"its rows of {Clock.Span(Rows.Step)} are spread evenly, so the load has no peaks within them, "
                    + "and demand charges and sizes will be too low; hourly data or a synthetic building gives it a shape"
                : null,
        ];
        Doubts =
        [
            .. Rows.Doubts,
            .. placement.Doubts,
            .. purpose == Purpose.Electricity && readings.Stamps is not null ? MeterFaults.In(Rows, readings.IsMeter) : [],
            .. others.OfType<string>(),
        ];
    }

    public Readings Readings { get; }

    public Intervals Rows { get; }

    public Conversion Conversion { get; }

    /// <summary>One for each step.</summary>
    public double[] Values { get; }

    /// <summary>The highest of the rows that the horizon touches.</summary>
    public double Peak { get; }

    public IReadOnlyList<string> Doubts { get; }

    public int LineOf(int step) => Rows.Lines[Rows.RowAt(placement.Starts[step])];

    /// <summary>
    /// A file without a year keeps its dates, so its weekends may land in the week. Two days that are clearly the quietest give it away.
    /// </summary>
    private string? Weekends(Timeline timeline)
    {
        if (timeline.Days.Count < 56)
        {
            return null;
        }

        double[] means =
        [
            .. timeline
                .Days.GroupBy(day => day.Date.DayOfWeek)
                .OrderBy(days => days.Key)
                .Select(days => days.Average(day => new ArraySegment<double>(Values, day.First, day.Count).Average())),
        ];
        var first = Enumerable.Range(0, 7).MinBy(day => means[day] + means[(day + 1) % 7]);
        var isClear = Math.Max(means[first], means[(first + 1) % 7]) < 0.9 * Enumerable.Range(2, 5).Min(day => means[(first + day) % 7]);
        return !isClear || first == 5
            ? null
            : $"it states no year, and its quietest days fall on {(NodaTime.IsoDayOfWeek)(first + 1)} and "
                + $"{(NodaTime.IsoDayOfWeek)(((first + 1) % 7) + 1)}; "
                + "if they are its weekends, add the file's year beside it, as in year: 2017, and the weekdays will be matched";
    }
}
