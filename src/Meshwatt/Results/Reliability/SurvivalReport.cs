using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>How long the critical load survives an outage of the grid.</summary>
public sealed record SurvivalReport
{
    internal SurvivalReport(
        Timeline timeline,
        IReadOnlyList<Survival> starts,
        double longestHours,
        (string Node, string Carrier)? firstToFail
    ) => (Timeline, Starts, LongestHours, FirstToFail) = (timeline, starts, longestHours, firstToFail);

    /// <summary>The horizon.</summary>
    public Timeline Timeline { get; internal init; }

    /// <summary>Each start that was tried, in order.</summary>
    public IReadOnlyList<Survival> Starts { get; internal init; }

    /// <summary>The longest outage that was tried; a start that reaches it may survive longer.</summary>
    public double LongestHours { get; internal init; }

    /// <summary>The load that ends the shortest survival, where one does.</summary>
    public (string Node, string Carrier)? FirstToFail { get; internal init; }

    public Survival Worst => Starts.MinBy(start => start.Hours);

    public double MeanHours => Starts.Average(start => start.Hours);

    public double MaxHours => Starts.Max(start => start.Hours);

    /// <summary>Each survival time that occurs, with the share of starts that survive at least that long.</summary>
    public IReadOnlyList<(double Hours, double Share)> Curve
    {
        get
        {
            var (curve, left) = (new List<(double, double)>(), Starts.Count);
            foreach (var alike in Starts.GroupBy(start => start.Hours).OrderBy(alike => alike.Key))
            {
                curve.Add((alike.Key, (double)left / Starts.Count));
                left -= alike.Count();
            }

            return curve.AsReadOnly();
        }
    }

    public IEnumerable<IGrouping<int, double>> ByMonth => By(step => Timeline[step].Month);

    public IEnumerable<IGrouping<int, double>> ByHour => By(step => Timeline[step].Hour);

    public double ShareSurviving(double hours) => (double)Starts.Count(start => start.Hours >= hours - 1e-9) / Starts.Count;

    private IEnumerable<IGrouping<int, double>> By(Func<int, int> key) =>
        Starts.GroupBy(start => key(start.Step), start => start.Hours).OrderBy(group => group.Key);
}

/// <summary>The hours, in whole steps, for which all critical load is served after the grid fails at the start of a step.</summary>
public readonly record struct Survival(int Step, double Hours);
