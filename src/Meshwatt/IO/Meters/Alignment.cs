using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>Finds each step of the horizon in a file with timestamps: at its own time, or else on a like day of the file's year.</summary>
internal sealed class Alignment
{
    /// <summary>A file of this length has every weekday of every season, and can stand for any year.</summary>
    public const long NearlyYear = (364 * Clock.Day) - Clock.Hour;

    private readonly Intervals rows;
    private readonly Timeline timeline;
    private readonly long stepSeconds;
    private readonly long[] clocks;
    private readonly List<string> doubts = [];

    private Alignment(Intervals rows, Timeline timeline)
    {
        (this.rows, this.timeline, stepSeconds) = (rows, timeline, timeline.StepMinutes * 60L);
        clocks = [.. Enumerable.Range(0, timeline.Steps).Select(step => Clock.Of(timeline[step]))];
    }

    /// <param name="followsWeek">Whether the series follows working days, as loads and prices do, and not the sun or the weather.</param>
    public static Placement Of(Readings readings, Intervals rows, Timeline timeline, bool followsWeek)
    {
        var alignment = new Alignment(rows, timeline);
        var starts = timeline.Zone is null
            ? alignment.ByClock()
            : [.. Enumerable.Range(0, timeline.Steps).Select(step => timeline.InstantAt(step).ToUnixTimeSeconds())];
        int[] outside = [.. Enumerable.Range(0, starts.Length).Where(step => !alignment.Covers(starts[step]))];
        if (outside.Length > 0)
        {
            alignment.Borrow(readings, starts, outside, followsWeek);
        }

        if (rows.LooksEndStamped)
        {
            alignment.doubts.Add(
                "its timestamps are taken as the starts of their intervals, though they look like ends; "
                    + "if they are, add stamps: end beside the file"
            );
        }

        return new(starts, alignment.doubts);
    }

    private bool Covers(long instant) => instant >= rows.Start && instant + stepSeconds <= rows.End;

    /// <summary>
    /// The case's clocks never change, but the file's may. Each reading keeps its clock time, which is what tariffs go by,
    /// and the hour that comes twice fills the one that is skipped, which keeps a year's energy.
    /// </summary>
    private long[] ByClock()
    {
        var starts = Array.ConvertAll(clocks, clock => rows.Rules.InstantOf(clock));
        var changes = rows
            .Rules.Changes.Where(change =>
                change.From >= clocks[0] && change.To <= clocks[^1] + stepSeconds && Covers(rows.Rules.InstantOf(change.From))
            )
            .ToList();
        var spare = new Queue<long>(changes.Where(change => change.IsRepeated).Select(change => change.From));
        var (isMoved, isAdded) = (false, false);
        foreach (var (from, to, _) in changes.Where(change => !change.IsRepeated))
        {
            var isSpare = spare.TryDequeue(out var twice);
            (isMoved, isAdded) = (isMoved || isSpare, isAdded || !isSpare);
            for (
                var step = (from - clocks[0] + stepSeconds - 1) / stepSeconds;
                isSpare && step < clocks.Length && clocks[step] < to;
                step++
            )
            {
                starts[step] = rows.Rules.InstantOf(twice + clocks[step] - from, isSecond: true);
            }
        }

        if (changes.Count > 0 && rows.Step < Clock.Day)
        {
            var what =
                isAdded ? "the hour that is skipped repeats the next"
                : spare.Count > 0 || !isMoved ? "the second of the hours that come twice is left out"
                : "the hour that comes twice fills the one that is skipped";
            doubts.Add(
                $"its clocks change, but the case's do not, so readings keep their clock times and {what}; "
                    + "set time.zone to follow the changes"
            );
        }

        return starts;
    }

