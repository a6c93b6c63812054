using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>Reads a column of dates, with or without times, in one order of day and month.</summary>
internal sealed class DateColumn
{
    /// <summary>Stand-ins for a file without a year: the default horizon's, and a leap year.</summary>
    private const int UsualYear = 2017;
    private const int LeapYear = 2016;

    private readonly Table table;
    private readonly int column;

    public DateColumn(Table table, int column, ReadingKeys keys)
    {
        this.table = table;
        this.column = column;
        var first = Cell(0);
        HasYear = first.Year > 0 || keys.Year is not null;
        var year = keys.Year
            ?? (
                first.Year == 0 && Enumerable.Range(0, table.Count).Any(row => Cell(row) is { First: 2, Second: 29 }) ? LeapYear : UsualYear
            );
        Clocks = [];
        Offsets = first.Offset is null ? null : [];
        Lengths = first.Length == 0 ? null : [];
        var order = first.Order is null ? keys.DateOrder ?? FindOrder() : DateOrder.MonthFirst;
        var (before, hasRun) = (first, false);
        for (var row = 0; row < table.Count; row++)
        {
            var time = Cell(row);

            // A simulation's design days come first, each by itself, and a step back from one of them begins no new year.
            hasRun |= time.First == before.First && (time.Second == before.Second + 1 || time.Second == 31);
            year += time.Year == 0 && hasRun && time.First < before.First - 6 ? 1 : 0;
            before = time;
            Clocks.Add((Midnight(time, order, year) ?? throw Refuse(row, NoSuchDate(time, order, keys))) + (time.Seconds ?? 0));
            HasTimes |= time.Seconds is not null;
            Has2400 |= time.Seconds == Clock.Day;
            if ((time.Offset is null) != (Offsets is null))
            {
                throw new BadInputException(
                    table.File,
                    table.Line(row),
                    "some timestamps state an offset from UTC and some do not; write them all in one way"
                );
            }

            Offsets?.Add(time.Offset!.Value);
            if (Lengths is not null)
            {
                var end = (time.Length > 0 ? WrittenTime.Scan(table[row, column][time.Length..]) : null)
                    ?? throw Refuse(row, "has no end, though the first row has");
                Lengths.Add(
                    end.HasDate
                        ? (Midnight(end, order, year) ?? throw Refuse(row, NoSuchDate(end, order, keys))) + (end.Seconds ?? 0) - Clocks[row]
                        : Clock.TimeOfDay(end.Seconds!.Value - Clocks[row])
                );
            }
        }

        Order = first.Order is null ? order : null;
    }

    public CompactList<long> Clocks { get; }

    public CompactList<int>? Offsets { get; }

    /// <summary>For cells that hold a start and an end, the time between them on the clock.</summary>
    public CompactList<long>? Lengths { get; }

    public bool HasYear { get; }

    public bool HasTimes { get; }

    /// <summary>Whether a time is 24:00, which only ends are.</summary>
    public bool Has2400 { get; }

    /// <summary>The order that was found, where the spelling leaves it open.</summary>
    public DateOrder? Order { get; }

    /// <summary>
    /// The start of the date; null if there is no such date. The order and the year serve where the cell leaves them open.
    /// </summary>
    public static long? Midnight(WrittenTime time, DateOrder order, int year) =>
        (time.Order ?? order) == DateOrder.MonthFirst
            ? Clock.Midnight(time.Year > 0 ? time.Year : year, time.First, time.Second)
            : Clock.Midnight(time.Year > 0 ? time.Year : year, time.Second, time.First);

    private static string NoSuchDate(WrittenTime time, DateOrder order, ReadingKeys keys)
    {
        var first = order == DateOrder.DayFirst ? "day" : "month";
        var reason = keys.DateOrder is null
            ? "other rows have it; write all dates in one way"
            : "date_order says; mend the one or the other";
        return time.Order is not null ? "is not a date of the calendar; mend it" : $"is not a date with the {first} first, as {reason}";
    }

    /// <summary>A number above 12 settles it. So do days of several rows that follow one another in only one of the orders.</summary>
    private DateOrder FindOrder()
    {
        var (dayFirst, monthFirst, dates, differs) = (0, 0, 1, -1);
        var before = Cell(0);
        for (var row = 0; row < table.Count; row++)
        {
            var time = Cell(row);
            if (time.Order is null && (time.First > 12 || time.Second > 12))
            {
                return time.First > 12 ? DateOrder.DayFirst : DateOrder.MonthFirst;
            }

            bool Follows(DateOrder order) =>
                Midnight(time, order, UsualYear) - Midnight(before, order, UsualYear) is { } apart && Math.Abs(apart) == Clock.Day;
            dates += (time.Year, time.First, time.Second) == (before.Year, before.First, before.Second) ? 0 : 1;
            dayFirst += Follows(DateOrder.DayFirst) ? 1 : 0;
            monthFirst += Follows(DateOrder.MonthFirst) ? 1 : 0;
            differs = differs < 0 && time.First != time.Second ? row : differs;
            before = time;
        }

        return differs < 0 ? DateOrder.MonthFirst
            : (dates < table.Count || table.Width >= DayRows.FewestColumns) && (dayFirst == 0) != (monthFirst == 0)
                ? (dayFirst > 0 ? DateOrder.DayFirst : DateOrder.MonthFirst)
            : throw Refuse(
                differs,
                "could have the day or the month first, and no other row tells; "
                    + "add date_order: day-first or date_order: month-first beside the file"
            );
    }

    private WrittenTime Cell(int row) =>
        WrittenTime.Scan(table[row, column]) is { HasDate: true } time
            ? time
            : throw Refuse(row, "is not a timestamp that can be read; write it as in 2017-01-31 17:00, or remove the row");

    private BadInputException Refuse(int row, string fault) =>
        new(table.File, table.Line(row), $"{Wording.Quote(table[row, column].ToString())} {fault}");
}
