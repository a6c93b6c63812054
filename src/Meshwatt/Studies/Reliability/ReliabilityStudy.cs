using System.Diagnostics;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Saved;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;

namespace Meshwatt.Studies.Reliability;

/// <summary>What happens to the existing equipment, or to a planned design, when something fails.</summary>
internal static class ReliabilityStudy
{
    /// <param name="site">The case.</param>
    /// <param name="design">A plan's result, in place of the existing equipment.</param>
    /// <param name="longestHours">The longest outage to try, where it is not the usual.</param>
    /// <param name="parallel">The threads, and a way to cancel.</param>
    public static ReliabilityResult Run(Site site, SavedDesign? design, double? longestHours, ParallelOptions parallel)
    {
        var clock = Stopwatch.StartNew();
        var state = design?.StateOn(site.Timeline);
        site = design?.AsExisting(site) ?? site with { Network = site.Network.WithoutPurchases() };
        var longest = longestHours ?? Math.Max(SurvivalStudy.UsualLongestHours, site.Goals.IslandHours ?? 0);
        return new(site, SurvivalStudy.Run(site, [], state, site.Timeline.Days, longest, parallel))
        {
            Reliability = ContingencyStudy.Run(
                new(site, [], Schedule.Horizon(site.Timeline), state?.Values, state?.Places(site.Timeline)),
                parallel
            ),
            StudyWarnings = [.. Caveats(site, design, state)],
            Seconds = clock.Elapsed.TotalSeconds,
        };
    }

    private static IEnumerable<string> Caveats(Site site, SavedDesign? design, PlannedState? state)
    {
        var existing = site
            .Nodes.Values.SelectMany(node => node.Existing)
            .Where(each => each.Value.Kw > 0 || each.Value.Kwh > 0)
            .Select(each => site.Technologies[each.Key])
            .ToList();
        if (site.IsCollapsed)
        {
            yield return "--single-node ignores every cable, transformer and pipe, so the real site may fail sooner.";
        }

        if (
            design is null
            && (site.Nodes.Values.Any(node => node.Candidates.Count > 0) || site.Network.Branches.Any(branch => branch.IsCandidate))
        )
        {
            yield return "Candidates are left out. To test a plan, add --design with its result.json.";
        }

        if (design is null && existing.Exists(technology => technology.Store is not null))
        {
            yield return "Every outage starts with storage at its initial_soc, else full. Storage that is used every day often holds less.";
        }

        if (state is not null && state.Runs.Sum(run => run.Count) < site.Timeline.Steps)
        {
            yield return "The design was planned on some days only. "
                + "On the others storage is taken to hold what it does on the nearest planned day; "
                + "plan with --replay for its charge all year.";
        }

        if (!existing.Exists(technology => technology.FormsGrid))
        {
            yield return "No equipment is grid_forming, so nothing electric can run without the grid.";
        }

        if (!site.Nodes.Values.Any(node => node.Loads.Any(load => load.Value.Max > 0 && node.CriticalShare(load.Key).Max > 0)))
        {
            yield return "No load is critical, so there is nothing to lose. Set critical on the nodes.";
        }
    }
}
