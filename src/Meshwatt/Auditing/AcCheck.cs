using Meshwatt.Cases;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Runs a dispatch through the exact AC power flow. One instance serves any number of threads.</summary>
internal sealed class AcCheck(Site site)
{
    private readonly ExactFlows flows = new(site);

    public AcReport Report(IReadOnlyList<EquipmentSize> sizes, Dispatch dispatch)
    {
        var powers = new BusPowers(flows.Circuit, dispatch);
        var summary = new AcSummary(site, flows.Circuit, dispatch.Schedule, powers);
        foreach (var flow in flows.Solve(sizes, dispatch.Schedule, powers))
        {
            summary.Add(flow, Violations(flow));
        }

        return summary.ToReport();
    }

    /// <summary>Every broken limit, in the order of time.</summary>
    public IReadOnlyList<AcViolation> Violations(IReadOnlyList<EquipmentSize> sizes, Dispatch dispatch) =>
        [.. flows.Solve(sizes, dispatch.Schedule, new(flows.Circuit, dispatch)).SelectMany(Violations)];

    private IEnumerable<AcViolation> Violations(IslandFlow flow) => AcLimits.Broken(site, flow).Concat(AcLimits.Imbalances(site, flow));
}
