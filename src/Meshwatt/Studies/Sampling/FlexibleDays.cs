using Meshwatt.Domain;
using Meshwatt.Modeling.Demand;
using Meshwatt.Results;

namespace Meshwatt.Studies.Sampling;

/// <summary>What a sample of days must know of flexible demand.</summary>
internal static class FlexibleDays
{
    /// <summary>A band with more daily patterns than this follows the weather, and is averaged like it.</summary>
    private const int MostBands = 24;

    /// <summary>
    /// Numbers the days so that one can stand for another only if they share their paid steps, their vehicles and their comfort bands.
    /// </summary>
    public static Dictionary<Day, string> Kinds(Site site)
    {
        var (timeline, nodes) = (site.Timeline, site.Nodes.Values);
        int[] Number(Func<Day, string> pattern)
        {
            var seen = new Dictionary<string, int>();
            return
            [
                .. timeline.Days.Select(pattern).Select(text => seen.TryGetValue(text, out var number) ? number : seen[text] = seen.Count),
            ];
        }

        int[] ByStep(Func<int, double> value) =>
            Number(day => string.Join(' ', Enumerable.Range(day.First, day.Count).Select(step => Invariant($"{value(step)}"))));
        List<int[]> kinds =
        [
            .. nodes
                .Select(node => node.Flexibility?.DirectControl?.PaymentPerKwh)
                .OfType<Series>()
                .Select(payment => ByStep(step => Math.Sign(payment[step]))),
            .. nodes
                .SelectMany(node => node.Vehicles.Values)
                .Select(fleet => Number(day => fleet.ArrivesOn(timeline, day.Date) ? "in" : "out")),
            .. nodes
                .SelectMany(node => node.Zones.Values)
                .Select(zone => zone.ComfortOn(timeline))
                .SelectMany(comfort => new[] { comfort.MinC, comfort.MaxC })
                .Select(edge => ByStep(step => edge[step]))
                .Where(numbers => numbers.Max() < MostBands),
        ];
        return timeline.Days.Index().ToDictionary(day => day.Item, day => string.Join(' ', kinds.Select(numbers => numbers[day.Index])));
    }

    /// <summary>
    /// The site with its zones on setback and its vehicles charged at once, as plain loads.
    /// It only ranks days and guides the search.
    /// </summary>
    public static Site WithLikelyLoads(Site site)
    {
        if (!site.Nodes.Values.Any(node => node.Zones.Count + node.Vehicles.Count > 0))
        {
            return site;
        }

        var year = Schedule.Year(site.Timeline);
        var terms = new DemandTerms(site, year, BoundaryConditions.None);
        return site with
        {
            Nodes = new OrderedDictionary<string, Node>(
                site.Nodes.Select(node =>
                {
                    var loads = new OrderedDictionary<string, Series>(node.Value.Loads);
                    foreach (var (carrier, kw) in terms.UsualLoads(year.Stretches[0], node.Key))
                    {
                        var own = loads.GetValueOrDefault(carrier) ?? 0;
                        loads[carrier] = Series.Of(kw.Length, step => own[step] + kw[step]);
                    }

                    return KeyValuePair.Create(node.Key, node.Value with { Loads = loads });
                })
            ),
        };
    }
}
