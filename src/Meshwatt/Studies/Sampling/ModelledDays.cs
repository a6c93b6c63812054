using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Studies.Sampling;

/// <summary>The steps on which a site is planned, as <c>time.days</c> asks.</summary>
internal static class ModelledDays
{
    /// <param name="site">The case.</param>
    /// <param name="added">Dates to model as they are, where Meshwatt picks the days.</param>
    public static Schedule Of(Site site, IEnumerable<LocalDate> added) =>
        site.Time.Days switch
        {
            DayChoice.Typical => TypicalDays.Pick(site, added.ToHashSet()),
            DayChoice.Medoids medoids => MedoidDays.Pick(site, medoids, added.ToHashSet()),
            DayChoice.Given given => Given(site.Timeline, given),
            _ => Schedule.Year(site.Timeline),
        };

    private static Schedule Given(Timeline timeline, DayChoice.Given given)
    {
        var stretches =
            from each in given.Days
            join day in timeline.Days on each.Date equals day.Date
            select new Stretch(day.First, day.Count, each.Weight, [day.First]);
        return new(timeline, [.. stretches], reportsYear: true);
    }
}
