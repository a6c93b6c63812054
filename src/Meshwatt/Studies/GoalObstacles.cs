using Meshwatt.Cases;
using Meshwatt.Modeling.Outages;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies;

/// <summary>What stands in the way of a goal that the best design misses, beside the limits on its sizes.</summary>
internal static class GoalObstacles
{
    /// <summary>Runs a failed outage again, and gives the limits that have a price in it, and whether a larger size or a fuller store would help.</summary>
    public static (IReadOnlyList<string> Limits, bool SizesMatter) OfOutage(SiteModel model, Solution best, OutageFailure outage)
    {
        var (design, steps) = (model.Design, IslandGoal.StepsOf(model.Design.Site.Timeline, model.Design.Site.Goals.IslandHours!.Value));
        var (period, point, step) = (from each in model.Periods.Zip(best.Points)
                                     from first in each.First.StandsFor
                                     where first <= outage.Start && outage.Start < first + each.First.Steps
                                     select (each.First, each.Second, outage.Start - first)).First();
        using var window = new OutageWindow(design, outage.Start, steps);
        using var probe = new Probe(window.Period.Block);
        probe.Hold(column => Math.Max(0, best.Shared[column]));
        var inherited = Start(window, probe, key => period.Handovers.TryGetValue(key, out var value) ? point[value, step] : null);
        if (!double.IsFinite(probe.Solve(1e-3)))
        {
            return ([], true);
        }

        var lacking = inherited.Where(each => probe.SlopeOfLimit(each.Inheritance.Limited, each.Step) < -1e-7).Select(each => each.Inheritance.Key).ToList();
        var slow = lacking.Where(key => key.Kind == HandoverKind.RunningKw).Select(key => $"the start_minutes of {key.Name} at {key.Node}, which storage must bridge");
        return ([.. slow, .. probe.Limits], !probe.Change().IsConstant || lacking.Exists(key => key.Kind == HandoverKind.UsableKwh));
    }

    /// <summary>Where zero net energy is missed, what keeps the site from exporting.</summary>
    public static IEnumerable<string> ToExport(Site site, SiteModel model, Solution best)
    {
        if (!model.Goals.Any(goal => goal.Key == GoalEquations.NetZero && best[goal.Excess] > Tolerance.Zero))
        {
            return [];
        }

        var producers = site.Nodes.Values.Where(node => node.Existing.Keys.Concat(node.Candidates.Keys).Any(name => site.Technologies[name] is IElectricSource));
        var closed = site.Grid.Select(grid => grid.Tariff).Concat(producers.Select(node => node.Tariff)).OfType<string>().Where(name => !site.Tariffs[name].MayExport);
        return closed.Select(name => $"the tariff {name}, which has neither export nor net_metering, so nothing may be exported")
            .Concat(site.Grid.Where(grid => grid.ExportLimitKw is not null).Select(grid => Invariant($"the export_limit_kw of {grid.ExportLimitKw:G6} kW of {grid.Name}")));
    }

    /// <summary>Makes the whole window one outage, and gives the steps in which what the plan hands over is a limit.</summary>
    private static List<(Inheritance Inheritance, int Step)> Start(OutageWindow window, Probe probe, Func<Handover, double?> planned)
    {
        List<(Inheritance, int)> limited = [];
        for (var step = 0; step < window.Period.Steps; step++)
        {
            foreach (var load in window.Loads.All)
            {
                probe.Bound(load.Asked, step, load.Kw[step], load.Kw[step]);
            }

            foreach (var inheritance in window.Period.Inherited)
            {
                if (inheritance.Given is { } given && step > 0)
                {
                    probe.Bound(given, step, 0, 0);
                }
                else if (inheritance.Given is not null || window.Period.MinutesBefore(step) < inheritance.Minutes - 1e-9)
                {
                    probe.Bound(inheritance.Limited, step, 0, Math.Max(0, planned(inheritance.Key) ?? inheritance.Unplanned.Constant(0)));
                    limited.Add((inheritance, step));
                }
            }
        }

        return limited;
    }
}
