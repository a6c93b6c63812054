using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Covers;

/// <summary>
/// The load that a class of sources does not reach must be met by others. The districts that it does not reach have none of the class and
/// no laid pipe to the rest, so this is the sum of their balances, with the supplies of the other districts added.
/// </summary>
internal sealed class LoadCover
{
    /// <summary>A smaller load might pass for met within the solvers' tolerances.</summary>
    private const double LeastKw = 1e-3;

    private readonly SupplyArea area;
    private readonly SourceClass sources;
    private readonly Reach reach;

    /// <summary>The stores that could pass the class's energy off as their own in a step, and so count over a whole day.</summary>
    private readonly List<Asset> stores;
    private readonly HashSet<(string Node, string Name)> leftOut;
    private readonly HashSet<int> mustBeReached = [];

    public LoadCover(Problem problem, SupplyArea area, SourceClass sources)
    {
        (this.area, this.sources, reach) = (area, sources, new(problem, area, sources));
        stores = sources.IsOfStores ? [] : [.. area.Stores.Except(sources.Members)];
        leftOut = [.. sources.Members.Concat(stores).Select(asset => (asset.Node, asset.Name))];
    }

    /// <param name="period">With all its injections.</param>
    /// <param name="terms">Those in the area's balances, but for its own pipes and downgrades.</param>
    public void Require(Period period, IReadOnlyList<BalanceTerms> terms)
    {
        bool IsOther(TraceKey key) => key.Element != Element.Device || !leftOut.Contains((key.Node, key.Name));
        var others = terms.Where(each => IsOther(each.Key)).ToList();
        var loads = others
            .Select(each => (District: area.DistrictOf[each.Key.Node], Kw: each.Load))
            .Where(load => load.Kw.Max() > LeastKw && !reach[load.District].IsConstant)
            .ToList();
        var supply = Linear.Sum(others.Select(each => each.Supply));
        var isCyclic = !stores.Exists(store => period.Operation.OpenEnded.Contains(StockOf(store)));
        if (supply.IsZero)
        {
            // A store that need not end where it began might carry a load alone.
            RequireReach(period.Design.Problem, loads.Select(load => load.District).Where(_ => isCyclic));
            return;
        }

        var unreached = Linear.Sum(loads.Select(load => load.Kw * (1 - reach[load.District])));
        if (stores.Count == 0)
        {
            period.Block.Require(Family("cover"), supply >= unreached, step => unreached.Constant(step) > LeastKw);
        }
        else
        {
            RequireEachDay(period, period.Hours * (supply - unreached), isCyclic);
        }
    }

    private static string StockOf(Asset store) => RunState.StockOf(store.Node, store.Name);

    /// <summary>With no other supply, the rows of all steps say only this.</summary>
    private void RequireReach(Problem problem, IEnumerable<int> districts)
    {
        foreach (var district in districts.Where(mustBeReached.Add))
        {
            problem.Require(Family("needed"), reach[district] >= 1);
        }
    }

    /// <summary>
    /// Over a day, the stores out of reach give no more beyond what they take than their contents fall. Those contents are a variable of
    /// their own between two days, so that what one day draws another must have put in.
    /// </summary>
    /// <param name="period">The days.</param>
    /// <param name="surplusKwh">In each step, what the other sources give beyond the load out of reach.</param>
    /// <param name="isCyclic">Whether every store ends the stretch as it began it.</param>
    private void RequireEachDay(Period period, Linear surplusKwh, bool isCyclic)
    {
        var (block, states) = (period.Block, stores.ConvertAll(store => period.Operation.Carried[StockOf(store)]));
        var days = Math.Max(1, (int)Math.Round(period.Steps * period.Hours / 24));
        var isAlone = isCyclic && period is { IsFirst: true, IsLast: true };
        Linear Between(int step) =>
            period.Design.Shared((this, step), () =>
                period.Design.Problem.Variable(Family(Invariant($"held[{step}]")), new(SharedRole.Cover, stores.Sum(store => store.Scale)))
            );

        var final =
            isAlone ? (days > 1 ? block.VariableIn(Family("held"), period.Steps - 1) : 0)
            : period.IsLast && !isCyclic ? 0
            : Between(period.NextStep);
        var opening =
            isAlone ? final
            : period.IsFirst && !isCyclic ? Linear.Sum(states.Select(state => state.Before))
            : Between(period.HorizonStep(0));
        var inAllStores = Linear.Sum(states.Select(state => state.After));
        for (var day = 0; day < days; day++)
        {
            var (first, last) = (day * period.Steps / days, ((day + 1) * period.Steps / days) - 1);
            var closing = day == days - 1 ? final : block.VariableIn(Family("held"), last);
            var surplus = Linear.Sum(Enumerable.Range(first, last - first + 1).Select(step => surplusKwh[step]));
            block.Require(Family("cover"), surplus + opening >= closing, step => step == last);
            block.Require(Family("held"), closing <= inAllStores, step => step == last && !closing.IsZero);
            opening = closing;
        }
    }

    private NamedGroup Family(string what) => new($"{sources.Name}.{what}");
}
