using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Studies.Sampling;

/// <summary>
/// Samples the horizon by a peak day, a mean weekday and a mean weekend day for each month. Every day is in exactly one group,
/// and a group stands for the mean of its days, so every series keeps its total.
/// </summary>
internal static class TypicalDays
{
    /// <param name="site">The case.</param>
    /// <param name="alone">Dates to model as they are, beside those that stand alone anyway.</param>
    public static Schedule Pick(Site site, IReadOnlySet<LocalDate> alone)
    {
        var (timeline, sorting) = (site.Timeline, DaySorting.Of(site, alone));
        var groups = sorting.Alike.SelectMany(days => days.GroupBy(day => timeline.IsWorkday(day.Date)));
        return sorting.ToSchedule(
            timeline,
            groups.Select(days => DaySorting.Standing(days.MinBy(day => Math.Abs(day.Date.Day - 15)), [.. days], timeline))
        );
    }
}
