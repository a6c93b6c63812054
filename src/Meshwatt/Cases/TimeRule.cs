using NodaTime;

namespace Meshwatt.Cases;

/// <summary>A part of a tariff that applies at certain times. A step belongs to the time at which it starts.</summary>
internal abstract record TimeRule
{
    [Key("The months in which it applies, from 1 to 12; by default all.")]
    public IReadOnlyList<int>? Months { get; init; }

    [Key("`weekdays`, `weekends` (with holidays) or a list such as `[sat]`; by default all.")]
    public DayKinds Days { get; init; } = DayKinds.All;

    [Key("`[12, 18]` is 12:00 up to 18:00, and `[22, 6]` wraps; a list of spans works. By default all day.")]
    public IReadOnlyList<HourSpan>? Hours { get; init; }

    public bool Applies(Timeline timeline, int step) => (Months?.Contains(timeline[step].Month) ?? true) && AppliesInAnyMonth(timeline, step);

    public bool AppliesInAnyMonth(Timeline timeline, int step)
    {
        var time = timeline[step];
        var kind = timeline.IsHoliday(time.Date) ? DayKinds.Holiday : (DayKinds)(1 << (time.DayOfWeek - IsoDayOfWeek.Monday));
        var hour = time.Hour + (time.Minute / 60.0);
        return (Days & kind) != 0 && (Hours?.Any(span => span.Contains(hour)) ?? true);
    }
}

/// <summary>A holiday is a kind of its own, whatever its day of the week.</summary>
[Flags]
internal enum DayKinds
{
    Mon = 1,
    Tue = 2,
    Wed = 4,
    Thu = 8,
    Fri = 16,
    Sat = 32,
    Sun = 64,
    Holiday = 128,
    Weekdays = Mon | Tue | Wed | Thu | Fri,
    Weekends = Sat | Sun | Holiday,
    All = Weekdays | Weekends,
}

internal readonly record struct HourSpan(double From, double To)
{
    public bool Contains(double hour) => From < To ? hour >= From && hour < To : hour >= From || hour < To;
}
