using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>How the site runs: named traces, each with a value for every step of the schedule. A trace that is absent is zero.</summary>
internal sealed record Dispatch(Schedule Schedule, IReadOnlyDictionary<TraceKey, double[]> Traces)
{
    /// <summary>How it begins and ends.</summary>
    public BoundaryConditions Boundary { get; init; } = BoundaryConditions.None;

    /// <summary>What an outage in each step would start from.</summary>
    public IReadOnlyDictionary<StateKey, double[]> PreContingencyStates { get; init; } = new Dictionary<StateKey, double[]>();
}

/// <summary>Names a trace.</summary>
/// <param name="Element">The kind of thing that it belongs to.</param>
/// <param name="Node">Where; a branch or pipe has traces at both ends.</param>
/// <param name="Name">Which technology, connection, branch, pipe or grade; empty for loads and nodes.</param>
/// <param name="Quantity">One of <see cref="Results.Quantity"/>.</param>
/// <param name="Carrier">The carrier of an injection; otherwise empty.</param>
internal readonly record struct TraceKey(Element Element, string Node, string Name, string Quantity, string Carrier = "");

internal enum Element
{
    /// <summary>Equipment, existing and new together.</summary>
    Device,

    /// <summary>The load as it was asked for: a negative injection.</summary>
    Load,

    /// <summary>The part of the load that is not served: a positive injection.</summary>
    Unserved,

    /// <summary>A connection to the utility: imports are positive.</summary>
    Grid,

    /// <summary>A line or transformer: what it puts into each end. The two ends sum to minus its loss.</summary>
    Branch,

    /// <summary>A pipe: what it puts into each end.</summary>
    Pipe,

    /// <summary>A grade serving the carrier that it feeds: negative in the grade, positive in the other.</summary>
    Downgrade,

    /// <summary>What meets a load that takes either: negative in electricity and heat, positive in <c>either</c>.</summary>
    Either,

    Node,

    /// <summary>A capacitor bank or reactor.</summary>
    Shunt,

    /// <summary>Power that enters the network whatever the plan does.</summary>
    Injection,
}

/// <summary>What traces measure. Each name ends in its unit.</summary>
internal static class Quantity
{
    /// <summary>Power put into a node's carrier. The injections of each balance sum to zero.</summary>
    public const string Injection = "kw";

    /// <summary>Reactive power put into a node; loads are negative. These sum to zero at each bus too.</summary>
    public const string Reactive = "kvar";

    public const string Fuel = "fuel_kw";

    /// <summary>At the terminals.</summary>
    public const string Charge = "charge_kw";

    /// <summary>At the terminals.</summary>
    public const string Discharge = "discharge_kw";

    /// <summary>The contents at the end of the step.</summary>
    public const string Stored = "stored_kwh";

    /// <summary>The part of a battery's output that came from renewables; negative where it takes them.</summary>
    public const string Renewable = "renewable_kw";

    /// <summary>The part of its contents that it may export, at the end of the step.</summary>
    public const string RenewableStored = "renewable_kwh";

    /// <summary>What a reversible heat pump cools in reverse mode, apart from any cooling that comes with its heating.</summary>
    public const string ReverseCooling = "reverse_cooling_kw";

    /// <summary>A node's voltage in the optimiser's network model.</summary>
    public const string Voltage = "voltage_pu";

    /// <summary>Of a controlled tap, at the node of its winding.</summary>
    public const string TapPosition = "tap_position";

    /// <summary>1 while a switched shunt is on, else 0.</summary>
    public const string SwitchedOn = "switched_on";
}
