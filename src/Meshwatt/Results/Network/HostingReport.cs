namespace Meshwatt.Results;

/// <summary>The most new PV that the network takes without curtailment.</summary>
public sealed record HostingReport
{
    internal HostingReport(string? technology, IReadOnlyList<NodeHosting> nodes, HostingCapacity even, HostingCapacity placed) =>
        (Technology, Nodes, Even, Placed) = (technology, nodes, even, placed);

    /// <summary>The PV whose yield was used; null where each kW gives 1 kW in every step.</summary>
    public string? Technology { get; internal init; }

    /// <summary>Each node that a grid reaches, with PV there alone.</summary>
    public IReadOnlyList<NodeHosting> Nodes { get; internal init; }

    /// <summary>All sites at once, in proportion to their peak loads.</summary>
    public HostingCapacity Even { get; internal init; }

    /// <summary>All sites at once, with the largest total that the search found.</summary>
    public HostingCapacity Placed { get; internal init; }
}

/// <summary>
/// What a node takes alone, and its kW in each way of filling the whole network; those are null where it is not one of the sites.
/// </summary>
public sealed record NodeHosting
{
    internal NodeHosting(string node, HostingCapacity alone, double? evenKw, double? placedKw) =>
        (Node, Alone, EvenKw, PlacedKw) = (node, alone, evenKw, placedKw);

    public string Node { get; internal init; }

    public HostingCapacity Alone { get; internal init; }

    public double? EvenKw { get; internal init; }

    public double? PlacedKw { get; internal init; }
}

/// <summary>An amount of PV, and what a little more would break.</summary>
public sealed record HostingCapacity
{
    internal HostingCapacity(double? kw, HostingLimit? limit, bool isProved) => (Kw, Limit, IsProved) = (kw, limit, isProved);

    /// <summary>Null where nothing limits it.</summary>
    public double? Kw { get; internal init; }

    /// <summary>The limit that binds.</summary>
    public HostingLimit? Limit { get; internal init; }

    /// <summary>Every step with sun passed the exact power flow at this amount, and not only those likeliest to fail.</summary>
    public bool IsProved { get; internal init; }
}

/// <summary>A limit, at its bus, branch or connection and in its step.</summary>
public sealed record HostingLimit
{
    internal HostingLimit(AcLimit kind, string name, int step, bool wasBroken) =>
        (Kind, Name, Step, WasBroken) = (kind, name, step, wasBroken);

    /// <summary>Which kind.</summary>
    public AcLimit Kind { get; internal init; }

    /// <summary>Where.</summary>
    public string Name { get; internal init; }

    /// <summary>The step of the horizon.</summary>
    public int Step { get; internal init; }

    /// <summary>The network is past it even without new PV.</summary>
    public bool WasBroken { get; internal init; }
}
