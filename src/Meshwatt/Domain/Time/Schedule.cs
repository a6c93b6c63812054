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
