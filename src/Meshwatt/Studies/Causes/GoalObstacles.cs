using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Limits;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Results;

namespace Meshwatt.Studies.Causes;

/// <summary>What stands in the way of a goal that the best design misses, beside the limits on its sizes.</summary>
internal static class GoalObstacles
{
    /// <summary>
    /// Runs a failed outage again, and gives the limits that have a price in it, and whether a larger size or a fuller store would help.
    /// </summary>
    public static (IReadOnlyList<string> Limits, bool SizesMatter) OfOutage(SiteModel model, Solution best, OutageFailure outage)
    {
        var (design, steps) = (model.Design, model.Design.Site.Timeline.StepsCovering(model.Design.Site.Goals.IslandHours!.Value));
        var (period, point, step) = (
            from each in model.Periods.Zip(best.Points)
            from first in each.First.StandsFor
            where first <= outage.Start && outage.Start < first + each.First.Steps
            select (each.First, each.Second, outage.Start - first)
        ).First();
        var window = new OutageWindow(design, outage.Start, steps);
        var block = window.Period.Block;
        var bounds = block
            .Copies.Select(copy => (copy.Local, Math.Max(0, best.Shared[copy.Shared]), Roomy(best.Shared[copy.Shared])))
            .ToList();
        var outageBounds = new OutageBounds(window.Period, (variable, at, lower, upper) =>
            bounds.Add((variable.Terms[0].Column(at), lower, upper))
        );
        outageBounds.Set(
            OutageSpan.Single(0, steps),
            (key, _) => period.PreContingencyStates.TryGetValue(key, out var state) ? Roomy(point[state, step]) : null,
            tankShare: Roomy(1)
        );
        if (BindingLimits.Within(block, bounds) is not var (limits, columns))
        {
            return ([], true);
        }

        var lacking = outageBounds
            .Limits.Where(each => columns.Contains(each.Condition.Limited.Terms[0].Column(each.Step)))
            .Select(each => each.Condition.Key)
            .ToList();
        var slow = lacking
            .Where(key => key.Kind == StateKind.RunningKw)
            .Select(key => $"the start_minutes of {key.Name} at {key.Node}, which storage must bridge");
        return (
            [.. slow, .. limits],
            block.Copies.Any(copy => columns.Contains(copy.Local)) || lacking.Exists(key => key.Kind == StateKind.UsableKwh)
        );
    }

    /// <summary>Where zero net energy is missed, what keeps the site from exporting.</summary>
    public static IEnumerable<string> ToExport(Site site, SiteModel model, Solution best)
    {
        if (!model.Goals.Any(goal => goal.Key == GoalEquations.NetZero && best[goal.Excess] > Tolerance.Zero))
        {
            return [];
        }

        var producers = site.Nodes.Values.Where(node =>
            node.Existing.Keys.Concat(node.Candidates.Keys).Any(name => site.Technologies[name].GivesElectricity)
        );
        var closed = site
            .Grid.Select(grid => grid.Tariff)
            .Concat(producers.Select(node => node.Tariff))
            .OfType<string>()
            .Where(name => !site.Tariffs[name].MayExport);
        return closed
            .Select(name => $"the tariff {name}, which has neither export nor net_metering, so nothing may be exported")
            .Concat(
                site.Grid.Where(grid => grid.ExportLimitKw is not null)
                    .Select(grid => Invariant($"the export_limit_kw of {grid.ExportLimitKw:G6} kW of {grid.Name}"))
            );
    }

    /// <summary>
    /// The best design has no more than it can use, so its sizes tie with the limits that hold it back. With a little room, only those have
    /// a price.
    /// </summary>
    private static double Roomy(double amount) => 1.001 * Math.Max(0, amount);
}
