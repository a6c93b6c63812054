using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Load that is not served at one node in one step of a schedule.</summary>
internal sealed record Shortfall(string Node, string Carrier, int Step, double Kw, bool IsPriced)
{
    private const double Noise = 1e-4;

    public static IEnumerable<Shortfall> In(Site site, Dispatch dispatch) =>
        from trace in dispatch.Traces
        where trace.Key is { Element: Element.Unserved, Quantity: Quantity.Injection }
        from step in Enumerable.Range(0, trace.Value.Length)
        where trace.Value[step] > Noise
        select new Shortfall(
            trace.Key.Node,
            trace.Key.Carrier,
            step,
            trace.Value[step],
            site.Nodes[trace.Key.Node].LostLoadPerKwh.ContainsKey(trace.Key.Carrier)
        );
}
