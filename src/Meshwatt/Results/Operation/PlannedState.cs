using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>What a plan would hand to an outage, in the steps of the horizon that it has planned.</summary>
/// <param name="Runs">Which of the values belong to which steps.</param>
/// <param name="Values">A value for each modelled step.</param>
internal sealed record PlannedState(IReadOnlyList<PlannedRun> Runs, IReadOnlyDictionary<StateKey, double[]> Values)
{
    public static PlannedState Of(Dispatch dispatch)
    {
        var (runs, offset) = (new List<PlannedRun>(), 0);
        foreach (var stretch in dispatch.Schedule.Stretches)
        {
            runs.AddRange(stretch.Members.Select(first => new PlannedRun(first, stretch.Count, offset)));
            offset += stretch.Count;
        }

        return new([.. runs.OrderBy(run => run.First)], dispatch.PreContingencyStates);
    }

    public IEnumerable<Day> PlannedDays(Timeline timeline) => timeline.Days.Where(day => Runs.Any(run => run.Holds(day.First)));

    /// <summary>
    /// For each step of the horizon, its place among the values. A step that was not planned takes that time of day on the nearest day that
    /// was.
    /// </summary>
    public int[] Places(Timeline timeline) =>
        [
            .. timeline.Days.SelectMany(day =>
            {
                var run = Runs.MinBy(run => Math.Max(run.First - day.First, day.First - run.First - run.Count + 1));
                var dayStart = run.Holds(day.First) ? day.First - run.First : 0;
                return Enumerable.Range(0, day.Count).Select(step => run.Offset + Math.Min(run.Count - 1, step + dayStart));
            }),
        ];
}

/// <summary>Consecutive steps of the horizon from <paramref name="First"/>, whose values start at <paramref name="Offset"/>.</summary>
internal readonly record struct PlannedRun(int First, int Count, int Offset)
{
    public bool Holds(int step) => step >= First && step < First + Count;
}
