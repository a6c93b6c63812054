using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>A spreadsheet's day numbers, or Unix time. Passing over them would put the rows on the wrong days.</summary>
internal sealed class SerialTimes(Table table, TimeCells cells)
{
    /// <summary>Null where no column holds either.</summary>
    public Stamps? Read()
    {
        var free = cells.All.Where(column => table.Width > 1 && !cells.Used.Contains(column));
        foreach (var column in free.OrderBy(column => Headings.Marks(cells.Heading(column)) == StampMarks.End))
        {
            if (ScaleOf(column) is var (perSecond, epoch))
            {
                return Read(column, perSecond, epoch);
            }
        }

        return null;
    }

    /// <summary>What a column counts in a second, and its number for the start of 1970; null if it holds no times.</summary>
    private (double PerSecond, double Epoch)? ScaleOf(int column)
    {
        var (heading, text) = (cells.Heading(column), table[0, column].ToString());
        var isTime = Headings.IsTime(heading) && Unit.In(heading) is null;
        double? Number(int row) => Numerals.Plain(table[row, column].ToString().Replace(',', '.'));
        double?[] sample = [.. Enumerable.Range(0, Math.Min(3, table.Count)).Select(Number)];
        var step = sample is [{ } a, { } b, { } c] && Math.Abs(c - b - (b - a)) < 0.05 * Math.Abs(b - a) ? Math.Abs(b - a) : 0;
        bool StepsByMinutes(int perSecond) => step > 0 && step % (60 * perSecond) == 0 && step <= Clock.Hour * perSecond;

        // 030524 is 5 March or 3 May, and no spreadsheet's day number.
        var isSixDigits = text is ['0', _, _, _, _, _] || sample[0] is (>= 10_000 and <= 25_000) or (>= 80_000 and < 1e6);
        var looksLikeTime = text.Count(char.IsDigit) >= 5 && (isTime || text.Contains(':', StringComparison.Ordinal));
        return (isSixDigits && Headings.Is(heading, "DATE") ? null : sample[0]) switch
        {
            > 25_000 and < 80_000 when isTime || step is > 0 and < 0.05 => (1.0 / Clock.Day, Clock.SheetEpoch),
            > 5e8 and < 4e9 when isTime || StepsByMinutes(1) => (1, 0),
            > 5e11 and < 4e12 when isTime || StepsByMinutes(1000) => (1000, 0),
            null when looksLikeTime || Headings.Is(heading, "TIME DATE TIMESTAMP DATETIME") => throw new BadInputException(
                table.File,
                table.Line(0),
                $"{Wording.Quote(text)} is not a timestamp that can be read; write it as in 2017-01-31 17:00"
            ),
            _ => null,
        };
    }

    private Stamps Read(int column, double perSecond, double epoch)
    {
        cells.Used.Add(column);
        long ClockOf(double number, int row) =>
            Math.Round((number - epoch) / perSecond) is > 0 and < 1e10 and var seconds
                ? (long)seconds
                : throw new BadInputException(
                    table.File,
                    table.Line(row),
                    $"{table.Describe(column)} holds times, but not in this row; mend it"
                );
        var isUnix = epoch == 0;
        var stamps = new Stamps([.. table.Numbers(column).Select(ClockOf)])
        {
            Offsets = isUnix ? cells.InUtc() : null,
            Marks = Headings.Marks(cells.Heading(column)),
        };
        return !isUnix && cells.TimeOfDay is { } time && stamps.Clocks.All(clock => clock % Clock.Day == 0)
            ? cells.WithTimes(stamps, time)
            : stamps;
    }
}
