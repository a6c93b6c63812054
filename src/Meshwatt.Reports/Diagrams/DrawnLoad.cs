using Meshwatt.Reports.Common;
using Meshwatt.Results;

namespace Meshwatt.Reports.Diagrams;

/// <summary>A node's load of one carrier, and its peak in kW.</summary>
internal sealed record DrawnLoad(string Carrier, string Peak)
{
    /// <summary>Electricity comes first. The peaks are those of the dispatch, or else of the case.</summary>
    public static IReadOnlyList<DrawnLoad> At(StudyResult run, string node)
    {
        var peaks = run.Operation?.Values.Where(trace =>
                trace.Key is { Element: Element.Load, Quantity: Quantity.Injection } && trace.Key.Node == node
            )
            .GroupBy(trace => trace.Key.Carrier, trace => trace.Value)
            .Select(same => (Carrier: same.Key, Kw: same.First().Select((_, step) => -same.Sum(kw => kw[step])).Max()))
            ?? run.Site.Nodes[node].Loads.Select(load => (Carrier: load.Key, Kw: load.Value.Max));
        return
        [
            .. peaks
                .Where(peak => peak.Kw > 1e-3)
                .OrderBy(peak => peak.Carrier != Domain.Carrier.Electricity)
                .Select(peak => new DrawnLoad(run.Site.CarrierOf(peak.Carrier).Title, DrawnDevice.Round(peak.Kw))),
        ];
    }
}
