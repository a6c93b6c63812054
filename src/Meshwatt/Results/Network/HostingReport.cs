namespace Meshwatt.Results;

/// <summary>The most new PV that the network takes without curtailment.</summary>
/// <param name="Technology">The PV whose yield was used; null where each kW gives 1 kW in every step.</param>
/// <param name="Nodes">Each node that a grid reaches, with PV there alone.</param>
/// <param name="Even">All sites at once, in proportion to their peak loads.</param>
/// <param name="Placed">All sites at once, with the largest total that the search found.</param>
internal sealed record HostingReport(string? Technology, IReadOnlyList<NodeHosting> Nodes, HostingCapacity Even, HostingCapacity Placed);

/// <summary>What a node takes alone, and its kW in each way of filling the whole network; those are null where it is not one of the sites.</summary>
internal sealed record NodeHosting(string Node, HostingCapacity Alone, double? EvenKw, double? PlacedKw);

/// <summary>An amount of PV, and what a little more would break.</summary>
/// <param name="Kw">Null where nothing limits it.</param>
/// <param name="Limit">The limit that binds.</param>
/// <param name="IsProved">Every step with sun passed the exact power flow at this amount, and not only those likeliest to fail.</param>
internal sealed record HostingCapacity(double? Kw, HostingLimit? Limit, bool IsProved);

/// <summary>A limit, at its bus, branch or connection and in its step.</summary>
/// <param name="Kind">Which kind.</param>
/// <param name="Name">Where.</param>
/// <param name="Step">The step of the horizon.</param>
/// <param name="WasBroken">The network is past it even without new PV.</param>
internal sealed record HostingLimit(AcLimit Kind, string Name, int Step, bool WasBroken);
