using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>How long the critical load survives an outage of the grid.</summary>
/// <param name="Timeline">The horizon.</param>
/// <param name="Starts">Each start that was tried, in order.</param>
/// <param name="LongestHours">The longest outage that was tried; a start that reaches it may survive longer.</param>
/// <param name="FirstToFail">The load that ends the shortest survival, where one does.</param>
internal sealed record SurvivalReport(
    Timeline Timeline,
    IReadOnlyList<Survival> Starts,
    double LongestHours,
    (string Node, string Carrier)? FirstToFail
)
{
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

            return curve;
        }
    }

    public IEnumerable<IGrouping<int, double>> ByMonth => By(step => Timeline[step].Month);

    public IEnumerable<IGrouping<int, double>> ByHour => By(step => Timeline[step].Hour);

    public double ShareSurviving(double hours) => (double)Starts.Count(start => start.Hours >= hours - 1e-9) / Starts.Count;

    private IEnumerable<IGrouping<int, double>> By(Func<int, int> key) =>
        Starts.GroupBy(start => key(start.Step), start => start.Hours).OrderBy(group => group.Key);
}

/// <summary>The hours, in whole steps, for which all critical load is served after the grid fails at the start of a step.</summary>
internal readonly record struct Survival(int Step, double Hours);
