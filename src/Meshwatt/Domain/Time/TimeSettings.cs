using NodaTime;

namespace Meshwatt.Domain;

/// <summary>The horizon, its steps and the days that are modelled.</summary>
public sealed record TimeSettings : IChecked
{
    internal TimeSettings() { }

    [Key("The date, or date and time, of the first step. By default that of the load files' timestamps, else 2017-01-01.")]
    public LocalDateTime? Start { get; internal init; }

    [Key("The length of the horizon; by default one year from `start`.", Allow = Allowed.Positive)]
    public double? Hours { get; internal init; }

    [Key("The length of a step, from 5 to 60 minutes; by default 60.", Allow = Allowed.Positive)]
    public int? StepMinutes { get; internal init; }

    [Key("An IANA time zone such as America/Chicago. Without it clocks never change.")]
    public DateTimeZone? Zone { get; internal init; }

    [Key("Dates that count as weekends.")]
    public IReadOnlyList<LocalDate> Holidays { get; internal init; } = [];

    [Key(
        "`all`; `typical` or `{medoids_per_month: 3}`, which also prove the whole year, but begin the search on those days; "
            + "or a CSV file of `date,weight`, whose days then stand for the year."
    )]
    public DayChoice Days { get; internal init; } = new DayChoice.All();

    void IChecked.Check(Site site, IFindings findings)
    {
        var total = (Days as DayChoice.Given)?.Days.Sum(day => day.Weight);
        if (total is < 360 or > 370)
        {
            findings.Warning(
                "days",
                Invariant(
                    $"the days' weights add up to {total:G6}, so yearly costs and energy stand for that many days; make them add up to 365"
                )
            );
        }

        var (first, last) = (site.Timeline.Days[0].Date, site.Timeline.Days[^1].Date);
        if (Holidays.Count > 0 && Holidays.All(date => date.Year < first.Year || date.Year > last.Year))
        {
            findings.Warning(
                "holidays",
                $"none of the holidays is in {first.Year}, when the horizon starts, so they have no effect; change them or start"
            );
        }
    }
}

/// <summary>The days that a plan models.</summary>
public abstract record DayChoice
{
    private protected DayChoice() { }

    public sealed record All : DayChoice;

    /// <summary>Days that Meshwatt picks. They are only a way to search, and the plan is the whole year's.</summary>
    public abstract record Picked : DayChoice;

    public sealed record Typical : Picked;

    public sealed record Medoids : Picked
    {
        [Key(
            "How many days stand for each month, beside its peak days.",
            Allow = Allowed.Positive,
            Required = true,
            Name = "medoids_per_month"
        )]
        public int PerMonth { get; internal init; } = 1;

        [Key("Seeds the search for them. The same seed gives the same days.")]
        public int Seed { get; internal init; } = 1;
    }

    /// <summary>Days of the horizon in order, each with the number of days in a year that it stands for.</summary>
    public sealed record Given(IReadOnlyList<(LocalDate Date, double Weight)> Days) : DayChoice;
}
