using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>The cells of a table as parts of times, and which of its columns have been taken for that.</summary>
internal sealed class TimeCells(Table table)
{
    public IReadOnlyList<int> All { get; } = [.. Enumerable.Range(0, table.Width)];

    public HashSet<int> Used { get; } = [];

    /// <summary>The first column that holds a time of day without a date.</summary>
    public int? TimeOfDay => All.Where(column => First(column) is { HasDate: false }).Cast<int?>().FirstOrDefault();

    public string Heading(int column) => table.Header?[column] ?? "";

    /// <summary>
    /// How a column spells its times. The last row is asked too, so that a slip in the first is reported and the column not passed over.
    /// </summary>
    public WrittenTime? First(int column) => TimeIn(0, column) ?? TimeIn(table.Count - 1, column);

    public CompactList<int> InUtc() => [.. Enumerable.Repeat(0, table.Count)];

    public bool IsNamed(int column, string names) => Headings.Is(NamedClock.Without(Heading(column)), names);

    /// <summary>The first column with one of these headings that has no other use yet.</summary>
    public int? Named(string names) => All.Where(column => !Used.Contains(column) && IsNamed(column, names)).Cast<int?>().FirstOrDefault();

    /// <summary>Adds the clock that the title states, or the headings of the columns that the times were put together from.</summary>
    public Stamps OnStatedClock(Stamps stamps, Preamble preamble)
    {
        var heading = string.Join(' ', Used.Order().Select(Heading));
        var isLocal = Headings.Has(heading, "LOCAL");
        if (!isLocal && NamedClock.IsUtc(heading))
        {
            return stamps with { Offsets = stamps.Offsets ?? InUtc() };
        }

        var zone = preamble.Zone();
        return stamps with { Zone = zone, Named = isLocal || zone is not null ? null : NamedClock.In(heading, "") };
    }

    public Stamps WithTimes(Stamps days, int column)
    {
        var first = First(column)!.Value;
        CompactList<long> clocks = [];
        CompactList<long>? lengths = first.Length > 0 ? [] : null;
        CompactList<int>? offsets = first.Offset is null ? null : [];
        var has2400 = false;
        for (var row = 0; row < table.Count; row++)
        {
            var cell = table[row, column];
            if (
                WrittenTime.Scan(cell) is not { HasDate: false, Seconds: { } seconds } time
                || (time.Length > 0) != (lengths is not null)
                || (time.Offset is null) != (offsets is null)
            )
            {
                throw new BadInputException(
                    table.File,
                    table.Line(row),
                    $"{Wording.Quote(cell.ToString())} is not a time of day written as in the first row; write it as in 17:00"
                );
            }

            clocks.Add(days.Clocks[row] + seconds);
            lengths?.Add(Clock.TimeOfDay(WrittenTime.Scan(cell[time.Length..])!.Value.Seconds.GetValueOrDefault() - seconds));
            offsets?.Add(time.Offset!.Value);
            has2400 |= seconds == Clock.Day;
        }

        return days with
        {
            Clocks = clocks,
            Lengths = lengths,
            Offsets = offsets,
            Marks = has2400 ? StampMarks.End : null,
        };
    }

    public CompactList<int> Whole(int column) =>
        [
            .. Enumerable
                .Range(0, table.Count)
                .Select(row =>
                    WrittenTime.MonthCalled(table[row, column]) is > 0 and var month ? month
                    : Numerals.Parse(table[row, column].TrimEnd('*'), '.') is >= 0 and < 10_000 and var number && double.IsInteger(number)
                        ? (int)number
                    : throw new BadInputException(
                        table.File,
                        table.Line(row),
                        $"{Wording.Quote(table[row, column].ToString())} in {table.Describe(column)} is not a whole number; mend it"
                    )
                ),
        ];

    /// <summary>Eight digits are a date only under a heading that says so.</summary>
    private WrittenTime? TimeIn(int row, int column) =>
        Numerals.IsNumber(table[row, column].ToString()) && !Headings.IsTime(Heading(column)) ? null : WrittenTime.Scan(table[row, column]);
}
