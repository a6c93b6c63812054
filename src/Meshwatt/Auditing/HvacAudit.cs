using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks zones that were run by themselves, without the equipment.</summary>
internal static class HvacAudit
{
    public static PlanCheck Run(Site site, HvacComparison comparison)
    {
        var (setback, optimal) = (Run(site, comparison.Setback), Run(site, comparison.Optimal));
        return new(setback.Checks + optimal.Checks, [.. setback.Findings.Select(finding => $"on setback, {finding}"), .. optimal.Findings]);
    }

    private static PlanCheck Run(Site site, HvacRun run)
    {
        var books = new Books(site, run.Dispatch);
        foreach (var (node, name) in site.Nodes.SelectMany(node => node.Value.Zones.Keys.Select(name => (node.Key, name))))
        {
            new ZoneAudit(books, node, name).Run();
        }

        books.Checks.SameTotal("the cost of lost work", run.ComfortCost, books.Cost(CostCategory.Comfort));
        return books.Checks.ToReport();
    }
}
