namespace Meshwatt.IO.Meters.Columns;

/// <summary>The ways in which files write the end of a row other than as the start of the next.</summary>
internal static class StatedLengths
{
    /// <summary>An end that is written as 00:59, 00:59:59 or the last day still belongs to its row.</summary>
    public static CompactList<long> Exclusive(CompactList<long> lengths, CompactList<long> starts, bool isDates)
    {
        bool IsDayBefore(int row, int next) => starts[next] == starts[row] + lengths[row] + Clock.Day;
        var includesLastDay =
            isDates
            && (
                lengths.Contains(0)
                || Enumerable.Range(1, starts.Count - 1).Any(row => IsDayBefore(row - 1, row) || IsDayBefore(row, row - 1))
            );
        long Lacking(long length) =>
            includesLastDay ? Clock.Day
            : length % 60 == 59 ? 1
            : length % 300 == 240 ? 60
            : 0;
        return [.. lengths.Select(length => length + Lacking(length))];
    }

    /// <summary>
    /// Smart Meter Texas starts the row after a change of the clocks on the old clock and ends it on the new, as in 02:00 to 01:15.
    /// Such a start is moved to the new clock.
    /// </summary>
    public static Stamps AcrossChanges(Stamps stamps)
    {
        if (
            stamps is not { Lengths: { } lengths, Offsets: null }
            || RowOrder.Usual(lengths.Count, row => lengths[row]) is not (> 0 and < Clock.Hour and var step)
        )
        {
            return stamps;
        }

        for (var row = 0; row < lengths.Count; row++)
        {
            var start = stamps.Clocks[row];
            var change = Clock.TimeOfDay(lengths[row] - step + Clock.Hour) - Clock.Hour;
            if (
                Math.Abs(change) == Clock.Hour
                && start % Clock.Hour == 0
                && Clock.Local(start) is { DayOfWeek: NodaTime.IsoDayOfWeek.Sunday, Hour: >= 1 and <= 4 }
            )
            {
                (stamps.Clocks[row], lengths[row]) = (start + change, step);
            }
        }

        return stamps;
    }
}
