using System.Collections.ObjectModel;
using Meshwatt.Domain;

namespace Meshwatt.Studies.Solving;

/// <summary>
/// The site as a one-node tool sees it: no network, and each candidate offered once, at the grid's node, with its limits and the free roofs
/// added up.
/// </summary>
internal static class OneNode
{
    public static Site Collapse(Site site)
    {
        var hub = site.Grid.Count > 0 ? site.Grid[0].Node : site.Nodes.Keys.First();
        var candidates = new OrderedDictionary<string, Candidate>(
            site.Nodes.Values.SelectMany(node => node.Candidates)
                .GroupBy(each => each.Key, each => each.Value)
                .Select(group => KeyValuePair.Create(group.Key, Merge(site.Technologies[group.Key], [.. group])))
        );
        var roofs = site
            .Nodes.Values.Where(node => node.Candidates.Keys.Any(name => site.Technologies[name].TakesRoof))
            .Select(node => node.RoofM2 - Covered(site, node))
            .ToList();
        var nodes = site.Nodes.Select(node =>
            KeyValuePair.Create(
                node.Key,
                node.Key == hub
                    ? node.Value with
                    {
                        Candidates = candidates,
                        RoofM2 = roofs.Count > 0 ? Sum(roofs) + Covered(site, node.Value) : node.Value.RoofM2,
                    }
                    : node.Value with
                    {
                        Candidates = ReadOnlyDictionary<string, Candidate>.Empty,
                    }
            )
        );
        return site with
        {
            IsCollapsed = true,
            Network = site.Network.WithoutPurchases(),
            Nodes = new OrderedDictionary<string, Node>(nodes),
        };
    }

    private static Candidate Merge(Technology technology, List<Candidate> offers)
    {
        var storage = technology.Store;
        double? Kwh(Candidate offer) => Least(offer.MaxKwh, offer.MaxUnits * storage?.Size.Unit, Kw(offer) / storage?.KwPerKwh);
        double? Kw(Candidate offer) => Least(offer.MaxKw, offer.MaxUnits * technology.UnitKw);
        return offers.Count == 1
            ? offers[0]
            : new()
            {
                MaxKw = Sum(offers.Select(Kw)),
                MaxKwh = storage is null ? null : Sum(offers.Select(Kwh)),
                IsWithdrawn = offers.TrueForAll(offer => offer.IsWithdrawn),
            };
    }

    private static double Covered(Site site, Node node) =>
        node.Existing.Sum(each => each.Value.Kw / site.Technologies[each.Key].RoofDensity ?? 0);

    private static double? Least(params double?[] limits) => limits.Min();

    /// <summary>No limit anywhere is no limit on the sum.</summary>
    private static double? Sum(IEnumerable<double?> limits) => limits.Aggregate((double?)0, (sum, limit) => sum + limit);
}
