namespace Meshwatt.Domain;

/// <summary>The rules that join meters, outage goals and the rest of a case. It reports from the top of the case.</summary>
internal static class CommunityChecks
{
    private const double LongestOutageHours = 8784;

    public static void Run(Site site, IFindings findings)
    {
        foreach (var (key, hours) in new[] { ("island_hours", site.Goals.IslandHours), ("n_minus_1_hours", site.Goals.NMinus1Hours) })
        {
            if (hours > LongestOutageHours)
            {
                findings.Error($"goals.{key}", Invariant($"{key} is more than a year; give it in hours, up to {LongestOutageHours}"));
            }
        }

        var isBilledByNode =
            site.Grid.Count > 0 && site.Grid.All(grid => grid.Tariff is null) && site.Nodes.Values.Any(node => node.Tariff is not null);
        var unmetered = site
            .Nodes.Where(node => node.Value.Tariff is null && node.Value.Loads.GetValueOrDefault(Carrier.Electricity, 0).Max > 0)
            .Select(node => node.Key)
            .ToList();
        if (isBilledByNode && unmetered is [var first, .. var others])
        {
            var alike = others.Count > 0 ? Invariant($" (and {others.Count} more like it)") : "";
            findings.Warning(
                $"nodes.{first}",
                $"neither '{first}' nor the grid has a tariff, so its electricity is free; give it one{alike}"
            );
        }
    }
}
