using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Feeders;

/// <summary>The subfeeders that a <see cref="NetworkReduction"/> takes out of a period's model.</summary>
internal sealed class ReducedFeeders(Period period, NetworkReduction reduction)
{
    private readonly List<SubfeederModel> models = [];

    /// <summary>
    /// Traces that stand for many, and enter no result: all the removed loads or injections of an island, for sums over the site, and
    /// all that a settled network takes from a grid's bus.
    /// </summary>
    private readonly HashSet<TraceKey> totals = [];

    public Period Period => period;

    public NetworkReduction Reduction => reduction;

    public IReadOnlyList<SubfeederModel> Models => models;

    public IEnumerable<SectionModel> Sections => models.OfType<SectionModel>();

    /// <summary>Whether the exact flow stands for the whole network.</summary>
    public bool IsSettled { get; private set; }

    public bool Removes(string node) => reduction.Removes(period.Design.Circuit.BusOf(node));

    public bool IsTotal(TraceKey key) => key.Name.Length == 0 && totals.Contains(key);

    public void AddLoads() =>
        RecordTotals(Element.Load, reduction.Removes, bus =>
            reduction.Load(period, bus) is { } load ? [Array.ConvertAll(load, power => -power.Real)] : []
        );

    /// <summary>Puts the exact flow in the place of the network, if nothing on it is to be decided and that keeps its limits.</summary>
    public bool TrySettle()
    {
        if (reduction.Passive?.Imports(period) is not { } imports)
        {
            return false;
        }

        var buses = period.Design.Circuit.Buses;
        RecordInjections(bus => !imports.ContainsKey(bus));
        period.BalancedNodes.UnionWith(buses.Where((_, bus) => !reduction.Removes(bus) && !imports.ContainsKey(bus)));
        foreach (var (bus, import) in imports)
        {
            var own = reduction.Load(period, bus) ?? new Complex[period.Steps];
            RecordTotal(
                new(Element.Branch, buses[bus], "", Quantity.Injection, Carrier.Electricity),
                period.Each(step => (own[step] - import[step]).Real)
            );
            RecordTotal(new(Element.Branch, buses[bus], "", Quantity.Reactive), period.Each(step => (own[step] - import[step]).Imaginary));
        }

        return IsSettled = true;
    }

    /// <summary>Comes with the network's other injections.</summary>
    public void AddFlows(Voltages voltages)
    {
        RecordInjections(reduction.Removes);
        var (nominal, band) = (new NominalFlow(period, reduction), reduction.Band);
        foreach (var subfeeder in reduction.Subfeeders)
        {
            models.Add(
                subfeeder.FarEnd == 0
                    ? new LateralModel(period, subfeeder, voltages, nominal, band)
                    : new SectionModel(period, subfeeder, voltages, nominal, band)
            );
        }

        period.Block.Require(new RemovedLimits(period, reduction, models));
    }

    /// <summary>The ratings that stand for a branch of a section; null where it is in none, or has no rating.</summary>
    public Circle[]? RatingsOf(string branch) => reduction.SectionOf(branch) is { } number ? ((SectionModel)models[number]).Ratings : null;

    /// <summary>The constraint that moves a removed bus's voltage; null for a bus that is kept.</summary>
    public Row? BackOff(Point point, int bus, int step, double change) =>
        reduction.PlaceOf(bus) is var (number, index) ? models[number].BackOff(point, index, step, change) : null;

    private void RecordInjections(Func<int, bool> which) =>
        RecordTotals(Element.Injection, which, bus => reduction.Injections[bus].Select(injection => period.Values(injection.Kw)));

    private void RecordTotals(Element element, Func<int, bool> which, Func<int, IEnumerable<double[]>> injectedKw)
    {
        var circuit = period.Design.Circuit;
        foreach (var island in Enumerable.Range(0, circuit.Buses.Count).Where(which).GroupBy(bus => circuit.Islands[bus]))
        {
            var total = new double[period.Steps];
            foreach (var kw in island.SelectMany(injectedKw))
            {
                for (var step = 0; step < total.Length; step++)
                {
                    total[step] += kw[step];
                }
            }

            // The trace of a node without a balance enters none.
            var node = circuit.Buses[island.First()];
            period.BalancedNodes.Add(node);
            RecordTotal(new(element, node, "", Quantity.Injection, Carrier.Electricity), total);
        }
    }

    private void RecordTotal(TraceKey key, double[] values)
    {
        totals.Add(key);
        period.Record(key, values);
    }
}
