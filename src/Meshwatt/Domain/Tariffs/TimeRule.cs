using NodaTime;

namespace Meshwatt.Domain;

/// <summary>A part of a tariff that applies at certain times. A step belongs to the time at which it starts.</summary>
public abstract record TimeRule : IChecked
{
    private protected TimeRule() { }

    [Key("The months in which it applies, from 1 to 12; by default all.")]
    public IReadOnlyList<int>? Months { get; internal init; }

    [Key("`weekdays`, `weekends` (with holidays) or a list such as `[sat]`; by default all.")]
    public DayKinds Days { get; internal init; } = DayKinds.All;

    [Key("`[12, 18]` is 12:00 up to 18:00, and `[22, 6]` wraps; a list of spans works. By default all day.")]
    public IReadOnlyList<HourSpan>? Hours { get; internal init; }

    [Key("Times to leave out, as in `{days: weekdays, hours: [15, 20]}` for a charge on all but the peak hours.")]
    public Times? Except { get; internal init; }

    /// <summary>Narrows it further, for a period of a published rate whose hours differ by month or kind of day.</summary>
    internal HourTable? Table { get; init; }

    internal bool HasSoundMonths => Months is null || (Months.Count > 0 && Months.All(month => month is >= 1 and <= 12));

    void IChecked.Check(Site site, IFindings findings) => Check(site, findings);

    internal virtual void Check(Site site, IFindings findings)
    {
        if (!HasSoundMonths)
        {
            findings.Error("months", "months are numbered from 1 to 12; list each in which the rule applies, or leave out the key for all");
        }

        var step = site.Timeline.StepMinutes;
        bool IsInsideStep(double hour) =>
            Math.Abs(Math.IEEERemainder((hour * 60) - site.Timeline[0].Minute - (site.Timeline[0].Hour * 60), step)) > 0.5;
        if (Hours?.Any(span => IsInsideStep(span.From) || IsInsideStep(span.To)) == true)
        {
            findings.Warning(
                "hours",
                $"these hours begin or end inside a step of {step} minutes, which is priced by its start; "
                    + "to follow them exactly, lower time.step_minutes"
            );
        }
    }

    public bool Applies(Timeline timeline, int step) =>
        (Months?.Contains(timeline[step].Month) ?? true) && AppliesInAnyMonth(timeline, step);

    internal bool AppliesInAnyMonth(Timeline timeline, int step)
    {
        var time = timeline[step];
        var kind = timeline.KindOf(time.Date);
        var hour = time.Hour + (time.Minute / 60.0);
        return (Days & kind) != 0
            && CoversHour(hour)
            && (Table?.Holds(time.Month, kind, time.Hour) ?? true)
            && Except?.Applies(timeline, step) != true;
    }

    private bool CoversHour(double hour)
    {
        if (Hours is null)
        {
            return true;
        }

        for (var i = 0; i < Hours.Count; i++)
        {
            if (Hours[i].Contains(hour))
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>Times without a price.</summary>
public sealed record Times : TimeRule
{
    internal Times() { }
}

/// <summary>For each month, the hours of working days and of other days, as bits from 00:00 up.</summary>
internal sealed record HourTable(IReadOnlyList<int> Weekdays, IReadOnlyList<int> Weekends)
{
    public bool Holds(int month, DayKinds kind, int hour) =>
        (((kind & DayKinds.Weekdays) != 0 ? Weekdays : Weekends)[month - 1] & (1 << hour)) != 0;
}

/// <summary>A holiday is a kind of its own, whatever its day of the week.</summary>
[Flags]
public enum DayKinds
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

/// <summary>Hours of the clock, which may wrap round midnight.</summary>
public readonly record struct HourSpan(double From, double To)
{
    public bool Contains(double hour) => From < To ? hour >= From && hour < To : hour >= From || hour < To;
}
