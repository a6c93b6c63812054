using Meshwatt.Domain;
using static Meshwatt.IO.Cases.Completion;

namespace Meshwatt.Studies.Dispatching;

/// <summary>A case as its operator sees it: nothing to buy, no goal but reserve, and no cost that does not depend on the day.</summary>
internal static class OperatedSite
{
    public static Site Of(Site site) =>
        site with
        {
            Time = site.Time with { Days = new DayChoice.All() },
            Finance = new()
            {
                Co2PricePerKg = site.Finance.Co2PricePerKg,
                So2PricePerKg = site.Finance.So2PricePerKg,
                NoxPricePerKg = site.Finance.NoxPricePerKg,
            },
            Goals = site.Goals.ReserveAlone(),
            Grid = [.. site.Grid.Select(grid => grid with { IslandingCost = 0 })],
            Network = site.Network with
            {
                Lines = Paid(site.Network.Lines),
                Transformers = Paid(site.Network.Transformers),
                Pipes = Paid(site.Network.Pipes),
            },
            Nodes = Map(site.Nodes, (_, node) => node with { Candidates = new Dictionary<string, Candidate>() }),
            Technologies = Map(site.Technologies, (_, technology) => technology.WithSizes(size => size with { Upkeep = 0 })),
        };

    /// <summary>A candidate is there only if a design has built it, and then costs nothing more.</summary>
    private static T[] Paid<T>(IEnumerable<T> branches)
        where T : Branch =>
        [
            .. branches.Select(branch =>
                branch.IsCandidate
                    ? branch with
                    {
                        Choice = branch.Choice ?? BranchChoice.NotBuilt,
                        Cost = 0 * branch.Cost,
                        CostPerKw = 0 * branch.CostPerKw,
                    }
                    : branch
            ),
        ];
}
