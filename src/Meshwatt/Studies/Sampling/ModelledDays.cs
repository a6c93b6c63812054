using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Studies.Sampling;

/// <summary>The steps on which a site is planned, and those on which the search may begin.</summary>
internal static class ModelledDays
{
    /// <summary>The problem that the case states: the days of its file, or else every step.</summary>
    public static Schedule Of(Site site) =>
        site.Time.Days is DayChoice.Given given ? Given(site.Timeline, given) : Schedule.Year(site.Timeline);

    /// <param name="site">The case.</param>
    /// <param name="added">Dates to model as they are.</param>
    public static Schedule Picked(Site site, IEnumerable<LocalDate> added) =>
        site.Time.Days is DayChoice.Medoids medoids
            ? MedoidDays.Pick(site, medoids, added.ToHashSet())
            : TypicalDays.Pick(site, added.ToHashSet());

    private static Schedule Given(Timeline timeline, DayChoice.Given given)
    {
        var stretches =
            from each in given.Days
            join day in timeline.Days on each.Date equals day.Date
            select new Stretch(day.First, day.Count, each.Weight, [day.First]);
        return new(timeline, [.. stretches], reportsYear: true);
    }
}
