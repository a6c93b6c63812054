using Meshwatt.Cases;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies;

/// <summary>The site without the plan: no goals, and only the purchases that it cannot do without.</summary>
/// <param name="Report">For the result.</param>
/// <param name="Site">The case as the baseline has it.</param>
/// <param name="Readout">Its solution, if it has one.</param>
/// <param name="AsPlan">The same, where that is also a valid plan of the case.</param>
internal sealed record BaselineStudy(BaselineReport Report, Site Site, Readout? Readout, Readout? AsPlan)
{
    /// <summary>Any error in the baseline's cost is an error in the saving, so it is solved at least this closely.</summary>
    private const double WidestGap = 0.002;
    private const double TimeShare = 0.2;

    public static bool IsThePlan(Site site) => site.Goals == new Goals() && site.Baseline.Tariff is null && site.Nodes.Values.All(node => node.Candidates.Count == 0);

    public static BaselineStudy Run(Site site, Schedule schedule, Solver solver)
    {
        var offered = site.Nodes.Values.SelectMany(node => node.Candidates.Keys).Distinct().ToList();
        var conventional = offered.Where(name => site.Technologies[name].IsConventional(site)).ToList();
        List<List<string>> attempts = site.Baseline.Candidates is { } named ? [[.. offered.Intersect(named)]] : conventional.Count > 0 ? [[], conventional] : [[]];
        foreach (var allowed in attempts)
        {
            var solved = solver.Solve("baseline", Restricted(site, allowed), schedule, TimeShare, gap: Math.Min(solver.Options.Gap, WidestGap));
            if (solved.Readout is { } readout)
            {
                var isPlan = site.Goals == new Goals() && site.Baseline.Tariff is null;
                var open = solved.Outcome.Ending == Ending.GapReached ? "" : ", whose cost is not proved to be its least";
                return new(new(Describe(site, allowed) + open, readout.Cost, readout.Co2Kg, readout.Sizes), solved.Model.Design.Site, readout, isPlan ? readout : null);
            }

            if (solved.Outcome.Ending is Ending.Stopped or Ending.Unbounded)
            {
                return None(site, solved.Outcome.Ending == Ending.Stopped ? "the baseline was not solved in its share of the time" : $"{Describe(site, allowed)} has no least cost");
            }
        }

        return None(site, $"{Describe(site, attempts[^1])} cannot meet its loads within its limits");
    }

    public static BaselineStudy Of(Site site, Readout plan) => new(new(Describe(site, []), plan.Cost, plan.Co2Kg, plan.Sizes), site, plan, plan);

    private static BaselineStudy None(Site site, string reason) => new(new(reason, null, null, []), site, null, null);

    private static string Describe(Site site, List<string> allowed) =>
        (allowed.Count == 0 ? "the site as it is" : $"the site buying only {Prose.List(allowed)}") + (site.Baseline.Tariff is { } tariff ? $" on tariff {tariff}" : "");

    /// <summary>Other candidates stay, at a limit of 0, so that the baseline lists the same equipment as the plan.</summary>
    private static Site Restricted(Site site, List<string> allowed) => site with
    {
        Goals = new(),
        Grid = [.. site.Grid.Select(connection => connection.Tariff is null ? connection : connection with { Tariff = site.Baseline.Tariff ?? connection.Tariff })],
        Nodes = new OrderedDictionary<string, Node>(site.Nodes.Select(node => KeyValuePair.Create(node.Key, node.Value with
        {
            Candidates = new OrderedDictionary<string, Candidate>(node.Value.Candidates.Select(
                each => allowed.Contains(each.Key) ? each : KeyValuePair.Create(each.Key, new Candidate { MaxKw = 0, MaxKwh = 0 }))),
        }))),
    };
}
