using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Modeling.Valuation;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling;

internal sealed partial class Design
{
    /// <summary>The same decisions, with less to work with. It adds nothing to the problem, so it can be made during a search.</summary>
    /// <param name="intact">The design.</param>
    /// <param name="site">The case as a failure leaves it.</param>
    /// <param name="assets">The equipment that is left.</param>
    public Design(Design intact, Site site, IEnumerable<Asset> assets)
    {
        (Problem, Site, Schedule, Valuation, Settings) = (intact.Problem, site, intact.Schedule, intact.Valuation, intact.Settings);
        (Demand, Capital) = (intact.Demand, intact.Capital);
        Circuit = new(site, withCandidates: true);
        Branches = new(intact.Branches, this);
        formedIslands = new bool[Circuit.Buses.Count];
        List<Asset> left = [.. assets.Where(asset => !asset.IsAbsent)];
        left.FindAll(asset => asset.Technology.FormsGrid).ForEach(former => formedIslands[IslandOf(former.Node)] = true);
        Assets = [.. left.Where(asset => !asset.Technology.GivesElectricity || CanBeLive(asset.Node))];
    }

    /// <summary>Whether a grid or a source could hold the voltage at a node.</summary>
    public bool CanBeLive(string node) => CanIsland(node) || Site.Grid.Any(grid => IslandOf(grid.Node) == IslandOf(node));
}
