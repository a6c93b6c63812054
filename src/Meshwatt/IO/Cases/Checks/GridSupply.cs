using Meshwatt.Domain;
using Meshwatt.PowerFlow;

namespace Meshwatt.IO.Cases.Checks;

/// <summary>What a case implies by omission: a grid without a tariff is free, and a node with no path to one is an island.</summary>
internal static class GridSupply
{
    /// <summary>Whether the site can draw on a grid, and no meter has a tariff.</summary>
    public static bool IsFree(Site site) =>
        site.Grid.Any(grid => grid is { Available.Max: > 0, ImportLimitKw: not 0 })
        && !site.Goals.IslandAllYear
        && site.Grid.All(grid => grid.Tariff is null)
        && site.Nodes.Values.All(node => node.Tariff is null);

    public static string RemedyOfFree(Site site) =>
        site.Tariffs.Keys.FirstOrDefault() is { } tariff
            ? $"to pay one, write grid: {{tariff: {tariff}}}; a tariff with energy: 0 says that power is free"
            : "add one, as in tariffs: {utility: {energy: 0.15}} and grid: {tariff: utility}; energy: 0 says that power is free";

    /// <summary>The same site, where it can be planned.</summary>
    /// <exception cref="CaseException">It has equipment to buy, and electricity that nobody has priced.</exception>
    public static Site Priced(Site site)
    {
        List<Site> years = [.. site.Stages.Select(stage => stage.Site).DefaultIfEmpty(site)];
        var offers = years.SelectMany(year => year.Nodes.Values).SelectMany(node => node.Candidates.Values);
        if (years.TrueForAll(IsFree) && offers.Any(offer => offer is { MaxKw: not 0, MaxKwh: not 0, MaxUnits: not 0 }))
        {
            var inputs = CaseInputs.Of(site);
            var place = inputs?.Written.Find("grid")?.Place ?? new(inputs?.FileName ?? site.Name, 0);
            const string Cause = "no meter has a tariff, so all that the plan may buy would compete with free electricity";
            throw new CaseException([place.Says($"{Cause}; {RemedyOfFree(site)}")]);
        }

        return site;
    }

    /// <summary>The nodes that use electricity and have no path to any grid connection.</summary>
    /// <param name="site">The case.</param>
    /// <param name="withCandidates">Whether branches that may still be built count as paths.</param>
    public static List<string> CutOff(Site site, bool withCandidates)
    {
        var (topology, closed) = (new Topology(site), site.Network.InService(withCandidates).Select(branch => branch.Name).ToHashSet());
        var parts = topology.Parts(branch => closed.Contains(branch.Name));
        int PartOf(string node) => site.IsPooled(Carrier.Electricity) ? 0 : parts[topology.Places[node]];
        var fed = site.Grid.Select(grid => PartOf(grid.Node)).ToHashSet();
        bool IsLoaded(Node node) => node.Loads.GetValueOrDefault(Carrier.Electricity)?.Max > 0 || node.Vehicles.Count > 0;
        return [.. site.Nodes.Where(node => IsLoaded(node.Value) && !fed.Contains(PartOf(node.Key))).Select(node => node.Key)];
    }
}
