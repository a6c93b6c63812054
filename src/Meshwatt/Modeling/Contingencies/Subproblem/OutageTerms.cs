using Meshwatt.Domain;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>
/// What kind of outage a window holds. By default the whole grid is out for whole steps, and the critical load is to be served.
/// </summary>
internal sealed record OutageTerms
{
    /// <summary>Whether the connections that the design has are in service.</summary>
    public bool KeepsGrid { get; init; }

    /// <summary>
    /// Whether equipment is as in its weakest year, which a guarantee needs, or as in the mean year, which an expected cost does.
    /// </summary>
    public bool IsAtWeakest { get; init; } = true;

    /// <summary>How long after its start the dispatch begins.</summary>
    public double BeginMinutes { get; init; }

    /// <summary>How long before the end of its last step it ends.</summary>
    public double EarlyMinutes { get; init; }

    /// <summary>A series in each whole step, where that is not the horizon's own value.</summary>
    public Func<Series, int, double>? Value { get; init; }

    /// <summary>
    /// Where one dispatch stands for the mean of those from several starts, how many of them each step is part of.
    /// Stocks are then held only to the sum of all initial states, and units start at once, so it sheds no more than they do together.
    /// </summary>
    public Func<OutagePeriod, double[]>? Pooled { get; init; }

    public Func<OutagePeriod, IOutageLoads> Loads { get; init; } = period => new CriticalLoads(period, AskedLoad.Critical(period.Site));
}
