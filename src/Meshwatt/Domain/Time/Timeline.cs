using System.Globalization;
using NodaTime;

namespace Meshwatt.Domain;

/// <summary>The steps of the horizon, equally long, with the clock time at which each starts.</summary>
public sealed class Timeline
{
    private readonly LocalDateTime[] clock;
    private readonly int[] months;
    private readonly HashSet<LocalDate> holidays;

    internal Timeline(LocalDateTime start, int steps, int stepMinutes, DateTimeZone? zone = null, IEnumerable<LocalDate>? holidays = null)
    {
        StepMinutes = stepMinutes;
        Zone = zone;
        this.holidays = [.. holidays ?? []];
        var rules = zone ?? DateTimeZone.Utc;
        Start = rules.AtLeniently(start).ToInstant();
        clock = new LocalDateTime[steps];
        months = new int[steps];
        var starts = new List<int>();
        for (var step = 0; step < steps; step++)
        {
            clock[step] = InstantAt(step).InZone(rules).LocalDateTime;
            months[step] = ((clock[step].Year - clock[0].Year) * 12) + clock[step].Month - clock[0].Month;
            if (step == 0 || clock[step].Date > clock[starts[^1]].Date)
            {
                starts.Add(step);
            }
        }

        int EndOf(int day) => day + 1 < starts.Count ? starts[day + 1] : steps;
        Days = [.. starts.Select((first, day) => new Day(clock[first].Date, first, EndOf(day) - first))];
    }

    public Instant Start { get; }

    /// <summary>Null where clocks never change.</summary>
    public DateTimeZone? Zone { get; }

    public int Steps => clock.Length;

    public int StepMinutes { get; }

    public double StepHours => StepMinutes / 60.0;

    public double Hours => Steps * StepHours;

    public IReadOnlyList<Day> Days { get; }

    /// <summary>How many times the horizon counts in a year: 1 for a calendar year of either length, else 8760 over its hours.</summary>
    public double TimesPerYear => Hours is 8760 or 8784 ? 1 : 8760 / Hours;

    public LocalDateTime this[int step] => clock[step];

    /// <summary>The fewest whole steps that last some hours.</summary>
    public int StepsCovering(double hours) => (int)Math.Ceiling((hours / StepHours) - 1e-9);

    public Instant InstantAt(int step) => Start + Duration.FromMinutes((long)step * StepMinutes);

    /// <summary>The calendar month of a step, counted from 0 at the horizon's first.</summary>
    internal int MonthIndex(int step) => months[step];

    /// <summary>The length of a whole day: 24 hours, unless clocks change on it.</summary>
    internal double HoursOf(LocalDate date) =>
        Zone?.AtLeniently(date.PlusDays(1).AtMidnight()) - Zone?.AtLeniently(date.AtMidnight()) is { } length ? length.TotalHours : 24;

    internal bool IsHoliday(LocalDate date) => holidays.Contains(date);

    internal DayKinds KindOf(LocalDate date) =>
        IsHoliday(date) ? DayKinds.Holiday : (DayKinds)(1 << (date.DayOfWeek - IsoDayOfWeek.Monday));

    /// <summary>Monday to Friday, holidays apart.</summary>
    public bool IsWorkday(LocalDate date) => date.DayOfWeek <= IsoDayOfWeek.Friday && !IsHoliday(date);

    /// <summary>The step's start as <c>2017-01-31 17:00</c>.</summary>
    public string Label(int step)
    {
        // NodaTime would look up its pattern for every step.
        var ((year, month, day), (hour, minute, _)) = clock[step];
        return string.Create(CultureInfo.InvariantCulture, $"{year:D4}-{month:D2}-{day:D2} {hour:D2}:{minute:D2}");
    }
}

/// <summary>The steps of one calendar day.</summary>
public readonly record struct Day(LocalDate Date, int First, int Count);
