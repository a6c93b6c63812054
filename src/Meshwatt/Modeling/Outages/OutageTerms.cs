using Meshwatt.Cases;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Outages;

/// <summary>What kind of outage a window holds. By default the whole grid is out for whole steps, and the critical load is to be served.</summary>
internal sealed record OutageTerms
{
    /// <summary>Whether the connections that the design has are in service.</summary>
    public bool KeepsGrid { get; init; }

    /// <summary>How long after its start the dispatch begins.</summary>
    public double BeginMinutes { get; init; }

    /// <summary>How long before the end of its last step it ends.</summary>
    public double EarlyMinutes { get; init; }

    /// <summary>A series in each whole step, where that is not the horizon's own value.</summary>
    public Func<Series, int, double>? Value { get; init; }

    /// <summary>
    /// Where one dispatch stands for the mean of those from several starts, how many of them each step is part of.
    /// Stocks are then held only to the sum of what all starts are handed, and units start at once, so it drops no more than they do together.
    /// </summary>
    public Func<OutagePeriod, double[]>? Pooled { get; init; }

    public Func<OutagePeriod, IOutageLoads> Loads { get; init; } = period => new CriticalLoads(period, (_, _) => true);
}

/// <summary>The loads of a window, which also put the weight of dropping them into its objective. No weight is above 1 per kWh.</summary>
internal interface IOutageLoads
{
    IReadOnlyList<OutageLoad> All { get; }
}

/// <summary>A load, a variable that is held to it during an outage, and the part that is dropped.</summary>
internal sealed record OutageLoad(string Node, string Carrier, double[] Kw, Linear Asked, Linear Dropped)
{
    public static OutageLoad Add(Period period, string node, string carrier, double[] kw)
    {
        var (load, unserved) = (new Component(period, Element.Load, node, ""), new Component(period, Element.Unserved, node, ""));
        var (asked, dropped) = (load.Variable(carrier), unserved.Variable(carrier, kw));
        Loads.Serve(load, unserved, period.Site.Nodes[node], carrier, asked, dropped);
        return new(node, carrier, kw, asked, dropped);
    }
}

/// <summary>The critical share of each load, of which every kWh counts alike.</summary>
internal sealed class CriticalLoads : IOutageLoads
{
    private readonly List<OutageLoad> all = [];

    /// <param name="period">The outage.</param>
    /// <param name="which">By node and carrier, the loads to take.</param>
    /// <param name="kw">From a load and its critical share, the kW in every step; by default their product in each.</param>
    public CriticalLoads(Period period, Func<string, string, bool> which, Func<Series, Series, double>? kw = null)
    {
        foreach (var (name, node) in period.Site.Nodes)
        {
            foreach (var (carrier, series) in node.Loads.Where(each => node.CriticalShare(each.Key).Max > 0 && which(name, each.Key)))
            {
                var share = node.CriticalShare(carrier);
                all.Add(OutageLoad.Add(period, name, carrier, kw?.Invoke(series, share) is { } level ? period.Each(_ => level) : [.. period.Values(series).Zip(period.Values(share), (a, b) => a * b)]));
                period.Block.Minimise(period.Lengths * all[^1].Dropped);
            }
        }
    }

    public IReadOnlyList<OutageLoad> All => all;
}
