using Meshwatt.Domain;
using Meshwatt.PowerFlow;

namespace Meshwatt.Studies.Causes;

/// <summary>Finds, from the topology alone, a contingency that leaves critical load without supply whatever is bought.</summary>
internal static class UnsuppliableLoad
{
    private const int MostNodesNamed = 4;

    /// <param name="site">The case.</param>
    /// <param name="where">The stage or scenario, as words that follow "infeasible".</param>
    /// <exception cref="NoPlanException">There is one, and <c>goals.n_minus_1_hours</c> covers it.</exception>
    public static void Refuse(Site site, string where = "")
    {
        if (site.Goals.NMinus1Hours > 0 && Cause(site) is { } cause)
        {
            throw new NoPlanException(
                NoPlanReason.Infeasible,
                Invariant($"The case is infeasible{where}: goals.n_minus_1_hours asks for {site.Goals.NMinus1Hours:G6} hours, and {cause}")
            );
        }
    }

    private static string? Cause(Site site)
    {
        var topology = new Topology(site);
        var replacements = topology.Branches.Where(branch => branch.Replaces is not null).ToLookup(branch => branch.Replaces!);
        var branches = topology.Branches.ToDictionary(branch => branch.Name);
        List<string> critical = [.. site.Nodes.Where(node => HasCriticalLoad(node.Value, site.Timeline)).Select(node => node.Key)];
        List<string> formers = [.. site.Nodes.Where(node => MayFormGrid(node.Value, site)).Select(node => node.Key)];
        bool IsSure(Branch branch) => !branch.IsCandidate && replacements[branch.Name].All(other => other.Switch == branch.Switch);
        foreach (var failure in Failure.All(site).Where(failure => failure is { IsContingency: true, Kind: not FailureKind.Unit }))
        {
            var faulted = failure.Kind == FailureKind.Grid ? null : branches[failure.Name];
            if (faulted is not null && !IsSure(faulted))
            {
                continue;
            }

            if (faulted is { Switch: null } && critical.FindAll(new Fault(topology, failure, IsSure, []).Dead.Contains) is [_, ..] dead)
            {
                return $"{failure.Title} has no switch, so a fault on it keeps {Names(dead)} dead until the repair, "
                    + $"and {Unserved(site, dead)}. "
                    + "Give the branches switch: closed or switch: breaker, or set critical: 0 at those nodes.";
            }

            var parts = topology.Parts(branch => faulted is null || (branch.Name != faulted.Name && branch.Replaces != faulted.Name));
            int PartOf(string node) => site.IsPooled(Carrier.Electricity) ? 0 : parts[topology.Places[node]];
            var grids = site.Grid.Where(grid => faulted is not null || grid.Name != failure.Name).Select(grid => grid.Node);
            var fed = grids.Concat(formers).Select(PartOf).ToHashSet();
            if (critical.FindAll(node => !fed.Contains(PartOf(node))) is [_, ..] cutOff)
            {
                return $"after the loss of {failure.Title} no grid and no grid_forming source can reach {Names(cutOff)}, "
                    + $"so {Unserved(site, cutOff)}. "
                    + "Offer a generator, a battery or a second feed there, or set critical: 0 at those nodes.";
            }
        }

        return null;
    }

    private static string Unserved(Site site, List<string> nodes)
    {
        var (timeline, steps) = (site.Timeline, site.Timeline.StepsCovering(site.Goals.NMinus1Hours!.Value));
        var kw = Series.Of(timeline.Steps, step => nodes.Sum(node => CriticalKw(site.Nodes[node], step)));
        var worst = Enumerable.Range(0, timeline.Steps).Max(start => Enumerable.Range(start, steps).Sum(step => kw[step % timeline.Steps]));
        return Invariant($"up to {worst * timeline.StepHours:#,0.###} kWh of critical electricity go unserved whatever is bought");
    }

    private static double CriticalKw(Node node, int step) =>
        (node.Loads.GetValueOrDefault(Carrier.Electricity)?[step] ?? 0) * node.CriticalShare(Carrier.Electricity)[step];

    private static bool HasCriticalLoad(Node node, Timeline timeline) =>
        node.Loads.ContainsKey(Carrier.Electricity)
        && node.CriticalShare(Carrier.Electricity).Max > 0
        && Enumerable.Range(0, timeline.Steps).Any(step => CriticalKw(node, step) > 0);

    private static bool MayFormGrid(Node node, Site site) =>
        node.Existing.Keys.Union(node.Candidates.Keys).Any(name => site.Technologies[name].FormsGrid);

    private static string Names(List<string> nodes) =>
        Prose.List(
            nodes.Count > MostNodesNamed ? [.. nodes.Take(MostNodesNamed), Invariant($"{nodes.Count - MostNodesNamed} more")] : nodes
        );
}