    private void Borrow(Readings readings, long[] starts, int[] outside, bool followsWeek)
    {
        var (span, hasYear) = (rows.End - rows.Start, readings.Stamps!.HasYear);
        var period = $"it covers {rows.Show(rows.Start)} to {rows.Show(rows.End)}";
        var part = outside.Length == starts.Length ? "the horizon" : $"the horizon's other {Clock.Span(outside.Length * stepSeconds)}";
        bool IsNear(int step) => starts[step] >= rows.Start - Clock.Day && starts[step] < rows.End + (Clock.Day / 2);
        if (hasYear && rows.IsYear && outside.Length * stepSeconds < Clock.Day && outside.All(IsNear))
        {
            Array.ForEach(outside, step => starts[step] = rows.Start + ((starts[step] - rows.Start + span) % span));
            doubts.Add($"{period}, so {part} came from the other end of its year");
            return;
        }

        var isYear = span >= NearlyYear;
        var keepsWeekdays = followsWeek && hasYear && rows.Step <= Clock.Day;
        var shifts = new HashSet<long>();
        foreach (var step in outside)
        {
            // The sun keeps standard time, and people the clock.
            var clock = keepsWeekdays || timeline.Zone is null ? clocks[step] : starts[step] + rows.Rules.Standard;
            (starts[step], var shift) = (
                isYear || !hasYear ? LikeDay(clock, keepsWeekdays, keepsWeekdays || timeline.Zone is null, isYear) : null
            ) ?? throw Short(readings.File);
            shifts.Add(Math.Abs(shift));
        }

        if (hasYear)
        {
            doubts.Add(
                $"{period}, so {part} took "
                    + (
                        !keepsWeekdays ? "the same dates from there"
                        : shifts.Max() == 0 ? "the same dates from there, which fall on the same weekdays"
                        : $"the nearest days with the same weekday from there, shifted by up to {Wording.Count(shifts.Max(), "day")}; "
                            + "holidays are not matched"
                    )
            );
        }
        else if (timeline.Days.Any(day => day.Date is { Month: 2, Day: 29 }) && span < 366 * Clock.Day)
        {
            doubts.Add("it has no 29 February, which repeats 28 February");
        }
    }

    /// <summary>The instant of the same time on the file's nearest fitting date, and by how many days that is off.</summary>
    private (long Instant, long Shift)? LikeDay(long clock, bool keepsWeekday, bool isClockTime, bool mayMove)
    {
        var date = Clock.Local(clock).Date;
        (long Instant, long Shift)? best = null;
        var (first, last) = (Clock.Local(rows.Start - Clock.Day).Year, Clock.Local(rows.End + Clock.Day).Year);
        for (var i = 0; i <= last - first; i++)
        {
            var year = date.Year >= last ? last - i : first + i;
            var same = (Clock.Midnight(year, date.Month, date.Day) ?? Clock.Midnight(year, 2, 28) ?? 0) + Clock.TimeOfDay(clock);
            var nearest = keepsWeekday ? ((((clock - same) / Clock.Day % 7) + 10) % 7) - 3 : 0;
            long[] shifts =
                keepsWeekday ? [nearest, nearest - 7, nearest + 7]
                : mayMove ? [0, -1, 1, -2, 2]
                : [0];
            foreach (var shift in shifts)
            {
                var instant = isClockTime
                    ? rows.Rules.InstantOf(same + (shift * Clock.Day))
                    : same + (shift * Clock.Day) - rows.Rules.Standard;
                best = Covers(instant) && !(Math.Abs(shift) >= Math.Abs(best?.Shift ?? long.MaxValue)) ? (instant, shift) : best;
            }
        }

        return best;
    }

    private BadInputException Short(string file)
    {
        var end = timeline.InstantAt(timeline.Steps).InZone(timeline.Zone ?? DateTimeZone.Utc).LocalDateTime;
        var seconds = timeline.Zone is null ? rows.Rules.ClockAt(rows.End) - rows.Rules.ClockAt(rows.Start) : rows.End - rows.Start;
        return new(
            $"{file} covers {rows.Show(rows.Start)} to {rows.Show(rows.End)}, "
                + $"but the horizon is {timeline.Label(0)} to {Clock.Show(Clock.Of(end))}; "
                + Invariant($"supply the rest, or set time: {{start: {rows.Show(rows.Start)}, hours: {seconds / Clock.Hour}}}")
        );
    }
}
