using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Sections.Operations;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Outages;

/// <summary>What a statement about outages takes for granted: how much load is critical, and what fuel there is.</summary>
internal static class OutageBasis
{
    public static IReadOnlyList<string> Of(StudyResult result)
    {
        var run = result is PlanResult plan ? SurvivingRun(plan) : result;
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

    /// <summary>An expansion or a shared design reports the survival of one of its years.</summary>
    private static PlanResult SurvivingRun(PlanResult plan) =>
        plan.Runs.FirstOrDefault(run => plan.Survival is not null && ReferenceEquals(run.Survival, plan.Survival)) ?? plan.Runs[^1];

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
        if (site.Goals.IslandAllYear)
        {
            return null;
        }

        var shares = Shares(site);
        var parts = shares.Where(each => each.Share > 0).Select(each => $"{Percent(each.Share)} of the {each.Carrier} load").ToList();
        var spared = string.Join(" or ", shares.Where(each => each.Share <= 0).Select(each => each.Carrier));
        var rest = spared == "" ? "" : $", and no {spared}";
        return parts.Count == 0 ? "No load is critical." : $"The critical load is {List(parts)}{rest}.";
    }

    /// <summary>By carrier, the critical part of the kWh of all nodes over the horizon.</summary>
    private static List<(string Carrier, double Share)> Shares(Site site)
    {
        var steps = Enumerable.Range(0, site.Timeline.Steps);
        var loads =
            from node in site.Nodes.Values
            from load in node.Loads
            let share = node.CriticalShare(load.Key)
            let all = steps.Sum(step => load.Value[step])
            let critical = steps.Sum(step => load.Value[step] * share[step])
            select (Carrier: load.Key, All: all, Critical: critical);
        var shares =
            from carrier in loads.GroupBy(load => load.Carrier)
            let all = carrier.Sum(load => load.All)
            where all > 0
            select (carrier.Key, carrier.Sum(load => load.Critical) / all);
        return [.. shares];
    }
}
