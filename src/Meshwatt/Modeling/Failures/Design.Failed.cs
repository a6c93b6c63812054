using Meshwatt.Cases;
using Meshwatt.Networks;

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
        Assets = [.. left.Where(asset => asset.Technology is not IElectricSource || CanBeLive(asset.Node))];
    }

    /// <summary>Whether a grid or a source could hold the voltage at a node.</summary>
    public bool CanBeLive(string node) => CanIsland(node) || Site.Grid.Any(grid => IslandOf(grid.Node) == IslandOf(node));
}

internal sealed partial class BranchDesign
{
    /// <summary>The same decisions, at emergency ratings.</summary>
    public BranchDesign(BranchDesign intact, Design failed)
    {
        (design, open, inPlaceOfAnother, TypicalKw) = (failed, intact.open, intact.inPlaceOfAnother, intact.TypicalKw);

        // A fault is worked out for one choice of the candidates, and leaves none open between its islands.
        Separation = new(failed, _ => null);
        foreach (var branch in intact.design.Site.Network.Branches)
        {
            if (intact[branch.Name] is { } decision)
            {
                decisions[branch.Name] = decision with { Carries = Fault.Overload(intact.design.Site, branch) * decision.Carries };
            }
        }
    }
}
