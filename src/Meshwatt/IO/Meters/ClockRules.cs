using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>
/// How a clock stands to UTC over the period of a file: from a time zone, from the file's offsets, or from rules that it holds.
/// </summary>
/// <param name="initial">Seconds ahead of UTC before the first change.</param>
/// <param name="changes">The instants of the changes in order, each with the offset after it.</param>
internal sealed class ClockRules(int initial, IReadOnlyList<(long Instant, int Offset)> changes)
{
    private readonly long[] instants = [.. changes.Select(change => change.Instant)];
    private readonly int[] offsets = [initial, .. changes.Select(change => change.Offset)];

    /// <summary>The offset in winter.</summary>
    public int Standard => offsets.Min();

    /// <summary>The clock times that each change skips or repeats.</summary>
    public IEnumerable<(long From, long To, bool IsRepeated)> Changes =>
        instants.Select(
            (instant, i) =>
                (
                    instant + Math.Min(offsets[i], offsets[i + 1]),
                    instant + Math.Max(offsets[i], offsets[i + 1]),
                    offsets[i + 1] < offsets[i]
                )
        );

    public static ClockRules Fixed(int offset) => new(offset, []);

    /// <summary>The zone from a year before one time to a year after another.</summary>
    public static ClockRules Of(DateTimeZone zone, long from, long to)
    {
        var intervals = zone.GetZoneIntervals(
                Instant.FromUnixTimeSeconds(from - (366 * Clock.Day)),
                Instant.FromUnixTimeSeconds(to + (366 * Clock.Day))
            )
            .ToList();
        return new(
            intervals[0].WallOffset.Seconds,
            [.. intervals.Skip(1).Select(interval => (interval.Start.ToUnixTimeSeconds(), interval.WallOffset.Seconds))]
        );
    }

    public long ClockAt(long instant) => instant + offsets[Period(instant)];

    /// <summary>A clock time that is skipped is read as if the clocks had not yet changed.</summary>
    /// <param name="clock">The time on the clock.</param>
    /// <param name="isSecond">Which is meant, where it comes twice.</param>
    public long InstantOf(long clock, bool isSecond = false)
    {
        var (early, late) = (clock - offsets[Period(clock - Clock.Day)], clock - offsets[Period(clock + Clock.Day)]);
        return early != late && ClockAt(late) == clock && (isSecond || ClockAt(early) != clock) ? late : early;
    }

    public bool Skips(long clock) => ClockAt(InstantOf(clock)) != clock;

    private int Period(long instant) => Array.BinarySearch(instants, instant) is var found && found >= 0 ? found + 1 : ~found;
}
