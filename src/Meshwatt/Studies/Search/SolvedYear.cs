using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Results;
using Meshwatt.Studies.Stages;

namespace Meshwatt.Studies.Search;

/// <summary>One operating year of a plan.</summary>
/// <param name="Stage">The years that it stands for, with the case as it is planned in them.</param>
/// <param name="Site">The case of which it is a plan by itself. In an expansion that has no prices of equipment.</param>
/// <param name="Readout">Its design and dispatch.</param>
internal sealed record SolvedYear(Stage Stage, Site Site, Readout Readout)
{
    /// <summary>One year's costs other than capital, at today's prices and before tax.</summary>
    public Costs Running
    {
        get
        {
            var valuation = Valuations.Of(Site);
            var running = Enum.GetValues<CostCategory>().Where(category => category != CostCategory.Capital);
            return new(running.Select(category => (category, Readout.Cost[category] / valuation.Of(category))));
        }
    }

    /// <summary>A stage of an expansion, as a plan of a case that lacks what has been retired and owns what has been paid for.</summary>
    public static SolvedYear OfStage(Stage stage, Readout readout, PurchaseSchedule schedule)
    {
        // Switchgear that an earlier stage has bought is there whether this one needs it or not.
        var earlier = schedule.Builds.Where(build => build.Year < stage.Year).Select(build => build.Outlay.Name);
        var paid = stage.Site.Grid.Select(grid => grid.IslandingName).Intersect(earlier).ToList();
        var site = OperatingSite.Without(OperatingSite.Of(stage.Site), schedule.RetiredIn(stage)) with
        {
            Grid = [.. stage.Site.Grid.Select(grid => paid.Contains(grid.IslandingName) ? grid with { IslandingCost = 0 } : grid)],
        };
        var purchases = readout.Purchases.Where(outlay => !paid.Contains(outlay.Name)).ToList();
        var capital = purchases.Sum(outlay => Valuations.Of(site).Of(Acquisition.Of(outlay)).Constant(0));
        double CostOf(CostCategory category) => category == CostCategory.Capital ? capital : readout.Cost[category];
        var alone = readout with
        {
            Sizes = [.. readout.Sizes.Select(size => size with { IsRetired = false })],
            Purchases = purchases,
            Cost = new(Enum.GetValues<CostCategory>().Select(category => (category, CostOf(category)))),
        };
        return new(stage, site, alone);
    }
}
