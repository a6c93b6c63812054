namespace Meshwatt.Domain;

/// <summary>The steps that a study models, and how often each counts. Its steps are those of its stretches, end to end.</summary>
public sealed class Schedule
{
    /// <param name="timeline">The horizon.</param>
    /// <param name="stretches">In the order of time.</param>
    /// <param name="reportsYear">Whether monthly terms are scaled to twelve months.</param>
    internal Schedule(Timeline timeline, IReadOnlyList<Stretch> stretches, bool reportsYear)
    {
        Timeline = timeline;
        Stretches = stretches;
        ReportsYear = reportsYear;
        Steps = [.. stretches.SelectMany(stretch => Enumerable.Range(stretch.First, stretch.Count))];
        Weights = [.. stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Weight, stretch.Count))];
        MonthWeight = reportsYear ? 12.0 / Steps.Select(timeline.MonthIndex).Distinct().Count() : 1;
    }

    public Timeline Timeline { get; }

    public IReadOnlyList<Stretch> Stretches { get; }

    /// <summary>For each modelled step, its step of the horizon, which gives its calendar.</summary>
    public IReadOnlyList<int> Steps { get; }

    /// <summary>How many times each modelled step counts.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>Whether it stands for a year, and not for the horizon as it is.</summary>
    public bool ReportsYear { get; }

    /// <summary>How many times the monthly terms of each month touched count.</summary>
    internal double MonthWeight { get; }

    /// <summary>Whether it holds chosen days, and not the horizon in one stretch.</summary>
    public bool IsSampled => Stretches.Count > 1 || Steps.Count < Timeline.Steps;

    /// <summary>The horizon, standing for a year.</summary>
    public static Schedule Year(Timeline timeline) =>
        new(timeline, [new(0, timeline.Steps, timeline.TimesPerYear, [0])], reportsYear: true);

    /// <summary>The horizon as it is.</summary>
    public static Schedule Horizon(Timeline timeline) => new(timeline, [new(0, timeline.Steps, 1, [0])], reportsYear: false);

    /// <summary>The series in each modelled step.</summary>
    internal double[] Values(Series series) => [.. Stretches.SelectMany(stretch => stretch.Values(series, 0, stretch.Count))];

    /// <summary>The series in each modelled step's own step of the horizon, for on-off series that cannot be averaged.</summary>
    internal double[] OwnValues(Series series) => [.. Steps.Select(step => series[step])];
}

/// <summary>Consecutive steps over which storage ends where it began.</summary>
public sealed record Stretch
{
    internal Stretch(int first, int count, double weight, IReadOnlyList<int> members) =>
        (First, Count, Weight, Members) = (first, count, weight, members);

    /// <summary>Its first step of the horizon.</summary>
    public int First { get; internal init; }

    /// <summary>The number of steps.</summary>
    public int Count { get; internal init; }

    /// <summary>How many times it counts.</summary>
    public double Weight { get; internal init; }

    /// <summary>The first steps of the days that it stands for; only <see cref="First"/> for a real day or the whole horizon.</summary>
    public IReadOnlyList<int> Members { get; internal init; }

    /// <summary>Whether it is a medoid, which has its own day's shape and its members' mean total, and not their mean in every step.</summary>
    public bool KeepsShape { get; internal init; }

    internal double[] Values(Series series, int offset, int count) =>
        KeepsShape && !series.IsConstant ? Shaped(series)[offset..(offset + count)] : Mean(series, offset, count);

    /// <summary>Moves its own day toward the members' highest or lowest value in each step until it has their total, so that no value is invented.</summary>
    private double[] Shaped(Series series)
    {
        double[] own = [.. Enumerable.Range(First, Count).Select(step => series[step])];
        var missing = Mean(series, 0, Count).Sum() - own.Sum();
        double[] room =
        [
            .. own.Select(
                (value, i) => (missing > 0 ? Members.Max(first => series[first + i]) : Members.Min(first => series[first + i])) - value
            ),
        ];
        var share = room.Sum() is not 0 and var total ? Math.Clamp(missing / total, 0, 1) : 0;
        return [.. own.Zip(room, (value, toward) => value + (share * toward))];
    }

    private double[] Mean(Series series, int offset, int count)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++)
        {
            var sum = 0.0;
            for (var member = 0; member < Members.Count; member++)
            {
                sum += series[Members[member] + offset + i];
            }

            values[i] = series.IsConstant ? series.Min : sum / Members.Count;
        }

        return values;
    }
}
