using Meshwatt.Domain;

namespace Meshwatt.Studies.Stages;

/// <summary>A stage's case as its own model and audit see it: without what is bought, and when, which is a matter between stages.</summary>
internal static class OperatingSite
{
    public static Site Of(Site site) =>
        Change(site, (_, _, existing) => existing with { RemainingYears = null }) with
        {
            Goals = site.Goals with { MaxCapital = null, MaxPaybackYears = null },
            Technologies = new OrderedDictionary<string, Technology>(
                site.Technologies.Select(each => KeyValuePair.Create(each.Key, Unpriced(each.Value)))
            ),
        };

    /// <summary>Without the existing equipment that a plan has retired.</summary>
    public static Site Without(Site site, IReadOnlySet<(string Node, string Technology)> retired) =>
        Change(site, (node, name, existing) =>
            retired.Contains((node, name)) ? existing with { Kw = 0 * existing.Kw, Kwh = 0 * existing.Kwh, Units = null } : existing
        );

    private static Technology Unpriced(Technology technology) =>
        technology.WithSizes(size => size with { Cost = 0, Rebate = 0, Minimum = 0 }) with
        {
            CostFixed = 0,
            Overhaul = null,
        };

    private static Site Change(Site site, Func<string, string, Existing, Existing> change) =>
        site with
        {
            Nodes = new OrderedDictionary<string, Node>(
                site.Nodes.Select(node =>
                    KeyValuePair.Create(
                        node.Key,
                        node.Value with
                        {
                            Existing = new OrderedDictionary<string, Existing>(
                                node.Value.Existing.Select(each => KeyValuePair.Create(each.Key, change(node.Key, each.Key, each.Value)))
                            ),
                        }
                    )
                )
            ),
        };
}
