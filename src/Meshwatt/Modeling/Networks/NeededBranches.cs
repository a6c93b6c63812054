using Meshwatt.Domain;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// The candidates that every plan builds, because one is the only way to a load that must be met. A relaxation would build just the share
/// of such a branch that the load fills, and say nothing of what its failures do.
/// </summary>
internal static class NeededBranches
{
    public static HashSet<string> Of(Design design, Topology topology)
    {
        var site = design.Site;
        if (design.Settings.Penalties.UnservedKwh is not null)
        {
            return [];
        }

        var suppliers = design
            .Assets.Where(asset => asset is { IsAbsent: false, Technology.GivesElectricity: true })
            .Select(asset => asset.Node)
            .Concat(site.Grid.Select(grid => grid.Node))
            .Concat(site.Network.Injections.Select(injection => injection.Node))
            .Concat(site.Nodes.Where(node => node.Value.Vehicles.Count > 0).Select(node => node.Key))
            .ToList();
        var loaded = site.Nodes.Where(node => MustBeMet(design.Schedule, node.Value)).Select(node => node.Key).ToList();
        bool IsNeeded(Branch branch)
        {
            var parts = topology.Parts(other => other.Switch != SwitchState.Open && !ReferenceEquals(other, branch));
            var (from, to) = (parts[topology.Places[branch.From]], parts[topology.Places[branch.To]]);
            bool Has(List<string> nodes, int part) => nodes.Exists(node => parts[topology.Places[node]] == part);
            return from != to && new[] { from, to }.Any(part => Has(loaded, part) && !Has(suppliers, part));
        }

        return
        [
            .. topology
                .Branches.Where(branch =>
                    branch is { IsCandidate: true, Choice: null, Replaces: null, Route: null, Switch: not SwitchState.Open }
                    && IsNeeded(branch)
                )
                .Select(branch => branch.Name),
        ];
    }

    private static bool MustBeMet(Schedule schedule, Node node) =>
        node.Flexibility is null
        && !node.LostLoadPerKwh.ContainsKey(Carrier.Electricity)
        && node.Loads.TryGetValue(Carrier.Electricity, out var kw)
        && schedule.Stretches.Any(stretch => stretch.Values(kw, 0, stretch.Count).Max() > 1e-3);
}
