using Meshwatt.Cases;
using Meshwatt.Networks;

namespace Meshwatt.Studies;

/// <summary>What a plan cannot see or does not keep, in words for its reader.</summary>
internal static class Caveats
{
    /// <param name="site">The case.</param>
    /// <param name="target">The case that the sampled days were planned for, whose goals may be stricter.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="year">Its run through the whole year.</param>
    /// <param name="expectsYear">Whether there should be one.</param>
    public static IEnumerable<string> Of(Site site, Site target, Readout plan, YearRun? year, bool expectsYear)
    {
        var isSampled = plan.Dispatch.Schedule.IsSampled;
        if (site.IsCollapsed)
        {
            yield return "--single-node ignores every cable, transformer and pipe, and offers each candidate once for the whole site. The real network may not carry this plan.";
        }

        if (isSampled && plan.Sizes.Any(size => size.Kwh is not null))
        {
            yield return "On sampled days storage ends each day where it began, so this plan cannot see the worth of carrying energy from one day to another. time.days: all can.";
        }

        if (!isSampled && site.Time.Days is DayChoice.Typical && site.Timeline.Days.Count > 1)
        {
            yield return "No design made on typical days held for the whole horizon, so every day was planned.";
        }

        if (expectsYear && year is null)
        {
            yield return "The design was not run through the whole year, so days outside the sample may fail. Raise --time-limit, or plan with time.days: all.";
        }

        if (year?.Failures.Where(failure => !failure.IsPriced).MaxBy(failure => failure.Kw) is { } worst)
        {
            yield return Invariant($"Run through the whole year, the design fails: {worst.Node} is up to {worst.Kw:#,0.###} kW short of {worst.Carrier}, at {site.Timeline.Label(worst.Step)}. ")
                + "year.cost leaves that load out. " + (site.Time.Days is DayChoice.Typical ? "Raise --time-limit." : "Add that day to the days file, or use time.days: typical.");
        }

        if (year?.Co2Excess > 0)
        {
            yield return Invariant($"Run through the whole year, the design is {year.Co2Excess:N0} kg above max_co2_kg.");
        }

        if (target.Goals.MaxCo2Kg < site.Goals.MaxCo2Kg)
        {
            yield return Invariant($"For the whole year to keep max_co2_kg, the sampled days were held to {target.Goals.MaxCo2Kg:N0} kg. The bound is for that cap.");
        }

        foreach (var node in UnformedIslands(site, plan))
        {
            yield return $"The plan runs equipment at {node} without the grid, but buys no grid_forming source to hold the voltage there. Give one as existing, or a min_kw and a duty.";
        }
    }

    private static IEnumerable<string> UnformedIslands(Site site, Readout plan)
    {
        var circuit = new Circuit(site);
        int Island(string node) => circuit.Islands[circuit.BusOf(node)];
        var formed = plan.Sizes.Where(size => size.Kw > 0 && site.Technologies[size.Technology].FormsGrid).Select(size => Island(size.Node)).ToHashSet();
        var steps = plan.Dispatch.Schedule.Steps;
        bool IsIslanded(string node, int step) => !site.Grid.Any(grid => Island(grid.Node) == Island(node) && grid.Available[steps[step]] > 0);
        return plan.Dispatch.Traces.Where(trace => trace.Key is { Element: Results.Element.Device, Carrier: Carrier.Electricity } && !formed.Contains(Island(trace.Key.Node))
            && trace.Value.Index().Any(each => each.Item > 1e-4 && IsIslanded(trace.Key.Node, each.Index))).Select(trace => trace.Key.Node).Distinct();
    }
}
