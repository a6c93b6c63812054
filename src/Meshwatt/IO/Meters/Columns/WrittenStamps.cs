using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>The stamps of a table that writes its dates out. Of several columns of them, it picks the one that is the rows' own.</summary>
internal sealed class WrittenStamps(Table table, TimeCells cells, Preamble preamble, ReadingKeys keys)
{
    private readonly Dictionary<int, DateColumn> read = [];

    /// <summary>Null where no column holds dates.</summary>
    public Stamps? Read()
    {
        int[] dates = [.. cells.All.Where(column => cells.First(column) is { HasDate: true })];
        int[] times = [.. cells.All.Where(column => cells.First(column) is { HasDate: false })];
        cells.Used.UnionWith([.. dates, .. times]);
        if (dates.Length == 0)
        {
            return null;
        }

        // Some times are facts about a row, and not its own.
        bool IsOwn(int column) => !Headings.Has(cells.Heading(column), "SUNRISE SUNSET REVISION UPDATED MODIFIED");
        dates = dates.Any(IsOwn) ? Array.FindAll(dates, IsOwn) : dates;
        var stamped = Array.FindAll(dates, HasTimes);
        int[] days = [.. dates.Except(stamped).OrderBy(column => !Varies(column))];
        var moments = Moments(stamped, days, times);
        if (moments.Count == 0 && WithNumbers(days[0]) is { } numbered)
        {
            return numbered;
        }

        moments = Ranked(moments.Count > 0 ? moments : days.Select(day => new Moment(day, null)));
        return OnItsClock(WithEnds(moments), moments[0], stamped);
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

    private bool IsLocal(int column) => Headings.Has(cells.Heading(column), "LOCAL");

    private bool Varies(int column) => Enumerable.Range(1, table.Count - 1).Any(row => !table[row, column].SequenceEqual(table[0, column]));

    /// <summary>A sheet drops the time at midnight, so the second row is looked at too.</summary>
    private bool HasTimes(int column) =>
        cells.First(column)!.Value.Seconds is not null || (table.Count > 1 && WrittenTime.Scan(table[1, column])?.Seconds is not null);

    private StampMarks? MarksOf(int column) => Headings.Marks(cells.Heading(column));

    private DateColumn Dates(int column)
    {
        var order = keys.DateOrder ?? read.Values.Select(dates => dates.Order).FirstOrDefault(found => found is not null);
        return read.TryGetValue(column, out var known) ? known : read[column] = new(table, column, keys with { DateOrder = order });
    }

    /// <summary>Each time of day goes with the date that marks the same end of a row. Those that never change count last.</summary>
    private List<Moment> Moments(int[] stamped, int[] days, int[] times)
    {
        int DayOf(int time) => days.OrderBy(day => MarksOf(day) != MarksOf(time)).First();
        var ofDay = times.Where(time => days.Length > 0 && !Headings.Has(cells.Heading(time), "DURATION"));
        List<Moment> moments =
        [
            .. stamped.Select(column => new Moment(column, null)),
            .. ofDay.Select(time => new Moment(DayOf(time), time)),
        ];
        return moments.FindAll(moment => Varies(moment.Finest)) is { Count: > 0 } varying ? varying : moments;
    }

    /// <summary>Starts come before ends. Beside a local or an exact time, one that names no clock is on another.</summary>
    private List<Moment> Ranked(IEnumerable<Moment> moments)
    {
        bool IsExact(int column) =>
            Headings.Has(cells.Heading(column), "UTC GMT")
            || NamedClock.IsUtc(cells.Heading(column))
            || cells.First(column)!.Value.Offset is not null;
        int Rank(Moment moment) =>
            MarksOf(moment.Finest) switch
            {
                StampMarks.Start => 0,
                null => 1,
                _ => 2,
            };
        return [.. moments.OrderBy(Rank).ThenBy(moment => !IsExact(moment.Date) && !IsLocal(moment.Finest))];
    }

    /// <summary>The dates with a time of day that is a number; null where the table has none.</summary>
    private Stamps? WithNumbers(int day)
    {
        var counted = new CountedTimes(table, cells, keys.Stamps);
        var joined = (cells.Named("TIME ENDTIME STARTTIME") ?? counted.HourColumn) is { } digits
            ? counted.WithoutColons(Dates(day).Clocks, digits)
            : null;
        var stamps = joined
            ?? ((counted.HourColumn ?? counted.PeriodColumn) is { } counter ? counted.Counted(Dates(day).Clocks, counter) : null);
        return stamps is null ? null : cells.OnStatedClock(stamps, preamble);
    }

    private Stamps Of(Moment moment)
    {
        var dates = Dates(moment.Date);
        var stamps = new Stamps(dates.Clocks)
        {
            Offsets = dates.Offsets,
            Lengths = dates.Lengths,
            HasYear = dates.HasYear,
            Marks = dates.Has2400 ? StampMarks.End : null,
        };
        return moment.Time is { } time ? cells.WithTimes(stamps, time) : stamps;
    }

    /// <summary>The first moment, with the rows' lengths where it or another gives their ends.</summary>
    private Stamps WithEnds(List<Moment> moments)
    {
        var (main, stamps) = (moments[0], Of(moments[0]));
        var lengths = stamps.Lengths;
        if (
            lengths is null
            && MarksOf(main.Finest) != StampMarks.End
            && moments.Find(moment => MarksOf(moment.Finest) == StampMarks.End) is { } end
        )
        {
            var apart = Of(end).Clocks.Zip(stamps.Clocks, (to, from) => to - from);
            lengths = [.. end.Date == main.Date ? apart.Select(Clock.TimeOfDay) : apart];
        }

        var isDates = main.Time is null && !Dates(main.Date).HasTimes;
        return lengths is null
            ? stamps with
            {
                Marks = MarksOf(main.Finest) ?? stamps.Marks,
            }
            : stamps with
            {
                Marks = StampMarks.Start,
                Lengths = StatedLengths.Exclusive(lengths, stamps.Clocks, isDates),
            };
    }

    /// <param name="stamped">The columns that hold a date and a time.</param>
    private Stamps OnItsClock(Stamps stamps, Moment main, int[] stamped)
    {
        var heading = $"{cells.Heading(main.Date)} {cells.Heading(main.Finest)}";
        var isLocal = IsLocal(main.Finest);
        var namesClock = isLocal || NamedClock.In(heading, "") is not null;
        var zone = preamble.ZoneOfColumn(cells.Heading(main.Date)) ?? (namesClock ? null : preamble.Zone());
        stamps = StatedLengths.AcrossChanges(
            stamps with
            {
                Zone = zone,
                Offsets = stamps.Offsets ?? (NamedClock.IsUtc(heading) ? cells.InUtc() : null),
                Named = isLocal || zone is not null ? null : NamedClock.In(heading, $"{table.Title}\n{table.Remarks}"),
            }
        );

        // Renewables.ninja's download has these two headings with or without the lines that explain them.
        bool IsUtc(int column) =>
            preamble.ZoneOfColumn(cells.Heading(column))?.Id == "UTC"
            || (cells.Heading(column), cells.Heading(main.Date)) is ("time", "local_time");
        return isLocal && stamps.Offsets is null && Array.FindAll(stamped, IsUtc) is [var utc]
            ? BesideUtc(stamps, Dates(utc).Clocks)
            : stamps;
    }

    /// <summary>A column of dates, and that of their times of day if they stand apart.</summary>
    private sealed record Moment(int Date, int? Time)
    {
        public int Finest => Time ?? Date;
    }
}
