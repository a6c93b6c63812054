using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Valuation;

/// <summary>Everything that a design pays for once, and not by the year.</summary>
internal sealed class Capital(Design design)
{
    private readonly List<Acquisition> equipment = [];
    private readonly List<Acquisition> others = [];

    public IEnumerable<Acquisition> All => equipment.Concat(others);

    /// <summary>What is bought at the start.</summary>
    public Linear Investment => Linear.Sum(All.Where(each => each.Start == 0).Select(each => each.Price));

    /// <summary>Pays for something that is not a technology, such as a line or switchgear.</summary>
    /// <param name="name">What outputs call it. The audit must charge it under the same name.</param>
    /// <param name="price">In shared variables.</param>
    /// <param name="lifetime">In years.</param>
    public void Buy(string name, Linear price, double lifetime) => Pay(others, new(name, price, new(lifetime)));

    /// <summary>Pays for an asset's new size and its upkeep, and gives it with what age does to it.</summary>
    public Asset Acquire(Asset asset)
    {
        var (technology, name) = (asset.Technology, $"{asset.Name} at {asset.Node}");
        Pay(
            equipment,
            new(name, asset.Investment, technology.Terms)
            {
                Rebate = (technology.RebatePerKw * asset.NewKw) + ((technology.Energy?.Rebate ?? 0) * asset.NewKwh),
                Overhaul = asset.Overhaul,
            }
        );
        asset = Renew(asset, name) with { Fitness = design.Valuation.Fitness(technology) };
        design.Pay(CostCategory.Om, asset.Upkeep);
        return asset;
    }

    /// <summary>What a solution buys besides new equipment.</summary>
    public IReadOnlyList<Outlay> OthersIn(Func<Linear, double> value) =>
        [
            .. others
                .Select(each => new Outlay(each.Name, value(each.Price), each.Terms)
                {
                    Start = each.Start,
                    Overhaul = value(each.Overhaul),
                })
                .Where(each => each.Price + each.Overhaul > Tolerance.Zero),
        ];

    /// <summary>Existing equipment that wears out during the study is bought again, whole, or done without.</summary>
    private Asset Renew(Asset asset, string name)
    {
        if (
            asset.Existing is not { RemainingYears: { } left } existing
            || !(left < design.Site.Finance.Years)
            || !(existing.Kw > 0 || existing.Kwh > 0)
        )
        {
            return asset;
        }

        var kwh = existing.Kwh ?? 0;
        var again = asset with { NewKw = existing.Kw ?? asset.Technology.Store?.KwPerKwh * kwh ?? 0, NewKwh = kwh, Bought = 1 };
        if (again.Investment.IsZero && again.Overhaul.IsZero)
        {
            return asset;
        }

        var kept = design.Settings.FixedSizes is { } sizes
            ? (Linear)(sizes.Any(size => size.IsRetired && (size.Node, size.Technology) == (asset.Node, asset.Name)) ? 0 : 1)
            : Choice(new($"{asset.Node}.{asset.Name}.bought_again"), design.Settings.WarmStart.Keeps(asset.Node, asset.Name));
        Pay(
            others,
            new($"renewal of {name}", kept * again.Investment, asset.Technology.Terms with { TaxCredit = 0 })
            {
                Start = left,
                Overhaul = kept * again.Overhaul,
                IsRenewal = true,
            }
        );
        return asset with { Kept = kept };
    }

    /// <summary>Half a renewal is far from either real choice, so its count has the search settle it before the sizes.</summary>
    private Linear Choice(NamedGroup family, double start)
    {
        var problem = design.Problem;
        var choice = problem.Variable(family, new(SharedRole.Capacity, 1) { Start = start }, upper: 1, integer: true);
        var count = new NamedGroup($"{family.Name}.count");
        problem.Require(count, problem.Variable(count, new(SharedRole.IntegerTotal, 1), integer: true) == choice);
        return choice;
    }

    private void Pay(List<Acquisition> list, Acquisition acquisition)
    {
        list.Add(acquisition);
        design.Pay(CostCategory.Capital, design.Valuation.Of(acquisition));
    }
}
