using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>Times of day that are numbers: of the hour, of a period of the day, or a time without its colon.</summary>
internal sealed class CountedTimes(Table table, TimeCells cells, StampMarks? stated)
{
    private const string Hours = "HOUR HOURS HR HH HE HB HOURENDING HOURBEGINNING HOUREND HOURSTART HOUROFDAY DELIVERYHOUR STUNDE ORA HORA";

    public int? HourColumn => cells.Named(Hours);

    public int? PeriodColumn => cells.Named("PERIOD INTERVAL SETTLEMENTPERIOD");

    /// <summary>Times written as 15, 30, 45, 100 and on to 2400; null where the column holds anything else.</summary>
    public Stamps? WithoutColons(CompactList<long> days, int column)
    {
        CompactList<int> times =
        [
            .. Enumerable
                .Range(0, table.Count)
                .Select(row =>
                    Numerals.Parse(table[row, column], '.') is >= 0 and <= 2400 and var number
                    && double.IsInteger(number)
                    && number % 100 < 60
                        ? (int)number
                        : -1
                ),
        ];
        if (times.Contains(-1) || times.Max() < 2300)
        {
            return null;
        }

        cells.Used.Add(column);
        return new([.. days.Zip(times, (day, time) => day + (time / 100 * Clock.Hour) + (time % 100 * 60))])
        {
            Marks = times.Contains(2400) ? StampMarks.End : Headings.Marks(cells.Heading(column)),
        };
    }

    /// <summary>A date, and the number of the hour or of the period within it.</summary>
    public Stamps Counted(CompactList<long> days, int column)
    {
        cells.Used.Add(column);
        var numbers = cells.Whole(column);
        var isHours = cells.IsNamed(column, Hours);
        var parts = isHours ? PartsOfHour() : null;
        var minutes = isHours ? Minutes() ?? parts : null;
        var length = isHours
            ? Clock.Hour
            : numbers.Max() switch
            {
                <= 25 => Clock.Hour,
                <= 50 => 1800,
                <= 100 => 900,
                _ => 300,
            };
        if (Enumerable.Range(0, numbers.Count).FirstOrDefault(row => numbers[row] * length > 25 * Clock.Hour, -1) is >= 0 and var late)
        {
            throw new BadInputException(
                table.File,
                table.Line(late),
                $"{table.Describe(column)} counts past the end of a day; give each row a date and a time, as in 2017-01-31 17:00"
            );
        }

        var from = FirstNumber(column, numbers, isHours);

        // Markets count the hours that have passed, so the days of the clock changes have 23 and 25.
        var last = days.Zip(numbers).AggregateBy(row => row.First, 0, (most, row) => Math.Max(most, row.Second)).ToDictionary();
        bool MayBeShort(long day) => from == 1 && Clock.Local(day).DayOfWeek == NodaTime.IsoDayOfWeek.Sunday && day != days[^1];
        long Start(int row)
        {
            var start = (numbers[row] - from) * length;
            var extra = ((last[days[row]] + 1 - from) * length) - Clock.Day;
            var isChange = extra == Clock.Hour || (extra == -Clock.Hour && MayBeShort(days[row]));
            return days[row] + start - (isChange && start >= 2 * Clock.Hour ? extra : 0) + (60 * (minutes?[row] ?? 0));
        }

        var starts = Enumerable.Range(0, days.Count).Select(Start);
        return stated == StampMarks.End && from == 1 && minutes is null
            ? new([.. starts.Select(start => start + length)])
            : new([.. starts]) { Marks = minutes == parts || from == 0 ? StampMarks.Start : null };
    }

    /// <summary>The number of the hour or period that begins at midnight.</summary>
    private int FirstNumber(int column, CompactList<int> numbers, bool isHours)
    {
        var marks = Headings.Marks(cells.Heading(column));
        return numbers.Contains(0) || marks == StampMarks.Start ? 0
            : !isHours || numbers.Max() >= 24 || marks == StampMarks.End || stated == StampMarks.End ? 1
            : stated == StampMarks.Start ? 0
            : throw new BadInputException(
                table.File,
                table.Line(0),
                $"{table.Describe(column)} could count from 0 or from 1; "
                    + "add stamps: start if hour 1 begins at 01:00, or stamps: end if it ends then"
            );
    }

    private CompactList<int>? Minutes()
    {
        if ((cells.Named("MINUTE MINUTES MIN") ?? cells.Named("MI MN MM")) is not { } column)
        {
            return null;
        }

        cells.Used.Add(column);
        return cells.Whole(column);
    }

    /// <summary>The minutes at which the numbered parts of an hour begin; null where no column numbers them.</summary>
    private CompactList<int>? PartsOfHour()
    {
        if (cells.Named("DELIVERYINTERVAL INTERVAL") is not { } column)
        {
            return null;
        }

        CompactList<int> parts = [.. Enumerable.Range(0, table.Count).Select(row => (int)(Numerals.Parse(table[row, column], '.') ?? 0))];
        if (parts.Min() != 1 || parts.Max() is not (2 or 4 or 6 or 12))
        {
            return null;
        }

        cells.Used.Add(column);
        var length = 60 / parts.Max();
        return [.. parts.Select(part => (part - 1) * length)];
    }
}
