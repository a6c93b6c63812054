using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Studies.Sampling;

/// <summary>
/// Samples each month by the real days that are nearest to all its others, found by partitioning around medoids.
/// A medoid stands only for days
/// with its own tariff rules, so a month has at least one for each kind of day.
/// </summary>
internal static class MedoidDays
{
    /// <summary>Swaps end in a local best, so they are run from this many seeded starts.</summary>
    private const int Starts = 8;

    /// <param name="site">The case.</param>
    /// <param name="choice">How many, and the seed.</param>
    /// <param name="alone">Dates to model as they are, beside those that stand alone anyway.</param>
    public static Schedule Pick(Site site, DayChoice.Medoids choice, IReadOnlySet<LocalDate> alone)
    {
        var (timeline, sorting, features) = (site.Timeline, DaySorting.Of(site, alone), Features(site));
        var months = sorting.Alike.GroupBy(days => timeline.MonthIndex(days[0].First));
        return sorting.ToSchedule(timeline, months.SelectMany(month => Cluster([.. month], features, choice, timeline)));
    }

    private static IEnumerable<Stretch> Cluster(
        Day[][] kinds,
        List<(Series Series, double Weight)> features,
        DayChoice.Medoids choice,
        Timeline timeline
    )
    {
        (Day Day, int Kind)[] days = [.. kinds.SelectMany((kind, index) => kind.Select(day => (day, index)))];
        double[][] distance =
        [
            .. days.Select(a => days.Select(b => a.Kind == b.Kind ? Distance(a.Day, b.Day, features) : double.PositiveInfinity).ToArray()),
        ];
        var all = Enumerable.Range(0, days.Length).ToList();
        double Spread(int[] medoids) => distance.Sum(from => medoids.Min(medoid => from[medoid]));
        var best = Enumerable
            .Range(0, Starts)
            .Select(start =>
            {
                // The first day of each kind comes first, so that every day has a medoid.
                var shuffled = all.OrderBy(day => Scramble.Of(choice.Seed, start, day)).ToList();
                int[] medoids =
                [
                    .. shuffled.DistinctBy(day => days[day].Kind).Union(shuffled).Take(Math.Max(choice.PerMonth, kinds.Length)),
                ];
                while (Swaps(medoids, all).MinBy(Spread) is { } swapped && Spread(swapped) < Spread(medoids) * (1 - 1e-12))
                {
                    medoids = swapped;
                }

                return medoids;
            })
            .MinBy(Spread)!;
        return all.GroupBy(day => best.Contains(day) ? day : best.MinBy(medoid => distance[day][medoid]))
            .Select(cluster =>
                DaySorting.Standing(days[cluster.Key].Day, [.. cluster.Select(day => days[day].Day)], timeline) with
                {
                    KeepsShape = true,
                }
            );
    }

    private static IEnumerable<int[]> Swaps(int[] medoids, List<int> all) =>
        from leaving in medoids
        from entering in all.Except(medoids)
        select Array.ConvertAll(medoids, medoid => medoid == leaving ? entering : medoid);

    private static double Distance(Day a, Day b, List<(Series Series, double Weight)> features) =>
        Math.Sqrt(
            features.Sum(feature =>
                Enumerable
                    .Range(0, a.Count)
                    .Sum(step => Math.Pow(feature.Weight * (feature.Series[a.First + step] - feature.Series[b.First + step]), 2))
            )
        );

    /// <summary>Loads, yields and prices each count as much in all. Among loads, a kW counts the same wherever it is.</summary>
    private static List<(Series Series, double Weight)> Features(Site site)
    {
        static List<Series> Varying(IEnumerable<Series> series) => [.. series.Where(each => !each.IsConstant).Distinct()];
        var loads = Varying(FlexibleDays.WithLikelyLoads(site).Nodes.Values.SelectMany(node => node.Loads.Values));
        var offered = site
            .Nodes.Values.SelectMany(node => node.Existing.Keys.Concat(node.Candidates.Keys))
            .Select(name => site.Technologies[name]);
        List<Series>[] others =
        [
            Varying(offered.Select(technology => technology.Resource?.Yield).OfType<Series>()),
            Varying(site.Tariffs.Values.Select(tariff => tariff.Energy.PerKwh)),
        ];
        var loadRange = Math.Sqrt(loads.Sum(load => Math.Pow(load.Max - load.Min, 2)));
        return
        [
            .. loads.Select(load => (load, 1 / loadRange)),
            .. others.SelectMany(kind => kind.Select(series => (series, 1 / ((series.Max - series.Min) * Math.Sqrt(kind.Count))))),
        ];
    }
}
