using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>Works out the interval that each row with a timestamp stands for.</summary>
internal sealed class Cadence
{
    /// <summary>So many rows at another spacing are a change of step, not gaps.</summary>
    private const int ShortestRun = 6;

    private const long Month = 27 * Clock.Day;

    private readonly List<string> doubts = [];
    private readonly Readings rows;
    private readonly CompactList<long> times;
    private readonly long step;
    private readonly FileClock clock;
    private readonly bool marksEnds;

    /// <summary>The time in rows without a value before the first with one, and after the last.</summary>
    private readonly (long Before, long After) blank;

    private Cadence(Readings readings, ReadingKeys keys, DateTimeZone? zone, LocalDateTime? start)
    {
        var stamps = readings.Stamps!;
        var sorted = InOrder(readings);
        var (count, earliest, latest) = (sorted.Values.Length, sorted.Stamps!.TimeOf(0), sorted.Stamps.TimeOf(sorted.Values.Length - 1));
        long Spacing(Stamps rising) => RowOrder.Usual(count - 1, row => rising.TimeOf(row + 1) - rising.TimeOf(row));
        var spacing = Spacing(sorted.Stamps);
        if (spacing >= 55 && sorted.Stamps.Clocks.Any(time => time % 60 != 0))
        {
            // Loggers are a second early or late, and spreadsheets round their fractions of a day.
            sorted = sorted with { Stamps = sorted.Stamps with { Clocks = [.. sorted.Stamps.Clocks.Select(Clock.ToMinute)] } };
            spacing = Spacing(sorted.Stamps);
        }

        if (
            readings.BesideMarked is not null
            && RowOrder.Usual(stamps.Clocks.Count - 1, row => Math.Abs(stamps.TimeOf(row + 1) - stamps.TimeOf(row))) is > 0 and var written
            && spacing % written == 0
        )
        {
            // Rows that are marked as having no reading still show the step.
            spacing = written;
        }

        step =
            sorted.Stamps!.Lengths is { } lengths && RowOrder.Usual(lengths.Count, row => lengths[row]) is > 0 and var stated
                ? stated
                : spacing;
        var marks = keys.Stamps ?? stamps.Marks;
        var statedZone = keys.Zone ?? stamps.Zone;
        var isOpen = statedZone is null && stamps.Offsets is null;
        var apart = isOpen ? stamps.Named?.ZoneApartFrom(zone, earliest, latest) : null;
        clock = FileClock.Of(sorted, step, marks != StampMarks.Start, statedZone ?? apart, zone);
        if (apart is not null)
        {
            doubts.Add(
                $"its times are converted from {stamps.Named!.Text} all year; if they follow summer time, add the file's zone beside it"
            );
        }
        else if (isOpen && stamps.Named?.Doubt(zone, clock.Rules.Standard) is { } otherClock)
        {
            doubts.Add(otherClock);
        }

        var placed = (sorted with { Stamps = sorted.Stamps with { Clocks = clock.Instants, Offsets = null } }).Where(row =>
            clock.Instants[row] != FileClock.Padding
        );
        rows = RowOrder.Single(
            RowOrder.Sorted(placed),
            keys.Duplicates,
            clock.Rules,
            zone is not null || stamps.Offsets is not null,
            doubts
        );
        times = rows.Stamps!.Clocks;
        if (step == 0)
        {
            throw rows.At(0, "one timestamp does not tell how long a row lasts; add rows, or give the value as a number in the case");
        }

        var all = Enumerable.Range(0, stamps.Clocks.Count).Select(stamps.TimeOf);
        blank =
            count == stamps.Clocks.Count || step > Clock.Hour
                ? (0, 0)
                : ((earliest - all.Min()) / step * step, (all.Max() - latest) / step * step);
        var (first, last) = (clock.Rules.ClockAt(times[0] - blank.Before - step), clock.Rules.ClockAt(times[^1] + blank.After));

        // Stamps that begin at midnight on their own clock are starts, wherever the site's clock puts them.
        var ownFirst = sorted.Stamps.Clocks[0];
        var mayBeEnds = marks is null && (Clock.TimeOfDay(ownFirst - blank.Before) != 0 || ownFirst == clock.Rules.ClockAt(times[0]));
        LooksEndStamped = mayBeEnds && step < Clock.Day && Clock.TimeOfDay(first) == 0 && Clock.TimeOfDay(last) == 0;
        var from = start is { } given ? Clock.Of(given) : (long?)null;
        var startsAmongRows = from > first && from <= last;
        marksEnds = marks is not null
            ? marks == StampMarks.End
            : clock.IsEndStamped || (mayBeEnds && from == first && step <= Clock.Hour) || (LooksEndStamped && !startsAmongRows);
        if (
            marks is null
            && step >= Month
            && rows.Stamps.Lengths is null
            && times.Any(time => Clock.Local(clock.Rules.ClockAt(time)).Day != 1)
        )
        {
            doubts.Add(
                "its dates are taken as the starts of their periods; "
                    + "if they are the days on which the meter was read, add stamps: end beside the file"
            );
        }
    }

