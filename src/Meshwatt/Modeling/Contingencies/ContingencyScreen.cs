using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// Clears a contingency for many starts with one step that is worse than any of theirs: every load at its highest, every yield at its
/// lowest, and an even part of the least that is stored. In a loop one load can relieve the line to another, so there it is only a guess.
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
        length = Math.Max(1, timeline.StepsCovering(hours));
        steps =
        [
            .. days.SelectMany(day => day.Firsts.SelectMany(first => Enumerable.Range(first, day.Count + length - 1)))
                .Select(step => step % timeline.Steps)
                .Distinct(),
        ];
    }

    /// <summary>Whether less load is never harder to serve, so that what <see cref="Clears"/> says is proof.</summary>
    public static bool IsConclusive(PostContingencyState state)
    {
        var design = state.SystemFor(LoadScope.Critical).Design;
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

    /// <summary>Whether no start sheds load that anything could serve, or adds to the running cost.</summary>
    /// <param name="state">The contingency.</param>
    /// <param name="scope">The loads that count.</param>
    /// <param name="value">The design.</param>
    /// <param name="least">The least initial state of any start; null where the plan has no say.</param>
    public bool Clears(PostContingencyState state, LoadScope scope, Func<Linear, double> value, Func<StateKey, double?> least)
    {
        var system = state.SystemFor(scope);
        if (!system.NeedsDispatch)
        {
            return true;
        }

        double Peak(Series load, Series share) => share.IsConstant ? share.Min * Highest(load, null) : Highest(load, share);
        var terms = new OutageTerms
        {
            KeepsGrid = state.KeepsGrid,
            Value = (series, _) => Remember(lowest, series, () => steps.Min(step => series[step])),
            Loads = period => new CriticalLoads(period, system.Merged, Peak),
        };
        var window = new OutageWindow(system.Design, steps[0], 1, terms);
        if (scope == LoadScope.All && ImpactWeights.Cost.CountsRunning(state.Intact))
        {
            window.Period.Block.Minimise(Linear.Sum(RunningCosts.StandIns(window.Period, state.Intact).Select(each => each.Kw)));
        }

        window.FixDesign(value);
        var leak = system.Design.Assets.Select(asset => asset.Technology.Store?.SelfDischarge ?? 0).DefaultIfEmpty().Max();
        var perStep = Math.Pow(1 - leak, length * state.Intact.Timeline.StepHours) / length;
        var unplanned = window.Period.InitialConditions.ToDictionary(each => each.Key, each => each.Unplanned.Constant(0));
        double? Initial(StateKey key, int _)
        {
            var amount = least(key) ?? unplanned[key];
            return key.Kind == StateKind.RunningKw ? amount - state.Lost(key, amount) : perStep * amount;
        }

        var noise = ContingencyEvaluator.Noise / length;
        return window.IntegerShortfall(OutageSpan.Single(0, 1), Initial, noise, CommitmentEffort.WithMargin) <= noise;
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
