using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters;

/// <summary>Finds the columns of a table that say when each row is, and reads them.</summary>
internal sealed class TimeColumns
{
    private const string Hours = "HOUR HOURS HR HH HE HB HOURENDING HOURBEGINNING HOUREND HOURSTART HOUROFDAY DELIVERYHOUR STUNDE ORA HORA";
    private const string Periods = "PERIOD INTERVAL SETTLEMENTPERIOD";

    private readonly Table table;
    private readonly ReadingKeys keys;
    private readonly Preamble preamble;
    private readonly int[] all;
    private readonly HashSet<int> used = [];
    private readonly Dictionary<int, DateColumn> read = [];

    public TimeColumns(Table table, ReadingKeys keys)
    {
        this.table = table;
        this.keys = keys;
        preamble = new(table);
        all = [.. Enumerable.Range(0, table.Width)];
        var found = FromText() ?? Stated(FromParts() ?? FromNumbers());
        Stamps = found is null ? null : Completed(found with { Marks = found.Marks ?? preamble.Marks });
    }

    /// <summary>Null where the table has no dates.</summary>
    public Stamps? Stamps { get; }

    public IReadOnlySet<int> Used => used;

    public DateOrder? Order => read.Values.Select(dates => dates.Order).FirstOrDefault(order => order is not null);

    /// <summary>An end that is written as 00:59, 00:59:59 or the last day still belongs to its row.</summary>
    private static CompactList<long> Exclusive(CompactList<long> lengths, CompactList<long> starts, bool isDates)
    {
        var includesLastDay =
            isDates
            && (
                lengths.Contains(0)
                || Enumerable
                    .Range(1, starts.Count - 1)
                    .Any(row =>
                        starts[row] == starts[row - 1] + lengths[row - 1] + Clock.Day
                        || starts[row - 1] == starts[row] + lengths[row] + Clock.Day
                    )
            );
        return
        [
            .. lengths.Select(length =>
                length
                + (
                    includesLastDay ? Clock.Day
                    : length % 60 == 59 ? 1
                    : length % 300 == 240 ? 60
                    : 0
                )
            ),
        ];
    }

    private string Heading(int column) => table.Header?[column] ?? "";

    /// <summary>How a column spells its times. The last row is asked too, so that a slip in the first is reported and the column not passed over.</summary>
    private WrittenTime? First(int column) => TimeIn(0, column) ?? TimeIn(table.Count - 1, column);

    /// <summary>Eight digits are a date only under a heading that says so.</summary>
    private WrittenTime? TimeIn(int row, int column) =>
        Numerals.IsNumber(table[row, column].ToString()) && !Headings.IsTime(Heading(column)) ? null : WrittenTime.Scan(table[row, column]);

    private CompactList<int> InUtc() => [.. Enumerable.Repeat(0, table.Count)];

    private bool IsLocal(int column) => Headings.Has(Heading(column), "LOCAL");

    private bool Varies(int column) => Enumerable.Range(1, table.Count - 1).Any(row => !table[row, column].SequenceEqual(table[0, column]));

    private bool IsNamed(int column, string names) => Headings.Is(NamedClock.Without(Heading(column)), names);

    /// <summary>The first column with one of these headings that has no other use yet.</summary>
    private int? Named(string names) => all.Where(column => !used.Contains(column) && IsNamed(column, names)).Cast<int?>().FirstOrDefault();

    private DateColumn Dates(int column) =>
        read.TryGetValue(column, out var dates)
            ? dates
            : read[column] = new(table, column, keys with { DateOrder = keys.DateOrder ?? Order });

