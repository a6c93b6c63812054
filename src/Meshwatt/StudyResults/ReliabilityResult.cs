using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>What happens to the existing equipment, or to a planned design, when something fails.</summary>
public sealed record ReliabilityResult : StudyResult
{
    internal ReliabilityResult(Site site, SurvivalReport survival)
        : base(site) => Survival = survival;

    /// <summary>How long the critical load survives an outage of the grid.</summary>
    public SurvivalReport Survival { get; internal init; }

    /// <summary>Null where the case has no failure to study.</summary>
    public ReliabilityReport? Reliability { get; internal init; }
}