    private bool LooksEndStamped { get; }

    /// <param name="readings">With stamps.</param>
    /// <param name="keys">What the case says of the file.</param>
    /// <param name="zone">The case's zone.</param>
    /// <param name="start">The horizon's start, where it is known: stamps that begin one step after it are ends.</param>
    public static Intervals Of(Readings readings, ReadingKeys keys, DateTimeZone? zone, LocalDateTime? start)
    {
        var cadence = new Cadence(readings, keys, zone, start);
        var intervals =
            keys.Cumulative == true
                ? cadence.Rises()
                : cadence.Rows() with
                {
                    IsEndStamped = cadence.marksEnds,
                    LooksEndStamped = cadence.LooksEndStamped && !cadence.marksEnds,
                };
        if (keys.Cumulative is null && cadence.CountsUp())
        {
            throw readings.At(
                0,
                "the values never fall, so they look like a register that counts up and not each interval's use; "
                    + "add cumulative: true beside the file, or cumulative: false"
            );
        }

        return intervals with
        {
            Doubts = [.. readings.Doubts, .. cadence.doubts.Prepend(cadence.clock.Doubt).OfType<string>()],
        };
    }

    /// <summary>The rows with a value, from the earliest to the latest.</summary>
    private Readings InOrder(Readings readings)
    {
        var stamps = readings.Stamps!;
        CompactList<int> present = [.. Enumerable.Range(0, readings.Values.Length).Where(row => !double.IsNaN(readings.Values[row]))];
        var count = present.Count;
        if (count == 0)
        {
            throw readings.At(
                0,
                $"{(readings.Heading.Length > 0 ? Wording.Quote(readings.Heading) : "the file")} has no values; "
                    + "choose another column or file"
            );
        }

        int Steps(Func<long, bool> test) =>
            Enumerable.Range(1, count - 1).Count(row => test(stamps.TimeOf(present[row]) - stamps.TimeOf(present[row - 1])));
        if (Steps(rise => rise < 0) is > 0 and var falls && falls > Steps(rise => rise > 0))
        {
            // Newest first is common, and turning it round keeps the order of the hour that comes twice.
            present = [.. Enumerable.Range(1, count).Select(back => present[^back])];
        }

        if (Steps(rise => rise < -Clock.Hour) > 0)
        {
            doubts.Add("its rows are not in the order of time, and were sorted");
        }

        return readings.Only(RowOrder.Sorted(present, stamps.TimeOf));
    }

    private Intervals Rows()
    {
        var lengths = Lengths();
        long StartOf(int row) => marksEnds ? times[row] - lengths[row] : times[row];
        long EndOf(int row) => StartOf(row) + lengths[row];
        var (start, end) = (StartOf(0), EndOf(times.Count - 1));
        var holes =
            Enumerable.Range(1, times.Count - 1).Count(row => StartOf(row) != EndOf(row - 1))
            + Math.Sign(blank.Before)
            + Math.Sign(blank.After);
        if (holes == 0)
        {
            return new([.. Enumerable.Range(0, times.Count).Select(StartOf), end], rows.Values, rows.Lines, step, clock.Rules);
        }

        var built = new Intervals.Builder(start - blank.Before, times.Count + holes);
        for (var row = 0; row < times.Count; row++)
        {
            built.Until(StartOf(row), double.NaN, rows.Lines[row]);
            built.Until(EndOf(row), rows.Values[row], rows.Lines[row]);
        }

        built.Until(end + blank.After, double.NaN, rows.Lines[^1]);
        return built.Build(step, clock.Rules);
    }