    private Stamps? FromText()
    {
        int[] dates = [.. all.Where(column => First(column) is { HasDate: true })];
        int[] times = [.. all.Where(column => First(column) is { HasDate: false })];
        used.UnionWith([.. dates, .. times]);
        if (dates.Length == 0)
        {
            return null;
        }

        // Some times are facts about a row, and not its own.
        bool IsOwn(int column) => !Headings.Has(Heading(column), "SUNRISE SUNSET REVISION UPDATED MODIFIED");
        dates = dates.Any(IsOwn) ? Array.FindAll(dates, IsOwn) : dates;

        // A sheet drops the time at midnight, so the second row is looked at too.
        int[] stamped =
        [
            .. dates.Where(column =>
                First(column)!.Value.Seconds is not null || (table.Count > 1 && WrittenTime.Scan(table[1, column])?.Seconds is not null)
            ),
        ];
        int[] days = [.. dates.Except(stamped).OrderBy(column => !Varies(column))];
        int DayOf(int time) => days.OrderBy(day => Headings.Marks(Heading(day)) != Headings.Marks(Heading(time))).First();
        List<(int Column, int? Time)> moments = [.. stamped.Select(column => (column, (int?)null))];
        moments.AddRange(
            times.Where(time => days.Length > 0 && !Headings.Has(Heading(time), "DURATION")).Select(time => (DayOf(time), (int?)time))
        );
        moments = moments.FindAll(moment => Varies(moment.Time ?? moment.Column)) is { Count: > 0 } varying ? varying : moments;
        if (
            moments.Count == 0
            && (Named("TIME ENDTIME STARTTIME") ?? Named(Hours)) is { } digits
            && WithoutColons(Dates(days[0]).Clocks, digits) is { } joined
        )
        {
            return Stated(joined);
        }

        if (moments.Count == 0 && (Named(Hours) ?? Named(Periods)) is { } counter)
        {
            return Stated(Counted(Dates(days[0]).Clocks, counter));
        }

        moments = moments.Count > 0 ? moments : [.. days.Select(day => (day, (int?)null))];
        StampMarks? Marks((int Column, int? Time) moment) => Headings.Marks(Heading(moment.Time ?? moment.Column));
        bool IsExact(int column) =>
            Headings.Has(Heading(column), "UTC GMT") || NamedClock.IsUtc(Heading(column)) || First(column)!.Value.Offset is not null;

        // Beside a local time, a time that names no clock is on another.
        moments =
        [
            .. moments
                .OrderBy(moment =>
                    Marks(moment) switch
                    {
                        StampMarks.Start => 0,
                        null => 1,
                        _ => 2,
                    }
                )
                .ThenBy(moment => !IsExact(moment.Column) && !IsLocal(moment.Time ?? moment.Column)),
        ];
        var (main, stamps) = (moments[0], Moment(moments[0]));
        var isDates = main.Time is null && !Dates(main.Column).HasTimes;
        if (
            stamps.Lengths is null
            && Marks(main) != StampMarks.End
            && moments.FindIndex(moment => Marks(moment) == StampMarks.End) is > 0 and var end
        )
        {
            var wraps = moments[end].Column == main.Column;
            stamps = stamps with
            {
                Lengths =
                [
                    .. Moment(moments[end])
                        .Clocks.Select((clock, row) => wraps ? Clock.TimeOfDay(clock - stamps.Clocks[row]) : clock - stamps.Clocks[row]),
                ],
            };
        }

        var heading = $"{Heading(main.Column)} {Heading(main.Time ?? main.Column)}";
        var isUtc = stamps.Offsets is null && NamedClock.IsUtc(heading);
        var isLocal = IsLocal(main.Time ?? main.Column);
        var zone = preamble.ZoneOfColumn(Heading(main.Column))
            ?? (isLocal || NamedClock.In(heading, "") is not null ? null : preamble.Zone());
        stamps = AcrossChanges(
            stamps with
            {
                Zone = zone,
                Lengths = stamps.Lengths is null ? null : Exclusive(stamps.Lengths, stamps.Clocks, isDates),
                Marks = stamps.Lengths is not null ? StampMarks.Start : Marks(main) ?? stamps.Marks,
                Offsets = isUtc ? InUtc() : stamps.Offsets,
                Named = isLocal || zone is not null ? null : NamedClock.In(heading, $"{table.Title}\n{table.Remarks}"),
            }
        );

        // Renewables.ninja's download has these two headings with or without the lines that explain them.
        bool IsUtc(int column) =>
            preamble.ZoneOfColumn(Heading(column))?.Id == "UTC" || (Heading(column), Heading(main.Column)) is ("time", "local_time");
        return isLocal && stamps.Offsets is null && Array.FindAll(stamped, IsUtc) is [var utc]
            ? BesideUtc(stamps, Dates(utc).Clocks)
            : stamps;
    }

