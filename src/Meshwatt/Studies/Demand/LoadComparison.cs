using Meshwatt.Domain;
using Meshwatt.Modeling.Demand;
using Meshwatt.Results;

namespace Meshwatt.Studies.Demand;

/// <summary>A node's load of one carrier in each modelled step.</summary>
/// <param name="Node">Where.</param>
/// <param name="Carrier">Of what.</param>
/// <param name="Before">With nothing moved or dropped, zones on setback, and vehicles charged at once.</param>
/// <param name="After">As it was scheduled.</param>
internal sealed record LoadComparison(string Node, string Carrier, double[] Before, double[] After)
{
    /// <summary>The loads that flexible demand is a part of.</summary>
    public static IReadOnlyList<LoadComparison> Of(StudyResult result) =>
        result.Hvac is { } hvac ? OfZones(hvac) : OfDispatch(result.Site, result.Dispatch!);

    private static List<LoadComparison> OfZones(HvacComparison hvac) =>
        [
            .. hvac.Optimal.ElectricKw.SelectMany(node =>
                ((string[])[Domain.Carrier.Heat, Domain.Carrier.Cooling])
                    .Select(carrier => new LoadComparison(
                        node.Key,
                        carrier,
                        Taken(hvac.Setback.Dispatch, node.Key, carrier),
                        Taken(hvac.Optimal.Dispatch, node.Key, carrier)
                    ))
                    .Prepend(new(node.Key, Domain.Carrier.Electricity, hvac.Setback.ElectricKw[node.Key], node.Value))
            ),
        ];

    private static List<LoadComparison> OfDispatch(Site site, Dispatch dispatch)
    {
        var (schedule, loads) = (dispatch.Schedule, new List<LoadComparison>());
        var terms = new DemandTerms(site, schedule, BoundaryConditions.None);
        foreach (var (name, node) in site.Nodes)
        {
            var usual = schedule
                .Stretches.Select(stretch => terms.UsualLoads(stretch, name).ToLookup(load => load.Carrier, load => load.Kw))
                .ToList();
            foreach (
                var carrier in usual[0]
                    .Select(parts => parts.Key)
                    .Concat(node.Flexibility is null ? [] : [Domain.Carrier.Electricity])
                    .Distinct()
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

    private static double[] Taken(Dispatch dispatch, string node, string carrier)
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
