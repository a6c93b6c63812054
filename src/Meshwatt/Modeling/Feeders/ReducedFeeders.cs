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
    /// Traces of all the removed loads or injections of an island together, for sums over the site. They enter no balance and no result.
    /// </summary>
    private readonly HashSet<TraceKey> totals = [];

    public Period Period => period;

    public NetworkReduction Reduction => reduction;

    public IReadOnlyList<SubfeederModel> Models => models;

    public IEnumerable<SectionModel> Sections => models.OfType<SectionModel>();

    public bool Removes(string node) => reduction.Removes(period.Design.Circuit.BusOf(node));

    public bool IsTotal(TraceKey key) => key.Element is Element.Load or Element.Injection && totals.Contains(key);

    public void AddLoads() =>
        RecordTotals(Element.Load, bus => reduction.Load(period, bus) is { } load ? [Array.ConvertAll(load, power => -power.Real)] : []);

    /// <summary>Comes with the network's other injections.</summary>
    public void AddFlows(Voltages voltages)
    {
        RecordTotals(Element.Injection, bus => reduction.Injections[bus].Select(injection => period.Values(injection.Kw)));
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

    private void RecordTotals(Element element, Func<int, IEnumerable<double[]>> injectedKw)
    {
        var circuit = period.Design.Circuit;
        foreach (var island in Enumerable.Range(0, circuit.Buses.Count).Where(reduction.Removes).GroupBy(bus => circuit.Islands[bus]))
        {
            var total = new double[period.Steps];
            foreach (var kw in island.SelectMany(injectedKw))
            {
                for (var step = 0; step < total.Length; step++)
                {
                    total[step] += kw[step];
                }
            }

            var key = new TraceKey(element, circuit.Buses[island.First()], "", Quantity.Injection, Carrier.Electricity);
            totals.Add(key);
            period.BalancedNodes.Add(key.Node);
            period.Record(key, total);
        }
    }
}
