using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>The set-points that cost least, beside ordinary thermostats.</summary>
public sealed record HvacResult : StudyResult
{
    internal HvacResult(Site site, HvacComparison hvac, DemandReport demand)
        : base(site) => (Hvac, Demand) = (hvac, demand);

    /// <summary>The cost and the energy under each kind of control.</summary>
    public HvacComparison Hvac { get; internal init; }

    /// <summary>The zones on the optimal set-points, and the loads on setback and on those.</summary>
    public DemandReport Demand { get; internal init; }

    /// <summary>The same zones on setback.</summary>
    public IReadOnlyList<ZoneReport> SetbackZones { get; internal init; } = [];

    /// <summary>Balances, limits and costs, recomputed without the optimiser. A result that fails must not be used.</summary>
    public PlanCheck Audit { get; internal init; } = PlanCheck.NotMade;
}
