using Meshwatt.Domain;
using Meshwatt.Modeling.Demand;
using Meshwatt.Results;

namespace Meshwatt.Studies.Demand;

/// <summary>The loads that flexible demand is a part of, before and after.</summary>
internal static class LoadComparisons
{
    public static List<LoadComparison> OfZones(HvacComparison hvac) =>
        [
            .. hvac.Optimal.ElectricKw.SelectMany(node =>
                ((string[])[Carrier.Heat, Carrier.Cooling])
                    .Select(carrier => new LoadComparison(
                        node.Key,
                        carrier,
                        Taken(hvac.Setback.Dispatch, node.Key, carrier),
                        Taken(hvac.Optimal.Dispatch, node.Key, carrier)
                    ))
                    .Prepend(new(node.Key, Carrier.Electricity, [.. hvac.Setback.ElectricKw[node.Key]], [.. node.Value]))
            ),
        ];

    public static List<LoadComparison> OfDispatch(Site site, Dispatch dispatch)
    {
        var (schedule, loads) = (dispatch.Schedule, new List<LoadComparison>());
        var terms = new DemandTerms(site, schedule, BoundaryConditions.None);
        foreach (var (name, node) in site.Nodes)
        {
            var usual = schedule
                .Stretches.Select(stretch => terms.UsualLoads(stretch, name).ToLookup(load => load.Carrier, load => load.Kw))
                .ToList();
            foreach (
                var carrier in usual[0].Select(parts => parts.Key).Concat(node.Flexibility is null ? [] : [Carrier.Electricity]).Distinct()
            )
            {
                var added = schedule.Stretches.SelectMany(
                    (stretch, i) => Enumerable.Range(0, stretch.Count).Select(step => usual[i][carrier].Sum(kw => kw[step]))
                );
                loads.Add(
                    new(
                        name,
                        carrier,
                        [.. schedule.Values(node.Loads.GetValueOrDefault(carrier) ?? 0).Zip(added, (own, more) => own + more)],
                        Taken(dispatch, name, carrier)
                    )
                );
            }
        }

        return loads;
    }

    private static IReadOnlyList<double> Taken(Dispatch dispatch, string node, string carrier)
    {
        var parts = dispatch
            .Traces.Where(trace =>
                trace.Key is { Element: Element.Load, Quantity: Quantity.Injection }
                && trace.Key.Node == node
                && trace.Key.Carrier == carrier
            )
            .ToList();
        return [.. Enumerable.Range(0, dispatch.Schedule.Steps.Count).Select(step => -parts.Sum(part => part.Value[step]))];
    }
}
