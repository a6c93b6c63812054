using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Covers;

/// <summary>Some of an area's sources. Any set gives valid rows; those that are chosen cut off the most.</summary>
internal sealed class SourceClass
{
    private readonly Problem problem;
    private readonly ILookup<int, Asset> byDistrict;

    private SourceClass(Problem problem, SupplyArea area, IReadOnlyList<Asset> members)
    {
        var name = string.Join('+', members.Select(asset => asset.Name).Distinct());
        (this.problem, Name, Members) = (problem, $"{area.Name}.{name}", members);
        IsOfStores = members.All(area.Stores.Contains);
        byDistrict = members.ToLookup(asset => area.DistrictOf[asset.Node]);
    }

    public string Name { get; }

    public IReadOnlyList<Asset> Members { get; }

    public bool IsOfStores { get; }

    /// <summary>
    /// Each technology that some load may be without. Where there are routes, all that only one district has is one class, a plant.
    /// Where some load has none of these at hand, all together are another, since its pipes are laid for any of them.
    /// Else, beside stores, all but those are another: daily covers would let each technology take half of a pipe.
    /// </summary>
    public static List<SourceClass> AllIn(Problem problem, SupplyArea area)
    {
        SourceClass Of(IEnumerable<Asset> members) => new(problem, area, [.. members]);
        SourceClass Union(IEnumerable<SourceClass> parts) => Of(parts.SelectMany(part => part.Members));
        int? PlantOf(SourceClass each) => area.Routes.Count > 0 && each.byDistrict.Count == 1 ? each.byDistrict.First().Key : null;

        var technologies = area.Sources.GroupBy(asset => asset.Name).Select(Of).Where(each => !area.Loaded.All(each.IsSurelyIn)).ToList();
        var plants = technologies.Where(each => PlantOf(each) is not null).GroupBy(PlantOf).Select(Union);
        List<SourceClass> classes = [.. technologies.Where(each => PlantOf(each) is null), .. plants];
        var hasRemoteLoad = area.Loaded.Any(district => !technologies.Exists(each => each.byDistrict.Contains(district)));
        var joined =
            hasRemoteLoad ? classes
            : area is { Routes.Count: > 0, Stores.Count: > 0 } ? classes.FindAll(each => !each.IsOfStores)
            : [];
        return joined.Count > 1 ? [.. classes, Union(joined)] : classes;
    }

    /// <summary>Whether a district has one of them, or may have any size of one without a whole-number decision.</summary>
    public bool IsSurelyIn(int district) => Counts([district])[0].Constant(0) >= 1;

    /// <summary>
    /// Sums that are at least 1 wherever one of them stands in the districts. Equipment with both whole units and a fixed cost gives two,
    /// since either may be the smaller in a relaxation.
    /// </summary>
    public Linear[] Counts(IEnumerable<int> districts)
    {
        var assets = districts.SelectMany(district => byDistrict[district]).ToList();
        Linear Count(Func<Asset, Linear?> ofNew) =>
            Linear.Sum(assets.Select(asset => Standing(asset) + (asset.NewKw.IsZero ? 0 : ofNew(asset) ?? 1)));
        var byUnits = Count(asset => NewUnits(asset) ?? asset.HasNew);
        var differ = assets.Exists(asset => NewUnits(asset) is not null && asset.HasNew is not null);
        return differ ? [byUnits, Count(asset => asset.HasNew ?? NewUnits(asset))] : [byUnits];
    }

    private static Linear Standing(Asset asset) => asset.Existing is { Kw: > 0 } or { Kwh: > 0 } ? asset.Kept : 0;

    private Linear? NewUnits(Asset asset) =>
        asset.NewKw.Terms is [var size] && problem.Shared.Columns[Problem.ColumnOf(asset.NewKw)].IsInteger ? Linear.Of(size.Columns) : null;
}
