using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// The ends of a lossless network that hold only loads, behind branches that can carry all of them. Nothing is left to decide there:
/// each flow is the sum of the loads beyond it, so it needs no column, and the nodes need no balance.
/// </summary>
internal static class Feeders
{
    /// <summary>Puts in those flows, from the far ends inwards, and gives the branches that are left. Comes after all else that takes or gives electricity.</summary>
    public static IEnumerable<CircuitBranch> Fold(Period period)
    {
        var (design, circuit) = (period.Design, period.Design.Circuit);

        // A dispatch prices each node's balance, and an exact commitment tells flows from loads by their columns.
        if (
            circuit.Branches.Count == 0
            || period.IsFailure
            || !design.Schedule.ReportsYear
            || design.Settings.Commitment is { IsExact: true }
        )
        {
            return circuit.Branches;
        }

        var left = new HashSet<CircuitBranch>(circuit.Branches, ReferenceEqualityComparer.Instance);
        var links = circuit
            .Branches.SelectMany(branch =>
                new[] { (Near: branch.From, Far: branch.To, Branch: branch), (Near: branch.To, Far: branch.From, Branch: branch) }
            )
            .ToLookup(link => link.Near);
        var traces = period
            .Traces.Where(trace =>
                trace.Key is { Quantity: Quantity.Reactive } or { Quantity: Quantity.Injection, Carrier: Carrier.Electricity }
            )
            .ToLookup(trace => trace.Key.Node);
        Draw?[] draws = [.. circuit.Buses.Select(node => Draw.Of(period, [.. traces[node]]))];
        for (var next = new Queue<int>(Enumerable.Range(0, draws.Length)); next.TryDequeue(out var bus); )
        {
            var route = links[bus].Where(link => left.Contains(link.Branch)).ToList();
            if (
                draws[bus] is { } draw
                && route.DistinctBy(link => link.Far).ToList() is [var (_, parent, _)]
                && Shares(design, route.ConvertAll(link => link.Branch), draw.Peak.Magnitude) is { } shares
            )
            {
                foreach (var ((_, _, branch), share) in route.Zip(shares))
                {
                    foreach (var (end, sign) in new[] { (bus, share), (parent, -share) })
                    {
                        var component = new Component(period, Element.Branch, circuit.Buses[end], branch.Name);
                        component.Inject(Carrier.Electricity, sign * draw.Kw);
                        component.InjectReactive(sign * draw.Kvar);
                    }

                    left.Remove(branch);
                }

                period.BalancedNodes.Add(circuit.Buses[bus]);
                draws[parent] = draws[parent] is { } own ? new(own.Kw + draw.Kw, own.Kvar + draw.Kvar, own.Peak + draw.Peak) : null;
                next.Enqueue(parent);
            }
        }

        return circuit.Branches.Where(left.Contains);
    }

    /// <summary>How branches side by side share a load, by their ratings; null where a rating or a purchase could matter.</summary>
    private static double[]? Shares(Design design, List<CircuitBranch> route, double peakKva)
    {
        var ratings = route.ConvertAll(branch => (branch.IsRatingIgnored ? null : branch.Kva) ?? double.PositiveInfinity);
        var (total, unrated) = (ratings.Sum(), ratings.Count(double.IsInfinity));
        return peakKva == 0 ? new double[route.Count]
            : peakKva > total || route.Exists(branch => design.Branches[branch.Name] is { } choice && !choice.Carries.IsConstant) ? null
            :
            [
                .. ratings.Select(kva =>
                    unrated == 0 ? kva / total
                    : double.IsInfinity(kva) ? 1.0 / unrated
                    : 0
                ),
            ];
    }

    /// <summary>What a node and those beyond it take, and kW + j·kvar that this never passes.</summary>
    private sealed record Draw(Linear Kw, Linear Kvar, Complex Peak)
    {
        /// <summary>Null unless the node has only a given load, and ways to drop part of it.</summary>
        public static Draw? Of(Period period, List<KeyValuePair<TraceKey, Linear>> traces)
        {
            var given = traces.FindAll(trace => trace.Key is { Element: Element.Load, Name: "" } && trace.Value.IsConstant);
            if (
                !traces
                    .Except(given)
                    .All(trace =>
                        trace.Key is { Element: Element.Unserved, Name: "" } or { Element: Element.Load, Name: DemandTraces.DirectControl }
                    )
            )
            {
                return null;
            }

            Linear Taken(List<KeyValuePair<TraceKey, Linear>> from, string quantity) =>
                -Linear.Sum(from.Where(trace => trace.Key.Quantity == quantity).Select(trace => trace.Value));
            double Peak(string quantity) => period.Each(Taken(given, quantity).Constant).Max(Math.Abs);
            return new(
                Taken(traces, Quantity.Injection),
                Taken(traces, Quantity.Reactive),
                new(Peak(Quantity.Injection), Peak(Quantity.Reactive))
            );
        }
    }
}
