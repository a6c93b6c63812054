using NodaTime;

namespace Meshwatt.Importers;

/// <summary>The evenly spaced instants that a file's timestamps stand for.</summary>
/// <param name="First">The first row's stamp.</param>
/// <param name="Step">The time between rows.</param>
/// <param name="Rows">The number of rows.</param>
/// <param name="Zone">The case's clock; UTC stands for one that never changes.</param>
/// <param name="Doubt">What was assumed about the file's clock, if anything.</param>
internal sealed record Cadence(Instant First, Duration Step, int Rows, DateTimeZone Zone, string? Doubt)
{
    /// <summary>Whether the stamps run from one step after midnight to a midnight, as those that mark the ends of whole days' steps do.</summary>
    public bool LooksEndStamped => Step < Duration.FromDays(1) && IsMidnight(First - Step) && IsMidnight(First + (Step * (Rows - 1)));

    /// <summary>The clock time at which the file's first interval most likely begins.</summary>
    public LocalDateTime Start => ClockAt(LooksEndStamped ? First - Step : First);

    public static Cadence Of(Readings readings, DateTimeZone? zone)
    {
        var stamps = readings.Stamps!;
        BadInputException At(int row, string message) => new(readings.File, readings.Lines[row], message);
        if (stamps.Count < 2)
        {
            throw At(0, "one timestamp does not tell how long a row lasts; add rows, or give the value as a number in the case");
        }

        var hasOffsets = stamps[0].Offset is not null;
        if (Enumerable.Range(0, stamps.Count).FirstOrDefault(row => stamps[row].Offset is not null != hasOffsets) is > 0 and var odd)
        {
            throw At(odd, "some timestamps state an offset from UTC and some do not; write them all in one way");
        }

        var (instants, doubt) = hasOffsets ? FromOffsets(stamps, zone) : FromClock(stamps, zone);
        var gaps = instants.Skip(1).Select((instant, row) => instant - instants[row]).ToArray();
        var step = gaps.CountBy(gap => gap).MaxBy(gap => gap.Value).Key;
        var wrong = Array.FindIndex(gaps, gap => gap != step || gap <= Duration.Zero);
        if (wrong < 0)
        {
            return new(instants[0], step, stamps.Count, zone ?? DateTimeZone.Utc, doubt);
        }

        var (before, after) = (stamps[wrong], stamps[wrong + 1]);
        var clockChange = zone is null && !hasOffsets && Math.Abs((gaps[wrong] - step).TotalMinutes) == 60 ? ", or set time.zone if the clocks changed here" : "";
        throw At(wrong + 1, (gaps[wrong] == Duration.Zero ? $"{after} comes twice; give each row a date and time of its own"
            : gaps[wrong] < Duration.Zero ? $"{after} comes after {before}; sort the rows from the earliest to the latest"
            : Invariant($"{after} follows {before}, but the other rows are {step.TotalMinutes:G6} minutes apart; give every interval one row")) + clockChange);
    }

    public LocalDateTime ClockAt(Instant instant) => instant.InZone(Zone).LocalDateTime;

    private bool IsMidnight(Instant instant) => ClockAt(instant).TimeOfDay == LocalTime.Midnight;

    private static (Instant[] Instants, string? Doubt) FromOffsets(IReadOnlyList<Stamp> stamps, DateTimeZone? zone)
    {
        var first = stamps[0].Offset!.Value;
        var shift = Duration.FromSeconds(zone is null ? first.Seconds : 0);
        var doubt = zone is not null ? null
            : stamps.Any(stamp => stamp.Offset != first) ? "its offset from UTC changes, but the case's clocks do not, so the first row's is kept all year; set time.zone"
            : first == Offset.Zero ? "its timestamps are in UTC, which is taken as the site's clock; set time.zone to the site's zone, or to UTC"
            : null;
        return ([.. stamps.Select(stamp => stamp.Clock.WithOffset(stamp.Offset!.Value).ToInstant() + shift)], doubt);
    }

    private static (Instant[] Instants, string? Doubt) FromClock(IReadOnlyList<Stamp> stamps, DateTimeZone? zone)
    {
        Instant[] written = [.. stamps.Select(stamp => stamp.Clock.InUtc().ToInstant())];
        if (zone is null)
        {
            return (written, null);
        }

        var local = new Instant[stamps.Count];
        for (var row = 0; row < local.Length; row++)
        {
            // The hour that comes twice in autumn is told apart by the order of the rows.
            var mapping = zone.MapLocal(stamps[row].Clock);
            local[row] = mapping.Count == 2 && row > 0 && mapping.First().ToInstant() <= local[row - 1]
                ? mapping.Last().ToInstant()
                : zone.AtLeniently(stamps[row].Clock).ToInstant();
        }

        if (IsEven(local) || !IsEven(written))
        {
            return (local, null);
        }

        var winter = Duration.FromSeconds(zone.GetZoneIntervals(local[0], local[0] + Duration.FromDays(366)).Min(interval => interval.WallOffset.Seconds));
        return ([.. written.Select(instant => instant - winter)], $"its timestamps do not follow the clock changes of {zone.Id}, so they are taken as standard time all year");
    }

    private static bool IsEven(Instant[] instants) => Enumerable.Range(1, instants.Length - 1).All(row => instants[row] - instants[row - 1] == instants[1] - instants[0]);
}
