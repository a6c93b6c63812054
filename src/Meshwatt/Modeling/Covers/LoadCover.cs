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

    /// <summary>The stores that could pass the class's energy off as their own in a step, and so count over a whole period.</summary>
    private readonly List<Asset> stores;
    private readonly HashSet<(string Node, string Name)> leftOut;
    private readonly HashSet<int> mustBeReached = [];

    public LoadCover(Problem problem, SupplyArea area, SourceClass sources)
    {
        (this.area, this.sources, reach) = (area, sources, new(problem, area, sources));
        var isOfStores = sources.Members.All(area.Stores.Contains);
        stores = isOfStores ? [] : [.. area.Stores.Except(sources.Members)];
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

        var (family, block) = (new NamedGroup($"{sources.Name}.cover"), period.Block);
        var unreached = Linear.Sum(loads.Select(load => load.Kw * (1 - reach[load.District])));
        if (stores.Count == 0)
        {
            block.Require(family, supply >= unreached, step => unreached.Constant(step) > LeastKw);
        }
        else
        {
            block.Require(family, (supply - unreached).Total(period.Steps) + (Drawn(period, isCyclic) / period.Hours) >= 0);
        }
    }

    private static string StockOf(Asset store) => RunState.StockOf(store.Node, store.Name);

    /// <summary>With no other supply, the rows of all steps say only this.</summary>
    private void RequireReach(Problem problem, IEnumerable<int> districts)
    {
        foreach (var district in districts.Where(mustBeReached.Add))
        {
            problem.Require(new($"{sources.Name}.needed"), reach[district] >= 1);
        }
    }

    /// <summary>
    /// No less than the kWh that the stores out of reach give beyond what they take: the fall of their contents. Between two periods those
    /// contents are a variable of their own, so that what one period draws another must have put in.
    /// </summary>
    private Linear Drawn(Period period, bool isCyclic)
    {
        if (isCyclic && period is { IsFirst: true, IsLast: true })
        {
            return 0;
        }

        var (problem, states) = (period.Design.Problem, stores.ConvertAll(store => period.Operation.Carried[StockOf(store)]));
        Linear Held(int step, Linear inAllStores) => period.Design.Shared((this, step), () =>
            {
                var family = new NamedGroup(Invariant($"{sources.Name}.held[{step}]"));
                var held = problem.Variable(family, new(SharedRole.Cover, stores.Sum(store => store.Scale)));
                problem.Require(family, held <= inAllStores);
                return held;
            });

        var (before, after) = (Linear.Sum(states.Select(state => state.Before)), Linear.Sum(states.Select(state => state.Aim)));
        var opening = period.IsFirst && !isCyclic ? before : Held(period.HorizonStep(0), before);
        var closing = period.IsLast && !isCyclic ? 0 : Held(period.NextStep, after);
        return opening - closing;
    }
}
