using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>What a failure adds to the running cost: a stand-in generator's marginal cost above that of the usual supply.</summary>
internal static class RunningCosts
{
    /// <summary>Each generator that stands in, its output, and what a kWh of that adds in each step. Comes after all equipment.</summary>
    /// <param name="period">The failure.</param>
    /// <param name="state">What fails.</param>
    public static IEnumerable<(string Node, Linear Kw, double[] PerKwh)> In(OutagePeriod period, PostContingencyState state) =>
        from each in StandIns(period, state.Intact)
        let usual = Usual(period, state, each.Node)
        let added = PerKwh(period, each.Generator).Select((own, step) => Math.Max(0, own - usual[step])).ToArray()
        where added.Max() > 0
        select (each.Node, each.Kw, added);

    /// <summary>The generators that run only in an emergency, and those that the failure has parted from the grid.</summary>
    public static IEnumerable<(string Node, Technology Generator, Linear Kw)> StandIns(OutagePeriod period, Site intact) =>
        from asset in period.Design.Assets
        where asset.Technology.IsDispatchableGenerator
        where asset.Technology.IsForEmergencies || (intact.Grid.Count > 0 && !HasGrid(period.Design, asset.Node))
        select (asset.Node, asset.Technology, period.Traces.GetValueOrDefault(asset.GrossOutput, Linear.Zero));

    private static bool HasGrid(Design design, string node) =>
        design.Site.Grid.Any(grid => design.IslandOf(grid.Node) == design.IslandOf(node));

    /// <summary>
    /// A kWh from the grid at the energy price of the node's meter; without a grid, one from the cheapest generator that may always run.
    /// </summary>
    private static double[] Usual(OutagePeriod period, PostContingencyState state, string node)
    {
        var intact = state.Intact;
        if (intact.Grid is not [var grid, ..])
        {
            var regular = state
                .Equipment.Where(asset => asset.Technology is { IsDispatchableGenerator: true, IsForEmergencies: false })
                .ToLookup(asset => asset.Kw.Constant(0) > 0, asset => PerKwh(period, asset.Technology));

            // While none is sure to be there, the dearest on offer stands for it, so that no design is charged more than its due.
            return period.Each(step =>
                regular[true].Min(cost => (double?)cost[step]) ?? regular[false].Max(cost => (double?)cost[step]) ?? 0
            );
        }

        var energy = (intact.Nodes[node].Tariff ?? grid.Tariff) is { } tariff ? intact.Tariffs[tariff].Energy : new(0, []);
        var (price, co2, so2, nox) = (
            period.Values(energy.PerKwh),
            period.Values(grid.Co2KgPerKwh),
            period.Values(grid.So2KgPerKwh),
            period.Values(grid.NoxKgPerKwh)
        );
        return period.Each(step =>
            (energy.HasTiers && price[step] == 0 ? energy.Range.Min : price[step])
            + Emitted(intact.Finance, co2[step], so2[step], nox[step])
        );
    }

    /// <summary>At full load.</summary>
    private static double[] PerKwh(OutagePeriod period, Technology generator)
    {
        if (generator.Burner is not { } burner)
        {
            return period.Each(_ => generator.OmPerKwh);
        }

        var fuel = period.Site.Fuels[burner.Fuel];
        var emitted = Emitted(period.Site.Finance, fuel.Co2KgPerKwh, fuel.So2KgPerKwh, burner.NoxKgPerKwh ?? fuel.NoxKgPerKwh);
        return Array.ConvertAll(period.Values(fuel.Price), price => generator.MarginalCost(price + emitted, burner.Efficiency));
    }

    private static double Emitted(Finance prices, double co2, double so2, double nox) =>
        (prices.Co2PricePerKg * co2) + (prices.So2PricePerKg * so2) + (prices.NoxPricePerKg * nox);
}
