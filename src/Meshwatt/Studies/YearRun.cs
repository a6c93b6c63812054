using Meshwatt.Cases;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Outages;
using Meshwatt.Optimization;
using Meshwatt.Results;
using NodaTime;

namespace Meshwatt.Studies;

/// <summary>A design that was made on sampled days, run through every step of the horizon in order.</summary>
/// <param name="Readout">How it runs.</param>
/// <param name="Failures">Load that it drops and should not: what has no price, or what has one if that costs notably more than the sample showed.</param>
/// <param name="Excesses">By goal, how far the year's sum is above its limit.</param>
/// <param name="Outages">Outages that it does not survive.</param>
internal sealed record YearRun(Readout Readout, IReadOnlyList<Shortfall> Failures, IReadOnlyDictionary<string, double> Excesses, IReadOnlyList<OutageFailure> Outages)
{
    /// <summary>The run checks the design and prices it, so the last fraction of a per cent is not worth minutes.</summary>
    private const double NarrowestGap = 0.001;

    /// <summary>A shortfall weighs this many times the plan's mean cost per kWh, so that it shows only where nothing else can serve the load.</summary>
    private const double PenaltyMultiple = 1000;
    private const int MostDaysAdded = 6;

    public bool Passed => Failures.Count + Excesses.Count + Outages.Count == 0;

    /// <summary>Null where the time ran out, or the design cannot be run even with load dropped.</summary>
    public static YearRun? Of(Site site, Readout plan, Solver solver)
    {
        site = plan.AsBuilt(site);
        var (year, gap) = (Schedule.Year(site.Timeline), Math.Max(solver.Options.Gap / 2, NarrowestGap));
        var settings = new ModelSettings { FixedSizes = plan.Sizes, CountsInterruptions = false };
        var solved = solver.Solve("whole year", site, year, 0.8, settings, gap);
        if (solved.Outcome is { Best: null, Ending: Ending.Infeasible or Ending.Exhausted })
        {
            var loadKwh = site.Nodes.Values.SelectMany(node => node.Loads.Values).Sum(load => year.Values(load).Average()) * 8760;
            var penalty = PenaltyMultiple * Math.Max(plan.Cost[CostCategory.Capital] + Math.Abs(plan.Cost.Total), 1) / Math.Max(loadKwh, 1);
            solved = solver.Solve("days that fail", site, year, 0.8, settings with { ShortfallPenalty = penalty, GoalPenalty = penalty / 30 }, gap);
        }

        if (solved.Readout is not { } run)
        {
            return null;
        }

        var isUnderpriced = run.Cost[CostCategory.LostLoad] - plan.Cost[CostCategory.LostLoad] > gap * Math.Abs(plan.Cost.Total);
        var (model, best) = (solved.Model, solved.Outcome.Best!);
        return new(
            run,
            [.. Shortfall.In(site, run.Dispatch).Where(shortfall => !shortfall.IsPriced || isUnderpriced), .. Reserve.Shortfalls(run.Dispatch)],
            model.Goals.Where(goal => best[goal.Excess] > 0.01 + (1e-6 * goal.Limit)).ToDictionary(goal => goal.Key, goal => best[goal.Excess]),
            model.Design.Settings.GoalPenalty is null ? [] : [.. model.Island?.Failures(best) ?? [], .. Studies.Failures.ContingencyStudy.Failing(solved, solver.Options.Threads)]);
    }

    /// <summary>
    /// The worst failing days that are not yet sampled, for each node and carrier in turn. Where they all are,
    /// storage must have been run down on the way there, so the days before them.
    /// </summary>
    public IReadOnlyList<LocalDate> DaysToAdd(Timeline timeline, IReadOnlySet<LocalDate> sampled)
    {
        var ranked = Failures.GroupBy(failure => (failure.Node, failure.Carrier)).SelectMany(place =>
        {
            var days = place.GroupBy(failure => timeline[failure.Step].Date).ToList();
            return days.OrderByDescending(day => day.Max(failure => failure.Kw)).Index().Concat(days.OrderByDescending(day => day.Sum(failure => failure.Kw)).Index());
        });
        var worst = ranked.OrderBy(each => each.Index).Select(each => each.Item.Key)
            .Union(Outages.OrderByDescending(outage => outage.Kwh).Select(outage => timeline[outage.Start].Date)).ToList();
        var fresh = worst.Where(date => !sampled.Contains(date)).ToList();
        var earlier = worst.Where(date => Failures.Any(failure => !failure.IsPriced)).SelectMany(date => new[] { date.PlusDays(-1), date.PlusDays(-2) });
        return [.. (fresh.Count > 0 ? fresh : earlier.Where(date => date >= timeline[0].Date && !sampled.Contains(date)).Distinct()).Take(MostDaysAdded)];
    }
}
