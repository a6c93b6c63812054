using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Cuts;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// Clears a failure for many starts with one step that is worse than any of theirs: every load at its highest, every yield at its lowest,
/// and an even part of the least that is stored. In a loop one load can relieve the line to another, so with loops it is only a good guess.
/// </summary>
internal sealed class ContingencyScreen
{
    private readonly int[] steps;
    private readonly int length;
    private readonly Dictionary<Series, double> lowest = [];
    private readonly Dictionary<(Series, Series), double> highest = [];

    /// <param name="timeline">The horizon.</param>
    /// <param name="days">The starts.</param>
    /// <param name="hours">How long a failure lasts.</param>
    public ContingencyScreen(Timeline timeline, IEnumerable<DayOfStarts> days, double hours)
    {
        length = Math.Max(1, IslandGoal.StepsOf(timeline, hours));
        steps =
        [
            .. days.SelectMany(day => day.Firsts.SelectMany(first => Enumerable.Range(first, day.Count + length - 1)))
                .Select(step => step % timeline.Steps)
                .Distinct(),
        ];
    }

    /// <summary>Whether less load is never harder to serve, so that what <see cref="Clears"/> says is proof.</summary>
    public static bool IsProof(PostContingencyState aftermath)
    {
        var design = aftermath.Left(isWhole: false).Design;
        var (site, circuit) = (design.Site, design.Circuit);
        var routes = circuit
            .Branches.Select(branch => (Math.Min(branch.From, branch.To), Math.Max(branch.From, branch.To)))
            .Distinct()
            .Count();
        var isRadial =
            routes == circuit.Buses.Count - circuit.Islands.Distinct().Count()
            && site.Grid.DistinctBy(grid => design.IslandOf(grid.Node)).Count() == site.Grid.Count;
        return site.Network.Injections.Count + site.Network.Shunts.Count == 0
            && (
                !site.Network.HasVoltages
                || (
                    isRadial
                    && site.Grid.All(grid => grid.Available.IsConstant)
                    && circuit.Branches.All(branch => branch is { Tap: 1, Control: null })
                )
            );
    }

    /// <summary>Whether no start drops load that anything could serve, or adds to the running cost.</summary>
    /// <param name="aftermath">The failure.</param>
    /// <param name="isWhole">Whether more than the critical load counts.</param>
    /// <param name="value">The design.</param>
    /// <param name="least">The least that any start is handed; null where the plan has no say.</param>
    public bool Clears(PostContingencyState aftermath, bool isWhole, Func<Linear, double> value, Func<StateKey, double?> least)
    {
        var left = aftermath.Left(isWhole);
        if (left.IsEmpty)
        {
            return true;
        }

        var design = left.Design;
        var window = new OutageWindow(
            design,
            steps[0],
            1,
            new()
            {
                KeepsGrid = true,
                Value = (series, _) => Remember(lowest, series, () => steps.Min(step => series[step])),
                Loads = period => new CriticalLoads(period, left.Merged, (load, share) =>
                    share.IsConstant ? share.Min * Highest(load, null) : Highest(load, share)
                ),
            }
        );
        if (isWhole && ImpactWeights.Cost.CountsRunning(aftermath.Intact))
        {
            window.Period.Block.Minimise(Linear.Sum(RunningCosts.StandIns(window.Period, aftermath.Intact).Select(each => each.Kw)));
        }

        window.Hold(column => Math.Max(0, value(Linear.Of([~column]))));
        var leak = design.Assets.Select(asset => asset.Technology.Store?.SelfDischarge ?? 0).DefaultIfEmpty().Max();
        var (part, unplanned) = (
            Math.Pow(1 - leak, length * design.Site.Timeline.StepHours) / length,
            window.Period.InitialConditions.ToDictionary(each => each.Key, each => each.Unplanned.Constant(0))
        );
        double? InitialState(StateKey key, int _) =>
            (least(key) ?? unplanned[key]) is var amount && key.Kind == StateKind.RunningKw
                ? amount - aftermath.Lost(key, amount)
                : part * amount;

        return window.WholeShortfall(0, 0, 1, InitialState, ContingencyEvaluator.Noise / length, CommitmentEffort.Promise)
            <= ContingencyEvaluator.Noise / length;
    }

    private static double Remember<TKey>(Dictionary<TKey, double> known, TKey key, Func<double> find)
        where TKey : notnull
    {
        lock (known)
        {
            return known.TryGetValue(key, out var value) ? value : known[key] = find();
        }
    }

    private double Highest(Series load, Series? share) =>
        Remember(highest, (load, share ?? load), () => steps.Max(step => load[step] * (share?[step] ?? 1)));
}
