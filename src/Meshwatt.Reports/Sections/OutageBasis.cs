using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>What a statement about outages takes for granted: how much load is critical, and what fuel there is.</summary>
internal static class OutageBasis
{
    public static IReadOnlyList<string> Of(StudyResult result)
    {
        // An expansion or a shared design reports the survival of one of its years.
        var run = result is PlanResult plan
            ? plan.Runs.FirstOrDefault(each => plan.Survival is not null && ReferenceEquals(each.Survival, plan.Survival)) ?? plan.Runs[^1]
            : result;
        return [.. new[] { CriticalLoad(run.Site), Fuel(run) }.OfType<string>()];
    }

    /// <summary>Null where nothing burns fuel, or runs an engine, for the critical load.</summary>
    public static string? Fuel(StudyResult run)
    {
        var site = run.Site;
        var existing = site
            .Nodes.Values.SelectMany(node => node.Existing)
            .Where(each => each.Value.SizedAs(site.Technologies[each.Key]).Kw > 0);
        var installed =
            run.Sizes.Count > 0
                ? run.Sizes.Where(size => size.Kw > 1e-3).Select(size => size.Technology)
                : existing.Select(each => each.Key);
        var isThermal = Shares(site).Any(each => each.Carrier != Carrier.Electricity && each.Share > 0);
        var sources = (
            from name in installed.Distinct()
            let technology = site.Technologies[name]
            let fuel = technology.Burner?.Fuel
            where technology.IsDispatchableGenerator || (isThermal && fuel is not null)
            select fuel is null ? $"no limit on the fuel of {name}" : Stock(fuel, site.Fuels[fuel])
        )
            .Distinct()
            .ToList();
        return sources.Count == 0 ? null : $"An outage is taken to have {List(sources, most: 5)}.";
    }

    private static string Stock(string name, Fuel fuel) =>
        fuel switch
        {
            { OnSiteKwh: { } kwh } => $"only the {EnergySection.AmountOf(name, kwh / fuel.Content, fuel.UnitName)} on site",
            { AvailableInOutage: true } => $"{name} without limit",
            _ => $"no {name}",
        };

    /// <summary>A site that is an island all year has been cut down to its critical load, so the share is no longer known.</summary>
    private static string? CriticalLoad(Site site)
    {
        var shares = Shares(site);
        var parts = shares.Where(each => each.Share > 0).Select(each => $"{Percent(each.Share)} of the {each.Carrier} load").ToList();
        var spared = string.Join(" or ", shares.Where(each => each.Share <= 0).Select(each => each.Carrier));
        return site.Goals.IslandAllYear ? null
            : parts.Count == 0 ? "No load is critical."
            : $"The critical load is {List(parts)}{(spared == "" ? "" : $", and no {spared}")}.";
    }

    /// <summary>By carrier, the critical part of the kWh of all nodes over the horizon.</summary>
    private static List<(string Carrier, double Share)> Shares(Site site) =>
        [
            .. from node in site.Nodes.Values
            from load in node.Loads
            let steps = Enumerable.Range(0, site.Timeline.Steps)
            let share = node.CriticalShare(load.Key)
            group (
                All: steps.Sum(step => load.Value[step]),
                Critical: steps.Sum(step => load.Value[step] * share[step])
            ) by load.Key into carrier
            where carrier.Sum(each => each.All) > 0
            select (carrier.Key, carrier.Sum(each => each.Critical) / carrier.Sum(each => each.All)),
        ];
}
