using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>
/// The loads of a window, which also put the weight of dropping them into its objective. Every weight is below that of rescuing a store.
/// </summary>
internal interface IOutageLoads
{
    IReadOnlyList<OutageLoad> All { get; }

    /// <summary>Makes the objective. Comes after all equipment.</summary>
    void Weigh();
}

/// <summary>A node's load of one carrier, and the share of it that an outage is to serve.</summary>
internal sealed record AskedLoad(string Name, Node Node, string Carrier, Series Kw, Series Share)
{
    /// <summary>The node whose balance it is taken from.</summary>
    public string At { get; init; } = Name;

    public static IEnumerable<AskedLoad> Critical(Site site) => Of(site, (node, carrier) => node.CriticalShare(carrier));

    public static IEnumerable<AskedLoad> Of(Site site, Func<Node, string, Series> share) =>
        site
            .Nodes.SelectMany(node =>
                node.Value.Loads.Select(load => new AskedLoad(node.Key, node.Value, load.Key, load.Value, share(node.Value, load.Key)))
            )
            .Where(load => load.Share.Max > 0);
}

/// <summary>A load, a variable that is held to it during an outage, and the part that is dropped.</summary>
internal sealed record OutageLoad(string Node, string Carrier, double[] Kw, Linear Asked, Linear Dropped)
{
    /// <summary>The node whose balance it is taken from.</summary>
    public required string At { get; init; }

    public static OutageLoad Add(Period period, AskedLoad wanted, double[] kw)
    {
        var name = wanted.At == wanted.Name ? "" : wanted.Name;
        var (load, unserved) = (
            new Component(period, Element.Load, wanted.At, name),
            new Component(period, Element.Unserved, wanted.At, name)
        );
        var (asked, dropped) = (load.Variable(wanted.Carrier), unserved.Variable(wanted.Carrier, kw));
        Loads.Serve(load, unserved, wanted.Node, wanted.Carrier, asked, dropped);
        return new(wanted.Name, wanted.Carrier, kw, asked, dropped) { At = wanted.At };
    }
}

/// <summary>Loads of which every kWh counts alike.</summary>
/// <param name="period">The outage.</param>
/// <param name="loads">The loads.</param>
/// <param name="kw">From a load and its share, the kW in every step; by default their product in each.</param>
internal sealed class CriticalLoads(Period period, IEnumerable<AskedLoad> loads, Func<Series, Series, double>? kw = null) : IOutageLoads
{
    public IReadOnlyList<OutageLoad> All { get; } =
    [
        .. loads.Select(load =>
            OutageLoad.Add(
                period,
                load,
                kw?.Invoke(load.Kw, load.Share) is { } level
                    ? period.Each(_ => level)
                    : [.. period.Values(load.Kw).Zip(period.Values(load.Share), (a, b) => a * b)]
            )
        ),
    ];

    public void Weigh() => period.Block.Minimise(period.Lengths * Linear.Sum(All.Select(load => load.Dropped)));
}
