using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Studies.Sampling;

/// <summary>
/// The horizon's days, sorted into those that a sample holds as they are, and groups in which one day may stand for another.
/// </summary>
/// <param name="Alone">Peak days, days with a clock change or an outage, and any that were asked for.</param>
/// <param name="Alike">Days of one month and billing period, on which the same tariff rules apply.</param>
internal sealed record DaySorting(IReadOnlyList<Day> Alone, IReadOnlyList<Day[]> Alike)
{
    /// <summary>More days with an outage than this are grouped by its hours.</summary>
    private const int MostOutageDays = 24;

    /// <param name="site">The case.</param>
    /// <param name="asked">Dates to model as they are, beside those that stand alone anyway.</param>
    public static DaySorting Of(Site site, IReadOnlySet<LocalDate> asked)
    {
        var timeline = site.Timeline;
        HashSet<Day> alone =
        [
            .. timeline.Days.Where(day => asked.Contains(day.Date) || day.Count * timeline.StepMinutes != 24 * 60),
            .. PeakDays.Of(FlexibleDays.WithLikelyLoads(site)),
        ];
        if (
            timeline.Days.Where(day => Outages(site, day).Contains('0', StringComparison.Ordinal)).ToList() is
            { Count: <= MostOutageDays } outages
        )
        {
            alone.UnionWith(outages);
        }

        var tariffs = site
            .Grid.Select(grid => grid.Tariff)
            .Concat(site.Nodes.Values.Select(node => node.Tariff))
            .Append(site.Baseline.Tariff)
            .OfType<string>()
            .Distinct()
            .Select(name => site.Tariffs[name])
            .ToList();
        TimeRule[] rules =
        [
            .. tariffs.SelectMany(
                IEnumerable<TimeRule> (tariff) => [.. tariff.Energy.Rules, .. tariff.Demand, .. tariff.Export?.Rules ?? []]
            ),
        ];
        var kinds = FlexibleDays.Kinds(site);
        var alike = timeline
            .Days.Where(day => !alone.Contains(day))
            .GroupBy(day =>
                (
                    Month: timeline.MonthIndex(day.First),
                    Readings: tariffs.Sum(tariff => tariff.ReadDates.Count(date => date <= day.Date)),
                    timeline[day.First].TimeOfDay,
                    Rules: Pattern(rules.SelectMany(rule => Steps(day).Select(step => rule.Applies(timeline, step)))),
                    Demand: kinds[day],
                    Grid: Outages(site, day)
                )
            );
        return new([.. alone], [.. alike.Select(group => group.ToArray())]);
    }

    /// <summary>The days that stand alone, with a stretch for each group of the others.</summary>
    public Schedule ToSchedule(Timeline timeline, IEnumerable<Stretch> others) =>
        new(
            timeline,
            [.. Alone.Select(day => Standing(day, [day], timeline)).Concat(others).OrderBy(stretch => stretch.First)],
            reportsYear: true
        );

    /// <summary>A day that gives its calendar to the mean of a group.</summary>
    public static Stretch Standing(Day day, IReadOnlyList<Day> group, Timeline timeline) =>
        new(day.First, day.Count, group.Count * timeline.TimesPerYear, [.. group.Select(member => member.First)]);

    /// <summary>When each connection is there. One that never changes tells no days apart.</summary>
    private static string Outages(Site site, Day day) =>
        Pattern(
            site.Grid.Where(grid => !grid.Available.IsConstant).SelectMany(grid => Steps(day).Select(step => grid.Available[step] > 0))
        );

    private static string Pattern(IEnumerable<bool> flags) => string.Concat(flags.Select(flag => flag ? '1' : '0'));

    private static IEnumerable<int> Steps(Day day) => Enumerable.Range(day.First, day.Count);
}
