using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Reliability;

/// <summary>A finished design, its state in each step, and each contingency that it can have.</summary>
internal sealed class ContingencySet
{
    /// <param name="site">The case, with its branches decided.</param>
    /// <param name="sizes">What is bought beside the existing equipment.</param>
    /// <param name="schedule">The steps in which failures start.</param>
    /// <param name="planned">
    /// The planned charge. Without it storage is at its <c>initial_soc</c>, else full, and every unit is idle.
    /// </param>
    /// <param name="places">For each step of the schedule, its place in <paramref name="planned"/>, where that is not its own.</param>
    public ContingencySet(
        Site site,
        IReadOnlyList<PlannedSize> sizes,
        Schedule schedule,
        IReadOnlyDictionary<StateKey, double[]>? planned,
        int[]? places = null
    )
    {
        Site = site;

        // What the search leaves of a size that is not bought can neither fail nor form an island.
        PlannedSize[] bought =
        [
            .. sizes.Select(size =>
                size.NewKw > 10 * Tolerance.Zero || size.NewKwh > 10 * Tolerance.Zero ? size : size with { NewKw = 0, NewKwh = 0 }
            ),
        ];
        var design = new Design(site, schedule, Valuations.Of(site), new() { FixedSizes = bought });
        Point = new(design, decision => decision.Constant(0), InitialStateOf(planned, places));
        var outages = ComponentOutage.Of(design, _ => true, countsRates: true);
        Failures = [.. outages.Select(each => (each.StateAt(Point)!, each.CountAt(Point).Count))];
        Days = DayOfStarts.Of(schedule);
    }

    public Site Site { get; }

    /// <summary>Each failure, and to how many like things it can happen.</summary>
    public IReadOnlyList<(PostFaultState State, int Count)> Failures { get; }

    public IReadOnlyList<DayOfStarts> Days { get; }

    public OperatingPoint Point { get; }

    /// <summary>The state that a plan has in each step. No plan has a say in the fuel on site.</summary>
    public static InitialState InitialStateOf(IReadOnlyDictionary<StateKey, double[]>? planned, int[]? places) =>
        (key, step) =>
            planned is null || key.Kind == StateKind.FuelKwh ? null
            : planned.TryGetValue(key, out var values) ? values[places?[step] ?? step]
            : 0;

    /// <summary>The days that screening does not clear. Long runs of days are screened at once, and what is left in shorter ones.</summary>
    /// <remarks>Where all the days are not cleared at once, those that <paramref name="passes"/> are left out first.</remarks>
    public IEnumerable<DayOfStarts> Unscreened(
        PostFaultState state,
        LoadScope scope,
        double hours,
        IReadOnlyList<DayOfStarts> days,
        Func<DayOfStarts, bool>? passes = null
    )
    {
        double? Least(StateKey key) =>
            days.DistinctBy(day => day.Place)
                .SelectMany(day => Enumerable.Range(day.Place, day.Count))
                .Min(step => Point.Initial(key, step));
        var mayScreen = days.Count > 1 && state.SystemFor(scope).NeedsDispatch && state.IsScreenConclusive;
        if (
            !state.SystemFor(scope).NeedsDispatch
            || (mayScreen && new ContingencyScreen(Site.Timeline, days, hours).Clears(state, scope, Point.Value, Least))
        )
        {
            return [];
        }

        var left = days.Where(day => passes?.Invoke(day) != true).ToList();
        return !mayScreen || left.Count <= 16
            ? left
            : left.Chunk((left.Count + 4) / 5).SelectMany(chunk => Unscreened(state, scope, hours, chunk));
    }
}
