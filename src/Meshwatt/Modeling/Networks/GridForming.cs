using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>Without a grid, equipment that follows the voltage gives power only beside a running source that forms it.</summary>
internal sealed class GridForming(Period period)
{
    /// <summary>A source of no size forms no island. This many kW may follow each that a plan buys, so it must buy some.</summary>
    public const double FollowersPerKw = 1000;

    /// <summary>A source that is sure to run leads any followers, unless it is so small that only a search can have left it.</summary>
    private const double LeastKw = 10 * Tolerance.Zero;

    private readonly List<(Asset Asset, Linear Kw)> sources = [];
    private readonly List<Former> formers = [];

    private Separation Separation => period.Design.Branches.Separation;

    /// <summary>Notes the electricity that equipment puts out.</summary>
    public void Gives(Asset asset, Linear kw) => sources.Add((asset, kw));

    /// <summary>Notes the kW of equipment that is able to run in each step, which counts if it is of a kind that forms a grid.</summary>
    public void Offers(Asset asset, Linear kw)
    {
        if (asset.Technology.FormsGrid)
        {
            Linear isAvailable = Array.ConvertAll(period.Values(asset.Technology.Available), share => share > 0 ? 1.0 : 0);
            var kwh = asset.Technology.Store is { KwPerKwh: null } ? isAvailable * asset.Kwh : null;
            formers.Add(new(Separation.PartOf(asset.Node), isAvailable * kw, kwh));
        }
    }

    /// <summary>All that the equipment in a part of the network puts out.</summary>
    public Linear GivenIn(int part) =>
        Linear.Sum(sources.Where(each => Separation.PartOf(each.Asset.Node) == part).Select(each => each.Kw));

    /// <summary>Comes after all equipment.</summary>
    public void Require()
    {
        var followers = sources.Where(source => !source.Asset.Technology.FormsGrid && !source.Kw.IsZero);
        foreach (var island in followers.GroupBy(follower => period.Design.IslandOf(follower.Asset.Node)))
        {
            var byPart = island.ToLookup(follower => Separation.PartOf(follower.Asset.Node));
            Lead("following", byPart, former => former.Kw);

            // An inverter with nothing behind it forms no grid, so a store counts for no more kW than it has kWh.
            if (formers.Exists(former => former.Kwh is not null && period.Design.Circuit.Islands[former.Part] == island.Key))
            {
                Lead("following_stores", byPart, former => former.Kwh ?? former.Kw);
            }
        }
    }

    /// <summary>Each part's followers need a share of the formers, its own or lent over the links that are built.</summary>
    private void Lead(string what, ILookup<int, (Asset Asset, Linear Kw)> followers, Func<Former, Linear> size)
    {
        var (buses, parts) = (period.Design.Circuit.Buses, Separation.Around(followers.First().Key));
        var own = formers.ToLookup(former => former.Part, size);
        var led = parts.ToDictionary(part => part, part => FollowersPerKw * Linear.Sum(own[part]));
        var needs = parts.ToDictionary(part => part, part => StepsInNeed(part, led[part]));
        if (!followers.Any(part => needs[part.Key].Contains(true)))
        {
            return;
        }

        foreach (var (name, from, to, decision) in Separation.LinksAround(parts[0]))
        {
            var link = new Component(period, Element.Branch, buses[from], name);
            var lent = link.Signed(what, double.PositiveInfinity);
            bool Matters(int step) => needs[from][step] || needs[to][step];
            period.Block.Require(link.Family($"{what}_forward"), lent <= FollowersPerKw * decision.Carries, Matters);
            period.Block.Require(link.Family($"{what}_backward"), lent >= -FollowersPerKw * decision.Carries, Matters);
            (led[from], led[to]) = (led[from] - lent, led[to] + lent);
        }

        foreach (var part in parts)
        {
            var names = Prose.List([.. followers[part].Select(follower => $"{follower.Asset.Name} at {follower.Asset.Node}")]);
            var limit = followers.Contains(part) ? $"the lack of a grid_forming source for {names} to follow" : null;
            var kw = Linear.Sum(followers[part].Select(follower => follower.Kw));
            period.Block.Require(new($"{buses[part]}.{what}", limit), kw <= led[part], step => needs[part][step]);
        }
    }

    private bool[] StepsInNeed(int part, Linear led)
    {
        var mayBeCutOff = period.Grid.MayBeCutOff(period.Design.Circuit.Buses[part]);
        return [.. mayBeCutOff.Select((may, step) => may > 0 && led.Constant(step) < FollowersPerKw * LeastKw)];
    }

    /// <summary>A source's kW in each step, and its kWh where those are sized apart.</summary>
    private sealed record Former(int Part, Linear Kw, Linear? Kwh);
}
