using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>
/// Names the traces of flexible demand. Each part is a load of its own, so that a node's loads sum to what it takes in the end.
/// </summary>
public static class DemandTraces
{
    /// <summary>Load that moves out of a step is a positive injection.</summary>
    internal const string Shift = "shift";

    internal const string DirectControl = "direct_control";

    /// <summary>A zone's temperature at the end of the step.</summary>
    public const string Temperature = "temperature_c";

    internal static string Fleet(string name) => $"vehicles.{name}";

    public static string Zone(string name) => $"zones.{name}";

    /// <summary>What a part of a node's load puts into a carrier.</summary>
    public static double[] Injection(this Dispatch dispatch, string node, string part, string carrier = Carrier.Electricity) =>
        dispatch.OrZeros(new(Element.Load, node, part, Quantity.Injection, carrier));

    internal static double[] OfLoad(this Dispatch dispatch, string node, string part, string quantity) =>
        dispatch.OrZeros(new(Element.Load, node, part, quantity));

    internal static double[] OrZeros(this Dispatch dispatch, TraceKey key) =>
        dispatch.Traces.GetValueOrDefault(key) ?? new double[dispatch.Schedule.Steps.Count];
}
