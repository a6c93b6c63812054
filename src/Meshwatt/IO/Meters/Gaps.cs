namespace Meshwatt.IO.Meters;

/// <summary>Fills the gaps that are short enough, and counts them. The others stay, and are an error where a horizon needs them.</summary>
internal static class Gaps
{
    public const int ShortHours = 3;
    public const int MaxFilledRows = 10_000_000;

    /// <summary>The longest gap that is filled unasked where the file has its rows, and marks them as having no reading.</summary>
    private const int MarkedHours = 48;

    /// <param name="rows">Mean values, not energies, so that rows of any length compare.</param>
    public static Intervals Fill(Intervals rows, Readings readings, double? maxHours)
    {
        bool IsLeapDay(int row) =>
            rows.Length(row) == Clock.Day && row > 0 && Clock.Local(rows.Rules.ClockAt(rows.Edges[row])) is { Month: 2, Day: 29, Hour: 0 };
        double Longest(int row) => maxHours ?? (readings.BesideMarked?.Contains(rows.Lines[row]) == true ? MarkedHours : ShortHours);
        int[] gaps =
        [
            .. Enumerable
                .Range(0, rows.Count)
                .Where(row => double.IsNaN(rows.Values[row]) && (rows.Length(row) <= Longest(row) * Clock.Hour || IsLeapDay(row))),
        ];
        if (gaps.Length == 0)
        {
            return rows;
        }

        int[] holes = Array.FindAll(gaps, row => !IsLeapDay(row));
        var missing = holes.Sum(rows.Length);
        if (missing / rows.Step > MaxFilledRows || (maxHours is null && holes.Length > 10 && missing > 0.1 * (rows.End - rows.Start)))
        {
            throw new BadInputException(
                readings.File,
                rows.Lines[holes[0]],
                Invariant($"{100.0 * missing / (rows.End - rows.Start):0}% of the period is missing, ")
                    + Invariant($"in {Wording.Count(holes.Length, "gap")} from this line on, ")
                    + (
                        maxHours is null
                            ? $"which is too much to fill unasked; supply the rows, or add max_gap_hours: {ShortHours} beside the file"
                            : "which is too many rows to fill; supply them, or cut the file down"
                    )
            );
        }

        var built = new Intervals.Builder(rows.Start, rows.Count + (int)gaps.Sum(row => (rows.Length(row) - 1) / rows.Step));
        for (var row = 0; row < rows.Count; row++)
        {
            if (double.IsNaN(rows.Values[row]) && Array.BinarySearch(gaps, row) >= 0)
            {
                for (var from = rows.Edges[row]; from < rows.Edges[row + 1]; from += rows.Step)
                {
                    var to = Math.Min(from + rows.Step, rows.Edges[row + 1]);
                    var copied =
                        rows.Length(row) <= ShortHours * Clock.Hour
                            ? null
                            : Copy(rows, (from + to) / 2, IsLeapDay(row) ? [Clock.Day] : [7 * Clock.Day, Clock.Day]);
                    built.Until(to, copied ?? Between(rows, row, (from + to) / 2.0), rows.Lines[row]);
                }
            }

            built.Until(rows.Edges[row + 1], rows.Values[row], rows.Lines[row]);
        }

        var filled = built.Build(rows.Step, rows.Rules);
        string?[] doubts =
        [
            holes.Length < gaps.Length ? "it leaves out 29 February, which repeats 28 February" : null,
            holes.Length == 0 ? null : Counted(rows, holes),
        ];
        return rows with
        {
            Edges = filled.Edges,
            Values = filled.Values,
            Lines = filled.Lines,
            Doubts = [.. rows.Doubts, .. doubts.OfType<string>()],
        };
    }

    /// <summary>A gap that was not filled, with its remedy.</summary>
    public static string Explain(Intervals rows, int gap, bool isDated) =>
        $"{Clock.Span(rows.Length(gap))} "
        + $"{(isDated ? $"from {rows.Show(rows.Edges[gap])} to {rows.Show(rows.Edges[gap + 1])}" : "from this line on")} have no "
        + "values, which is too long to fill unasked; "
        + "supply them, keep the horizon clear of them, or add max_gap_hours: "
        + Invariant($"{Math.Ceiling((double)rows.Length(gap) / Clock.Hour)} beside the file to copy other days");

    private static string Counted(Intervals rows, int[] holes)
    {
        var longest = holes.MaxBy(rows.Length);
        var how =
            rows.Length(longest) <= ShortHours * Clock.Hour
                ? "by a straight line"
                : $"by a straight line up to {ShortHours} hours, and else from the same hours of another week or day";
        return holes.Length == 1
            ? $"1 gap of {Clock.Span(rows.Length(longest))}, at line {rows.Lines[longest]}, was filled {how}"
            : $"{Wording.Count(holes.Length, "gap")} of {Clock.Span(holes.Sum(rows.Length))} in all were filled {how}; "
                + $"the longest, {Clock.Span(rows.Length(longest))}, is at line {rows.Lines[longest]}";
    }

    private static double Between(Intervals rows, int gap, double instant)
    {
        var (before, after) = (gap > 0 ? gap - 1 : gap + 1, gap + 1 < rows.Count ? gap + 1 : gap - 1);
        double Middle(int row) => rows.Edges[row] + (rows.Length(row) / 2.0);
        return rows.Values[before]
            + (
                before == after
                    ? 0
                    : (rows.Values[after] - rows.Values[before]) * (instant - Middle(before)) / (Middle(after) - Middle(before))
            );
    }

    /// <summary>The value at the nearest time that is a whole number of the first period away, or else of the next.</summary>
    private static double? Copy(Intervals rows, long instant, long[] periods)
    {
        var gap = rows.RowAt(instant);
        foreach (var period in periods)
        {
            var (back, on) = (
                (((instant - rows.Edges[gap]) / period) + 1) * period,
                (rows.Edges[gap + 1] - instant + period - 1) / period * period
            );
            foreach (var other in back <= on ? (long[])[instant - back, instant + on] : [instant + on, instant - back])
            {
                if (other >= rows.Start && other < rows.End && rows.Values[rows.RowAt(other)] is var value && !double.IsNaN(value))
                {
                    return value;
                }
            }
        }

        return null;
    }
}
