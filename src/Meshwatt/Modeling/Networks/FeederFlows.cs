using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// The flows in the radial ends that a <see cref="FeederReduction"/> folds. Each is the sum of the loads beyond it, so it needs no
/// variable, and the nodes need no balance.
/// </summary>
internal static class FeederFlows
{
    /// <summary>Puts in those flows, and gives the branches that are left. Comes after all else that takes or gives electricity.</summary>
    public static IEnumerable<CircuitBranch> Fold(Period period)
    {
        var (design, circuit) = (period.Design, period.Design.Circuit);

        // An outage's network is reduced before it is built, a dispatch prices each node's balance, and an exact commitment tells flows
        // from loads by their variables.
        var needsEveryNode = period.IsFailure || !design.Schedule.ReportsYear || design.Settings.Commitment is { IsExact: true };
        if (circuit.Branches.Count == 0 || needsEveryNode)
        {
            return circuit.Branches;
        }

        var traces = period.Traces.Where(trace => IsElectric(trace.Key)).ToLookup(trace => trace.Key.Node);
        Draw?[] draws = [.. circuit.Buses.Select(node => Draw.Of(period, [.. traces[node]]))];
        bool IsFirm(CircuitBranch branch) => design.Branches[branch.Name] is null or { Carries.IsConstant: true };
        var reduction = new FeederReduction(circuit, draws.Select(draw => draw?.Peak ?? 0), IsFirm);
        var left = new HashSet<CircuitBranch>(circuit.Branches, ReferenceEqualityComparer.Instance);
        foreach (var (bus, parent, branches) in reduction.FoldRadial(bus => draws[bus] is not null))
        {
            var draw = draws[bus]!;
            foreach (var (branch, share) in branches)
            {
                Inject(branch, bus, share, draw);
                Inject(branch, parent, -share, draw);
                left.Remove(branch);
            }

            period.BalancedNodes.Add(circuit.Buses[bus]);
            draws[parent] = draws[parent] is { } own ? own with { Kw = own.Kw + draw.Kw, Kvar = own.Kvar + draw.Kvar } : null;
        }

        return circuit.Branches.Where(left.Contains);

        void Inject(CircuitBranch branch, int end, double share, Draw draw)
        {
            var component = new Component(period, Element.Branch, circuit.Buses[end], branch.Name);
            component.Inject(Carrier.Electricity, share * draw.Kw);
            component.InjectReactive(share * draw.Kvar);
        }
    }

    private static bool IsElectric(TraceKey key) =>
        key is { Quantity: Quantity.Reactive } or { Quantity: Quantity.Injection, Carrier: Carrier.Electricity };

    /// <summary>What a node and those beyond it take, and kW + j·kvar that its own load never passes.</summary>
    private sealed record Draw(Linear Kw, Linear Kvar, Complex Peak)
    {
        /// <summary>Null unless the node has only a given load, and ways to shed part of it.</summary>
        public static Draw? Of(Period period, List<KeyValuePair<TraceKey, Linear>> traces)
        {
            var given = traces.FindAll(trace => trace.Key is { Element: Element.Load, Name: "" } && trace.Value.IsConstant);
            if (!traces.Except(given).All(trace => Sheds(trace.Key)))
            {
                return null;
            }

            Linear Taken(List<KeyValuePair<TraceKey, Linear>> from, string quantity) =>
                -Linear.Sum(from.Where(trace => trace.Key.Quantity == quantity).Select(trace => trace.Value));
            double Peak(string quantity) => period.Each(Taken(given, quantity).Constant).Max(Math.Abs);
            var peak = new Complex(Peak(Quantity.Injection), Peak(Quantity.Reactive));
            return new(Taken(traces, Quantity.Injection), Taken(traces, Quantity.Reactive), peak);
        }

        private static bool Sheds(TraceKey key) =>
            key is { Element: Element.Unserved, Name: "" } or { Element: Element.Load, Name: DemandTraces.DirectControl };
    }
}
