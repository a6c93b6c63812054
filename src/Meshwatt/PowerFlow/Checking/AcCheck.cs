using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>Runs a dispatch through the exact AC power flow. One instance serves any number of threads.</summary>
/// <param name="site">The case.</param>
/// <param name="freshStarts">The first steps of the parts that were scheduled apart, where those are not whole days.</param>
internal sealed class AcCheck(Site site, IReadOnlyCollection<int>? freshStarts = null)
{
    private readonly ExactFlows flows = new(site) { FreshStarts = freshStarts ?? [] };

    public AcReport Report(IReadOnlyList<PlannedSize> sizes, Dispatch dispatch)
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
    public IReadOnlyList<AcViolation> Violations(IReadOnlyList<PlannedSize> sizes, Dispatch dispatch) =>
        Examine(sizes, dispatch).Violations;

    /// <summary>The same, and where the taps and switched shunts settle in each step.</summary>
    public (List<AcViolation> Violations, ILookup<int, ControlState> Controls) Examine(IReadOnlyList<PlannedSize> sizes, Dispatch dispatch)
    {
        var (violations, controls) = (new List<AcViolation>(), new List<(int Step, ControlState State)>());
        foreach (var flow in flows.Solve(sizes, dispatch.Schedule, new(flows.Circuit, dispatch)))
        {
            violations.AddRange(Violations(flow));
            controls.AddRange(flow.Controls.Select(state => (flow.Step, state)));
        }

        return (violations, controls.ToLookup(each => each.Step, each => each.State));
    }

    private IEnumerable<AcViolation> Violations(IslandFlow flow) =>
        AcLimits.Broken(site, flow).Concat(AcLimits.Imbalances(site, flow)).Concat(AcLimits.RefusedPositions(site, flow));
}
