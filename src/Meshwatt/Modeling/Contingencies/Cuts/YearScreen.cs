using System.Collections.Concurrent;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>
/// Tells whether a design's branches alone ride through a contingency all year, with no equipment bought and nothing stored.
/// That is worked out once for each topology, and any number of threads may ask.
/// </summary>
internal sealed class YearScreen(Design design)
{
    private readonly ContingencyScreen screen = new(design.Site.Timeline, [new([0], design.Site.Timeline.Steps, 0, 0)], 0);
    private readonly ConcurrentDictionary<(Contingency, string Topology, LoadScope), bool> cleared = [];

    private readonly HashSet<int> branchColumns =
    [
        .. design
            .Site.Network.Branches.SelectMany(branch => design.Branches[branch.Name]?.IsThere.Terms ?? [])
            .Select(term => term.Column(0)),
    ];

    public bool Clears(Contingency contingency, PostContingencyState state, LoadScope scope, OperatingPoint point)
    {
        double BranchesAlone(Linear decision) => branchColumns.Contains(decision.Terms[0].Column(0)) && point.Value(decision) > 0.5 ? 1 : 0;
        return cleared.GetOrAdd((contingency, point.TopologyWithPipes, scope), _ => screen.Clears(state, scope, BranchesAlone, _ => 0));
    }
}