    /// <summary>Local times beside the same in UTC state their offsets. Those that begin a day of UTC are starts.</summary>
    private static Stamps BesideUtc(Stamps local, CompactList<long> utc) =>
        local.Clocks.Zip(utc).Any(row => Math.Abs(row.First - row.Second) > 14 * Clock.Hour)
            ? local
            : local with
            {
                Offsets = [.. local.Clocks.Zip(utc, (clock, instant) => (int)(clock - instant))],
                Marks = local.Marks ?? (Clock.TimeOfDay(utc[0]) == 0 ? StampMarks.Start : null),
            };

    /// <summary>
    /// Smart Meter Texas starts the row after a change of the clocks on the old clock and ends it on the new, as in 02:00 to 01:15.
    /// Such a start is moved to the new clock.
    /// </summary>
    private static Stamps AcrossChanges(Stamps stamps)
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

    /// <summary>Adds the clock that the title states, or the headings of the columns that the times were put together from.</summary>
    private Stamps? Stated(Stamps? stamps)
    {
        if (stamps is null)
        {
            return null;
        }

        var heading = string.Join(' ', used.Order().Select(Heading));
        var isLocal = Headings.Has(heading, "LOCAL");
        if (!isLocal && NamedClock.IsUtc(heading))
        {
            return stamps with { Offsets = stamps.Offsets ?? InUtc() };
        }

        var zone = preamble.Zone();
        return stamps with { Zone = zone, Named = isLocal || zone is not null ? null : NamedClock.In(heading, "") };
    }

    private Stamps Moment((int Column, int? Time) moment)
    {
        var dates = Dates(moment.Column);
        var stamps = new Stamps(dates.Clocks)
        {
            Offsets = dates.Offsets,
            Lengths = dates.Lengths,
            HasYear = dates.HasYear,
            Marks = dates.Has2400 ? StampMarks.End : null,
        };
        return moment.Time is { } time ? WithTimes(stamps, time) : stamps;
    }

    private Stamps WithTimes(Stamps days, int column)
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

    /// <summary>Times written as 15, 30, 45, 100 and on to 2400; null where the column holds anything else.</summary>
    private Stamps? WithoutColons(CompactList<long> days, int column)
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

