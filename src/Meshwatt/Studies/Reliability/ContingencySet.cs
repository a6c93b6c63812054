using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Reliability;

/// <summary>A finished design, each failure that it can have, and what it hands to them.</summary>
internal sealed class ContingencySet
{
    private readonly IReadOnlyDictionary<StateKey, double[]>? handovers;
    private readonly int[]? places;

    /// <param name="site">The case, with its branches decided.</param>
    /// <param name="sizes">What is bought beside the existing equipment.</param>
    /// <param name="schedule">The steps in which failures start.</param>
    /// <param name="handovers">The planned charge. Without it storage is at its <c>initial_soc</c>, else full, and every unit is idle.</param>
    /// <param name="places">For each step of the schedule, its place in <paramref name="handovers"/>, where that is not its own.</param>
    public ContingencySet(
        Site site,
        IReadOnlyList<PlannedSize> sizes,
        Schedule schedule,
        IReadOnlyDictionary<StateKey, double[]>? handovers,
        int[]? places = null
    )
    {
        (Site, this.handovers, this.places) = (site, handovers, places);

        // What the search leaves of a size that is not bought can neither fail nor form an island.
        PlannedSize[] bought =
        [
            .. sizes.Select(size =>
                size.NewKw > 10 * Tolerance.Zero || size.NewKwh > 10 * Tolerance.Zero ? size : size with { NewKw = 0, NewKwh = 0 }
            ),
        ];
        var design = new Design(site, schedule, Valuations.Of(site), new() { FixedSizes = bought });
        Failures = [.. Contingency.Of(design, _ => true, counts: true).Select(each => (each.In(Value, "")!, each.CountIn(Value).Count))];
        Days = DayOfStarts.Of(schedule);
    }

    public Site Site { get; }

    /// <summary>Each failure, and to how many like things it can happen.</summary>
    public IReadOnlyList<(PostContingencyState PostContingencyState, int Count)> Failures { get; }

    public IReadOnlyList<DayOfStarts> Days { get; }

    public static double Value(Linear decision) => decision.Constant(0);

    public double? InitialState(StateKey key, int place) =>
        handovers is null || key.Kind == StateKind.FuelKwh ? null
        : handovers.TryGetValue(key, out var values) ? values[places?[place] ?? place]
        : 0;

    /// <summary>The days on which a failure may drop load that something could serve. Long runs of days are cleared at once, and what is left in shorter ones.</summary>
    public IEnumerable<DayOfStarts> Doubtful(PostContingencyState aftermath, bool isWhole, double hours, IReadOnlyList<DayOfStarts> days)
    {
        double? Least(StateKey key) =>
            days.DistinctBy(day => day.Place)
                .SelectMany(day => Enumerable.Range(day.Place, day.Count))
                .Min(place => InitialState(key, place));
        return aftermath.Left(isWhole).IsEmpty ? []
            : days.Count < 2 || !ContingencyScreen.IsProof(aftermath) ? days
            : new ContingencyScreen(Site.Timeline, days, hours).Clears(aftermath, isWhole, Value, Least) ? []
            : days.Count <= 16 ? days
            : days.Chunk((days.Count + 4) / 5).SelectMany(chunk => Doubtful(aftermath, isWhole, hours, chunk));
    }
}
