using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Modeling.Contingencies.Cuts;
using Meshwatt.Modeling.Limits;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Reliability;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;
using NodaTime;

namespace Meshwatt.Studies.Plans;

/// <summary>A design that was made on sampled days, run through every step of the horizon in order.</summary>
/// <param name="Readout">How it runs; null where no way was found to run it, even with load dropped.</param>
/// <param name="Failures">
/// Load that it drops and should not: what has no price, or what has one if that costs notably more than the sample showed.
/// </param>
/// <param name="Excesses">By goal, how far the year's sum is above its limit.</param>
/// <param name="Outages">Outages that it does not survive.</param>
internal sealed record YearRun(
    Readout? Readout,
    IReadOnlyList<Shortfall> Failures,
    IReadOnlyDictionary<string, double> Excesses,
    IReadOnlyList<OutageFailure> Outages
)
{
    /// <summary>The run checks the design and prices it, so the last fraction of a per cent is not worth minutes.</summary>
    private const double NarrowestGap = 0.001;

    /// <summary>
    /// A shortfall weighs this many times the plan's mean cost per kWh, so that it shows only where nothing else can serve the load.
    /// </summary>
    private const double PenaltyMultiple = 1000;
    private const int MostDaysAdded = 6;

    /// <summary>Whether it misses a limit on a reliability index.</summary>
    public bool MissesIndex { get; private init; }

    /// <summary>Whether it does all that the case demands. It may still drop load that has a price.</summary>
    public bool IsPlan =>
        Readout is not null && Failures.All(failure => failure.IsPriced) && Excesses.Count + Outages.Count == 0 && !MissesIndex;

    /// <summary>Null where the search was stopped.</summary>
    /// <param name="design">A year of a plan on sampled days.</param>
    /// <param name="omitted">What the run leaves out.</param>
    /// <param name="solver">The study's options and clock.</param>
    public static YearRun? Of(SolvedYear design, Omissions omitted, Solver solver)
    {
        var (site, plan) = (DesignRun.Built(design), design.Readout);
        var (year, gap) = (Schedule.Year(site.Timeline), Math.Max(solver.Options.Gap / 2, NarrowestGap));
        var settings = new ModelSettings { FixedSizes = plan.Sizes, Omitted = omitted };
        var solved = solver.Solve("whole year", site, year, 0.8, settings, gap);
        if (solved.Outcome is { Best: null, Termination: Termination.Infeasible or Termination.Exhausted })
        {
            var loadKwh = site.Nodes.Values.SelectMany(node => node.Loads.Values).Sum(load => year.Values(load).Average()) * 8760;
            var penalty = PenaltyMultiple * Math.Max(plan.Cost[CostCategory.Capital] + Math.Abs(plan.Cost.Total), 1) / Math.Max(loadKwh, 1);
            solved = solver.Solve(
                "days that fail",
                site,
                year,
                0.8,
                settings with
                {
                    Penalties = new(UnservedKwh: penalty, MissedGoal: penalty / 30),
                },
                gap
            );
        }

        if (solved.Readout is not { } run)
        {
            return solved.Outcome.Termination == Termination.Stopped ? null : new(null, [], new Dictionary<string, double>(), []);
        }

        var isUnderpriced = run.Cost[CostCategory.LostLoad] - plan.Cost[CostCategory.LostLoad] > gap * Math.Abs(plan.Cost.Total);
        var (model, best) = (solved.Model, solved.Outcome.Best!);
        var isPenalised = model.Design.Settings.Penalties.MissedGoal is not null;
        return new(
            isPenalised && omitted == Omissions.None ? Interruptions.Reprice(site, run, solver.Options.Threads) : run,
            [
                .. Shortfall.In(site, run.Dispatch).Where(shortfall => !shortfall.IsPriced || isUnderpriced),
                .. Reserve.Shortfalls(run.Dispatch),
            ],
            model
                .Goals.Where(goal => best[goal.Excess] > 0.01 + (1e-6 * goal.Limit))
                .ToDictionary(goal => goal.Key, goal => best[goal.Excess]),
            !isPenalised
                ? []
                : [.. model.Contingencies?.FailedGridOutages(best) ?? [], .. ContingencyStudy.Failing(solved, solver.Options.Threads)]
        )
        {
            MissesIndex = isPenalised && (model.Contingencies?.Missed(best).Any() ?? false),
        };
    }

    /// <summary>What it fails to do that the case demands, each as a clause.</summary>
    public IEnumerable<string> Misses(Site site)
    {
        if (Readout is null)
        {
            yield return "no way was found to run it through the whole year, even with load dropped";
        }

        if (Failures.Where(failure => !failure.IsPriced).MaxBy(failure => failure.Kw) is var (node, carrier, step, kw, _))
        {
            yield return Invariant(
                $"over the whole year {node} is up to {kw:#,0.###} kW short of {carrier}, at {site.Timeline.Label(step)}"
            );
        }

        foreach (var (key, excess) in Excesses)
        {
            yield return Invariant($"over the whole year it misses {key} by {excess:N0} {GoalEquations.Unit(key)}");
        }
    }

    /// <summary>
    /// The worst failing days that are not yet sampled, for each node and carrier in turn. Where they all are,
    /// storage must have been run down on the way there, so the days before them.
    /// </summary>
    public IReadOnlyList<LocalDate> DaysToAdd(Timeline timeline, IReadOnlySet<LocalDate> sampled)
    {
        var ranked = Failures
            .GroupBy(failure => (failure.Node, failure.Carrier))
            .SelectMany(place =>
            {
                var days = place.GroupBy(failure => timeline[failure.Step].Date).ToList();
                return days.OrderByDescending(day => day.Max(failure => failure.Kw))
                    .Index()
                    .Concat(days.OrderByDescending(day => day.Sum(failure => failure.Kw)).Index());
            });
        var worst = ranked
            .OrderBy(each => each.Index)
            .Select(each => each.Item.Key)
            .Union(Outages.OrderByDescending(outage => outage.Kwh).Select(outage => timeline[outage.Start].Date))
            .ToList();
        var fresh = worst.Where(date => !sampled.Contains(date)).ToList();
        var earlier = worst
            .Where(date => Failures.Any(failure => !failure.IsPriced))
            .SelectMany(date => new[] { date.PlusDays(-1), date.PlusDays(-2) });
        return
        [
            .. (fresh.Count > 0 ? fresh : earlier.Where(date => date >= timeline[0].Date && !sampled.Contains(date)).Distinct()).Take(
                MostDaysAdded
            ),
        ];
    }
}
