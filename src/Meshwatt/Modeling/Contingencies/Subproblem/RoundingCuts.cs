using Meshwatt.Domain;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>
/// Mixed-integer rounding cuts on each island's balance, so they hold in every design. Where a load needs part of one more unit,
/// either all of that unit runs or something else gives that part.
/// </summary>
internal static class RoundingCuts
{
    /// <summary>Comes after all loads and equipment.</summary>
    public static void Require(OutagePeriod period)
    {
        var (design, loads) = (period.Design, period.Loads.All);
        foreach (var island in period.Sets.Where(sets => sets.UnitKw > 0).GroupBy(sets => design.IslandOf(sets.Device.Node)))
        {
            var own = loads.Where(load => load.Carrier == Carrier.Electricity && design.IslandOf(load.At) == island.Key).ToList();
            var (supplies, free) = OtherSupplies(period, island);
            var (asked, others) = (Linear.Sum(own.Select(load => load.Asked)), supplies + Linear.Sum(own.Select(load => load.Dropped)));
            var kw = period.Each(step => own.Sum(load => load.Kw[step]));
            var needed = period.Each(step => Math.Max(0, kw[step] - free[step]));
            bool Binds(int step) =>
                needed[step] > Tolerance.Zero
                && !period.Site.Grid.Any(grid => design.IslandOf(grid.Node) == island.Key && period.IsAvailable(grid, step));

            foreach (var (i, divisor) in island.Select(sets => sets.UnitKw!.Value).Distinct().Index())
            {
                var rest = Array.ConvertAll(needed, each => each % divisor);
                double[] Rounded(Func<int, double> amount) => period.Each(step => Round(amount(step), divisor, rest[step]));

                var least = Rounded(step => needed[step]);
                var covered = Linear.Sum(island.Select(sets => Rounded(_ => sets.UnitKw!.Value) * sets.RunningKw / sets.UnitKw!.Value));

                // Outside the outage nothing is asked for.
                var share = period.Each(step => Binds(step) ? least[step] / kw[step] : 0);
                var family = new NamedGroup(Invariant($"island[{island.Key}].cover{i}"));
                period.Block.Require(family, covered + others >= share * asked, step => Binds(step) && rest[step] > 1e-3 * divisor);
            }
        }
    }

    /// <summary>What a whole unit's amount counts for in the cut, where the need leaves a rest after its multiples of a divisor.</summary>
    public static double Round(double amount, double divisor, double rest) =>
        (rest * Math.Floor(amount / divisor)) + Math.Min(rest, amount % divisor);

    /// <summary>What the island's other sources give, and apart from that the most that PV and wind of a known size can.</summary>
    private static (Linear Kw, double[] Free) OtherSupplies(OutagePeriod period, IGrouping<int, GeneratorSets> island)
    {
        var (supplies, free) = (new List<Linear>(), new double[period.Steps]);
        var counted = island.Select(sets => (sets.Device.Node, sets.Device.Asset.Name)).ToHashSet();
        foreach (
            var asset in period.Design.Assets.Where(asset =>
                period.Design.IslandOf(asset.Node) == island.Key && !counted.Contains((asset.Node, asset.Name))
            )
        )
        {
            if (asset is { Technology: { Resource: { } resource, GivesElectricity: true } source, Kw.IsConstant: true })
            {
                var most = period.Values(resource.Yield) * (Linear)period.Values(source.Available) * asset.WorkingKw;
                free = period.Each(step => free[step] + most.Constant(step));
            }
            else if (asset.Technology.GivesElectricity)
            {
                supplies.Add(period.Traces.GetValueOrDefault(asset.GrossOutput, Linear.Zero));
            }
        }

        return (Linear.Sum(supplies), free);
    }
}
