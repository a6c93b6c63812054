using System.Collections.ObjectModel;
using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>How a run that is part of a longer one begins and ends. Whatever it does not name begins and ends as the case says.</summary>
internal sealed record BoundaryConditions
{
    /// <summary>For a run that stands alone.</summary>
    public static BoundaryConditions None { get; } = new();

    public RunState Initial { get; init; } = new();

    /// <summary>Null where flexible demand is cyclic, so that it ends as it began.</summary>
    public DemandState? InitialDemand { get; init; }

    /// <summary>By name, the values at which carried states end.</summary>
    public IReadOnlyDictionary<string, double> Targets { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Whether carried states may end anywhere.</summary>
    public bool IsEndFree { get; init; }

    public bool IsDemandCyclic => InitialDemand is null;

    /// <summary>A zone's temperatures before a schedule's first step, the latest first; null where it ends as it began.</summary>
    public IReadOnlyList<double>? InitialTemperatures(Schedule schedule, string node, string name, ThermalZone zone) =>
        schedule.ReportsYear ? null : InitialDemand?.Temperatures(node, name) ?? (zone.InitialC is { } initial ? [initial] : null);
}