    private CompactList<long> Lengths()
    {
        var lengths = new CompactList<long>();
        var (edge, inward) = marksEnds ? (0, 1) : (times.Count - 1, -1);
        long Room(int row) =>
            row == edge ? long.MaxValue
            : marksEnds ? times[row] - times[row - 1]
            : times[row + 1] - times[row];
        var others = new SortedSet<long>();
        for (int row = 0, run; row < times.Count; row += run)
        {
            var room = Room(row);
            for (run = 1; rows.Stamps!.Lengths is null && row + run < times.Count && Room(row + run) == room; )
            {
                run++;
            }

            var isOtherStep = run >= ShortestRun && room != step && step <= Clock.Hour;
            var length =
                rows.Stamps.Lengths is { } stated ? Stated(row, stated[row], room)
                : isOtherStep ? room
                : Implied(row, room);
            while (lengths.Count < row + run)
            {
                lengths.Add(length);
            }

            if (isOtherStep)
            {
                others.Add(room);
            }
        }

        if (others.Count > 0)
        {
            lengths[edge] = lengths[edge + inward];
            doubts.Add(
                $"its step changes: besides rows of {Clock.Span(step)} it has runs of "
                    + $"{string.Join(" and ", others.Take(3).Select(Clock.Span))}, and each row is taken to last until the next"
            );
        }

        return lengths;
    }

    /// <summary>An end that is written in clock time is an hour off where the clocks change.</summary>
    private long Stated(int row, long stated, long room)
    {
        if (stated <= 0)
        {
            return room <= step + Clock.Hour && step > Clock.Hour ? room : Math.Min(room, step);
        }

        var spansChange = stated - room is Clock.Hour or (23 * Clock.Hour) && ChangesNear(row);
        var isDaysAcrossChange = stated > 22 * Clock.Hour && Math.Abs(stated - room) <= Clock.Hour;
        return spansChange || isDaysAcrossChange ? room
            : stated <= room ? stated
            : throw rows.At(
                row,
                $"this row lasts {Clock.Span(stated)}, but the next begins after {Clock.Span(room)}; mend or remove the rows that overlap"
            );
    }

    private bool ChangesNear(int row) =>
        clock.Rules.ClockAt(times[row] + (2 * Clock.Hour)) - clock.Rules.ClockAt(times[row] - (2 * Clock.Hour)) != 4 * Clock.Hour;

    private long Implied(int row, long room)
    {
        if (step >= Month && step < 2 * Month)
        {
            var local = Clock.Local(clock.Rules.ClockAt(times[row]));
            return room <= step * 3 / 2
                ? room
                : Math.Abs(clock.Rules.InstantOf(Clock.Of(local.PlusMonths(marksEnds ? -1 : 1))) - times[row]);
        }

        if (step > Clock.Hour && room > step - (2 * Clock.Hour))
        {
            return room <= step + (step >= Month ? step / 2 : Clock.Hour) ? room : step;
        }

        var later = marksEnds ? row : row + 1;
        return room == long.MaxValue || room % step == 0
            ? step
            : throw rows.At(
                later,
                $"this row comes {Clock.Span(room)} after line {rows.Lines[later - 1]}, but most are {Clock.Span(step)} apart; "
                    + "give each interval one row, or add a column with each row's end"
            );
    }

    private Intervals Rises()
    {
        var built = new Intervals.Builder(times[0], times.Count - 1);
        for (var row = 1; row < times.Count; row++)
        {
            built.Until(
                times[row],
                rows.Values[row] - rows.Values[row - 1] is >= 0 and var rise
                    ? rise
                    : throw rows.At(
                        row,
                        "the register falls here, as when a meter is replaced; "
                            + "add its last reading to the rows from here on, or remove cumulative"
                    ),
                rows.Lines[row]
            );
        }

        return times.Count > 1
            ? built.Build(step, clock.Rules) with
            {
                IsRise = true,
            }
            : throw rows.At(0, "one reading of a register says nothing of the use; add another");
    }

    private bool CountsUp()
    {
        var values = rows.Values;
        var isEnergy =
            Unit.In(rows.UnitText ?? rows.Heading)?.Kind is UnitKind.Energy or UnitKind.Volume
            || Headings.Has(rows.Heading, "READING REGISTER CUMULATIVE INDEX ZÄHLERSTAND METERSTAND ENERGY");
        return isEnergy
            && values.Length >= (step >= Month ? 10 : 25)
            && Enumerable.Range(1, values.Length - 1).All(row => values[row] >= values[row - 1])
            && values.Distinct().Take(10).Count() == 10;
    }
}