        used.Add(column);
        return new([.. days.Zip(times, (day, time) => day + (time / 100 * Clock.Hour) + (time % 100 * 60))])
        {
            Marks = times.Contains(2400) ? StampMarks.End : Headings.Marks(Heading(column)),
        };
    }

    /// <summary>The minutes at which the numbered parts of an hour begin; null where no column numbers them.</summary>
    private CompactList<int>? PartsOfHour()
    {
        if (
            Named("DELIVERYINTERVAL INTERVAL") is not { } column
            || Enumerable.Range(0, table.Count).Select(row => (int)(Numerals.Parse(table[row, column], '.') ?? 0)).ToArray() is var parts
                && (parts.Min() != 1 || parts.Max() is not (2 or 4 or 6 or 12))
        )
        {
            return null;
        }

        used.Add(column);
        var length = 60 / parts.Max();
        return [.. parts.Select(part => (part - 1) * length)];
    }

    /// <summary>A date, and the number of the hour or of the period within it.</summary>
    private Stamps Counted(CompactList<long> days, int column)
    {
        used.Add(column);
        var numbers = Whole(column);
        var isHours = IsNamed(column, Hours);
        var parts = isHours ? PartsOfHour() : null;
        var minutes =
            isHours && (Named("MINUTE MINUTES MIN") ?? Named("MI MN MM")) is { } minute && used.Add(minute) ? Whole(minute) : parts;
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

        var from =
            numbers.Contains(0) || Headings.Marks(Heading(column)) == StampMarks.Start ? 0
            : !isHours || numbers.Max() >= 24 || Headings.Marks(Heading(column)) == StampMarks.End || keys.Stamps == StampMarks.End ? 1
            : keys.Stamps == StampMarks.Start ? 0
            : throw new BadInputException(
                table.File,
                table.Line(0),
                $"{table.Describe(column)} could count from 0 or from 1; add stamps: start if hour 1 begins at 01:00, or stamps: end if it ends then"
            );

        // Markets count the hours that have passed, so the days of the clock changes have 23 and 25.
        var last = days.Zip(numbers).AggregateBy(row => row.First, 0, (most, row) => Math.Max(most, row.Second)).ToDictionary();
        long Start(int row)
        {
            var (start, extra) = ((numbers[row] - from) * length, ((last[days[row]] + 1 - from) * length) - Clock.Day);
            var isChange =
                extra == Clock.Hour
                || (
                    extra == -Clock.Hour
                    && from == 1
                    && Clock.Local(days[row]).DayOfWeek == NodaTime.IsoDayOfWeek.Sunday
                    && days[row] != days[^1]
                );
            return days[row] + start - (isChange && start >= 2 * Clock.Hour ? extra : 0) + (60 * (minutes?[row] ?? 0));
        }

        CompactList<long> starts = [.. Enumerable.Range(0, days.Count).Select(Start)];
        return keys.Stamps == StampMarks.End && from == 1 && minutes is null
            ? new([.. starts.Select(start => start + length)])
            : new(starts) { Marks = minutes == parts || from == 0 ? StampMarks.Start : null };
    }

    /// <summary>Columns for the year, the month, the day and the hour.</summary>
    private Stamps? FromParts()
    {
        var year = Named("YEAR YR YY YYYY JAHR");
        if (
            (Named("MONTH MO MON MONAT") ?? Named("MM"), Named("DAY DY DA DD DAYOFMONTH TAG")) is not ({ } month, { } day)
            || !Numerals.IsNumber(table[0, day].ToString())
        )
        {
            return year is null || Named("DOY DAYOFYEAR") is not { } count ? null : FromDayOfYear(year.Value, count);
        }

        used.UnionWith([month, day, year ?? day]);
        var (months, days, years) = (Whole(month), Whole(day), year is null ? null : Years(year.Value));
        if (days.Max() > 31)
        {
            return null;
        }

        // A typical year takes each month from another one.
        var hasYear =
            years is not null
            && years
                .Zip(years.Skip(1), (a, b) => b - a)
                .Select((rise, row) => rise == 0 || (rise == 1 && months[row + 1] == 1))
                .All(isInOrder => isInOrder);
        var standIn = keys.Year ?? (months.Zip(days).Contains((2, 29)) ? 2016 : 2017);
        CompactList<long> dates =
        [
            .. days.Select(
                (_, row) =>
                    Clock.Midnight(hasYear ? years![row] : standIn, months[row], days[row])
                    ?? throw new BadInputException(
                        table.File,
                        table.Line(row),
                        "the year, month and day of this row are not a date of the calendar; mend them"
                    )
            ),
        ];
        return OnDays(dates) with { HasYear = hasYear || keys.Year is not null };
    }

    /// <summary>Years of two digits run from 1970. One digit counts the years of a simulation.</summary>
    private CompactList<int> Years(int column) =>
        [.. Whole(column).Select((year, row) => table[row, column].Length == 2 ? year + (year < 70 ? 2000 : 1900) : year)];

    private Stamps FromDayOfYear(int year, int day)
    {
        used.UnionWith([year, day]);
        var (years, days) = (Years(year), Whole(day));
        long? Date(int row) =>
            Clock.Midnight(years[row], 1, 1) + ((days[row] - 1) * Clock.Day) is { } date && Clock.Local(date).Year == years[row]
                ? date
                : null;
        return OnDays([
            .. days.Select(
                (_, row) =>
                    Date(row)
                    ?? throw new BadInputException(
                        table.File,
                        table.Line(row),
                        "the year of this row has no such day; count its days from 1"
                    )
            ),
        ]);
    }

    private Stamps OnDays(CompactList<long> dates) =>
        all.Where(column => First(column) is { HasDate: false }).ToArray() is [var time, ..] ? WithTimes(new(dates), time)
        : Named(Hours) is { } hour ? WithoutColons(dates, hour) ?? Counted(dates, hour)
        : Named(Periods) is { } period && dates.Count > 1 && dates[0] == dates[1] ? Counted(dates, period)
        : new(dates);

    /// <summary>A spreadsheet's day numbers, or Unix time. Passing over them would put the rows on the wrong days.</summary>
    private Stamps? FromNumbers()
    {
        foreach (
            var column in all.Where(column => table.Width > 1 && !used.Contains(column))
                .OrderBy(column => Headings.Marks(Heading(column)) == StampMarks.End)
        )
        {
            var isTime = Headings.IsTime(Heading(column)) && Unit.In(Heading(column)) is null;
            var sample = Enumerable
                .Range(0, Math.Min(3, table.Count))
                .Select(row => Numerals.Plain(table[row, column].ToString().Replace(',', '.')))
                .ToArray();
            var step = sample is [{ } a, { } b, { } c] && Math.Abs(c - b - (b - a)) < 0.05 * Math.Abs(b - a) ? Math.Abs(b - a) : 0;

            // 030524 is 5 March or 3 May, and no spreadsheet's day number.
            var isSixDigits =
                Headings.Is(Heading(column), "DATE")
                && (table[0, column] is ['0', _, _, _, _, _] || sample[0] is (>= 10_000 and <= 25_000) or (>= 80_000 and < 1e6));
            var (perSecond, from) = (isSixDigits ? null : sample[0]) switch
            {
                > 25_000 and < 80_000 when isTime || step is > 0 and < 0.05 => (1.0 / Clock.Day, Clock.SheetEpoch),
                > 5e8 and < 4e9 when isTime || (step > 0 && step % 60 == 0 && step <= Clock.Hour) => (1, 0),
                > 5e11 and < 4e12 when isTime || (step > 0 && step % 60_000 == 0 && step <= 1000 * Clock.Hour) => (1000, 0),
                null
                    when Headings.Is(Heading(column), "TIME DATE TIMESTAMP DATETIME")
                        || (table[0, column].ToString().Count(char.IsDigit) >= 5 && (isTime || table[0, column].Contains(':'))) =>
                    throw new BadInputException(
                        table.File,
                        table.Line(0),
                        $"{Wording.Quote(table[0, column].ToString())} is not a timestamp that can be read; write it as in 2017-01-31 17:00"
                    ),
                _ => (0, 0),
            };
            if (perSecond > 0)
            {
                used.Add(column);
                long ClockOf(double number, int row) =>
                    Math.Round((number - from) / perSecond) is > 0 and < 1e10 and var seconds
                        ? (long)seconds
                        : throw new BadInputException(
                            table.File,
                            table.Line(row),
                            $"{table.Describe(column)} holds times, but not in this row; mend it"
                        );
                var stamps = new Stamps([.. table.Numbers(column).Select(ClockOf)])
                {
                    Offsets = from == 0 ? InUtc() : null,
                    Marks = Headings.Marks(Heading(column)),
                };
                return
                    from > 0
                    && all.Where(other => First(other) is { HasDate: false }).ToArray() is [var time, ..]
                    && stamps.Clocks.All(clock => clock % Clock.Day == 0)
                    ? WithTimes(stamps, time)
                    : stamps;
            }
        }

        return null;
    }

    /// <summary>Adds what a column of zones, such as EDT and EST, says.</summary>
    private Stamps Completed(Stamps stamps)
    {
        if (stamps.Offsets is not null || Named("TIMEZONE TZ") is not { } column || WrittenTime.OffsetCalled(table[0, column]) is null)
        {
            return stamps;
        }

        return stamps with
        {
            Offsets =
            [
                .. Enumerable
                    .Range(0, table.Count)
                    .Select(row =>
                        WrittenTime.OffsetCalled(table[row, column])
                        ?? throw new BadInputException(
                            table.File,
                            table.Line(row),
                            $"{table.Describe(column)} has no time zone that is known in this row; mend it, or remove the column"
                        )
                    ),
            ],
        };
    }

    private CompactList<int> Whole(int column) =>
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
}
