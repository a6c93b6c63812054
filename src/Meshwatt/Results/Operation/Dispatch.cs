using System.Runtime.CompilerServices;
using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>How the site runs: named traces, each with a value for every step of the schedule. A trace that is absent is zero.</summary>
public sealed record Dispatch
{
    private static readonly ConditionalWeakTable<Dispatch, IReadOnlyDictionary<TraceKey, IReadOnlyList<double>>> Views = [];

    internal Dispatch(Schedule schedule, IReadOnlyDictionary<TraceKey, double[]> traces) => (Schedule, Traces) = (schedule, traces);

    public Schedule Schedule { get; internal init; }

    internal IReadOnlyDictionary<TraceKey, double[]> Traces { get; init; }

    /// <summary>Every trace, with a value for each step of the schedule.</summary>
    public IReadOnlyDictionary<TraceKey, IReadOnlyList<double>> Values =>
        Views.GetValue(this, _ =>
            Traces.ToDictionary(trace => trace.Key, IReadOnlyList<double> (trace) => trace.Value.AsReadOnly()).AsReadOnly()
        );

    /// <summary>One trace; zeros where it is absent.</summary>
    public IReadOnlyList<double> this[TraceKey key] => this.OrZeros(key).AsReadOnly();

    /// <summary>How it begins and ends.</summary>
    internal BoundaryConditions Boundary { get; init; } = BoundaryConditions.None;

    /// <summary>What an outage in each step would start from.</summary>
    internal IReadOnlyDictionary<StateKey, double[]> PreContingencyStates { get; init; } = new Dictionary<StateKey, double[]>();
}

/// <summary>Names a trace.</summary>
/// <param name="Element">The kind of thing that it belongs to.</param>
/// <param name="Node">Where; a branch or pipe has traces at both ends.</param>
/// <param name="Name">Which technology, connection, branch, pipe or grade; empty for loads and nodes.</param>
/// <param name="Quantity">One of <see cref="Results.Quantity"/>.</param>
/// <param name="Carrier">The carrier of an injection; otherwise empty.</param>
public readonly record struct TraceKey(Element Element, string Node, string Name, string Quantity, string Carrier = "");

/// <summary>The kind of thing that a trace belongs to.</summary>
public enum Element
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
public static class Quantity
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
