using Meshwatt.Cases;
using Meshwatt.Modeling.Outages;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Failures;

/// <summary>All the load that a failure with a rate may drop once the switching is done, weighed by a measure.</summary>
internal sealed class WeighedLoads : IOutageLoads
{
    /// <summary>Small beside the least weight that counts, and large beside the solver's tolerance.</summary>
    private const double Tie = 1e-4;

    /// <summary>Whether a part of a load is critical.</summary>
    private static readonly bool[] Tiers = [true, false];

    private readonly OutagePeriod period;
    private readonly Aftermath aftermath;
    private readonly double factor;
    private readonly List<(OutageLoad Load, double[] WholeKw, bool IsCritical)> parts = [];

    /// <param name="period">The window.</param>
    /// <param name="aftermath">The failure.</param>
    /// <param name="measure">What counts.</param>
    /// <param name="times">For each step, how many starts it serves at once.</param>
    public WeighedLoads(OutagePeriod period, Aftermath aftermath, Measure measure, double[] times)
    {
        (this.period, this.aftermath, Times) = (period, aftermath, times);
        factor = Measure.Factor(period.Site, aftermath.TrippedHours, aftermath.Failure.RepairHours!.Value);
        foreach (var (name, node) in period.Site.Nodes)
        {
            foreach (var (carrier, series) in node.Loads.Where(load => node.CriticalShare(load.Key).Max > 0 && Exposure.CanServe(period.Design, name, load.Key)))
            {
                var (whole, critical) = (period.Values(series), measure.BreaksTies ? period.Values(aftermath.Intact.Nodes[name].CriticalShare(carrier)) : period.Each(_ => 1));
                parts.AddRange(from isCritical in Tiers
                               let kw = period.Each(step => whole[step] * (isCritical ? critical[step] : 1 - critical[step]))
                               where kw.Max() > 0
                               select (OutageLoad.Add(period, name, carrier, kw), whole, isCritical));
            }
        }

        All = [.. parts.Select(part => part.Load)];
        Weigh(measure);
    }

    public IReadOnlyList<OutageLoad> All { get; }

    public double[] Times { get; }

    /// <summary>What 1 in the objective is in the measure.</summary>
    public double Unit { get; private set; }

    /// <summary>No less than the measure of dropping everything.</summary>
    public double Most { get; private set; }

    /// <summary>What a solution does to each node.</summary>
    /// <param name="point">The solution; null for dropping everything.</param>
    /// <param name="spans">For each start that it serves, the steps in which that is out.</param>
    public IEnumerable<(string Node, Harm Harm)> Harms(Point? point, IReadOnlyList<(int First, int End)> spans)
    {
        foreach (var node in parts.GroupBy(part => part.Load.Node))
        {
            var (perStep, shares) = (new Harm[period.Steps], new double[period.Steps]);
            foreach (var (load, whole, isCritical) in node)
            {
                foreach (var (step, kw) in (point?[load.Dropped] ?? load.Kw).Index().Where(each => each.Item > Tolerance.Zero))
                {
                    perStep[step] += kw * period.Lengths[step] * PerKwh(load, whole[step], isCritical);
                    shares[step] += load.Carrier == Carrier.Electricity ? kw / whole[step] : 0;
                }
            }

            yield return (node.Key, Harm.Sum(spans.Select(span => Harm.Sum(perStep[span.First..span.End]) with { Customers = Uncounted(node.Key) * shares[span.First..span.End].DefaultIfEmpty().Max() })));
        }
    }

    private double Customers(string node) => aftermath.Failure.RepairHours > Aftermath.MomentaryHours ? period.Site.Nodes[node].CustomerCount : 0;

    /// <summary>The customers that the trip has not interrupted already.</summary>
    private double Uncounted(string node) => aftermath.Interrupts(node) ? 0 : Customers(node);

    private Harm PerKwh(OutageLoad load, double wholeKw, bool isCritical)
    {
        var (price, hours) = (factor * period.Site.Nodes[load.Node].LostLoadPerKwh.GetValueOrDefault(load.Carrier), wholeKw > Tolerance.Zero ? 1 / wholeKw : 0);
        return load.Carrier == Carrier.Electricity ? new(price, 1, isCritical ? 1 : 0, Customers(load.Node) * hours, 0) { Hours = hours } : new(price, 0, 0, 0, 0);
    }

    private void Weigh(Measure measure)
    {
        var harms = parts.ConvertAll(part => Array.ConvertAll(part.WholeKw, kw => PerKwh(part.Load, kw, part.IsCritical)));
        var electric = parts.Where(part => part.Load.Carrier == Carrier.Electricity).GroupBy(part => part.Load.Node).Where(node => measure.Customers * Uncounted(node.Key) > 0).ToList();
        var counted = harms.SelectMany(each => each.Select(measure.Of)).Concat(electric.Select(node => measure.Customers * Uncounted(node.Key) / node.First().WholeKw.Max()))
            .Where(weight => weight > 0).DefaultIfEmpty(1).ToList();
        var (tie, densest) = (measure.BreaksTies ? Tie * Math.Max(counted.Min(), 0.1 * counted.Max()) : 0, harms.SelectMany(each => each).Select(harm => harm.CustomerHours).Append(1e-9).Max());
        Unit = counted.Max();
        foreach (var ((load, _, isCritical), harm) in parts.Zip(harms))
        {
            var weights = period.Each(step => Times[step] * period.Lengths[step] * (measure.Of(harm[step]) + (tie * ((isCritical ? 3 : 1) + (harm[step].CustomerHours / densest)))));
            period.Block.Minimise(weights / (Linear)Unit * load.Dropped);
            Most += weights.Zip(load.Kw, (weight, kw) => weight * kw).Sum();
        }

        foreach (var node in electric)
        {
            // Only the first of these is used: the largest share of the node's load that is out at once.
            var (peak, whole) = (period.Block.Variable(new($"{node.Key}.interrupted"), 0, double.PositiveInfinity), node.First().WholeKw);
            period.Block.Require(new($"{node.Key}.interrupted"), Linear.Sum(node.Select(part => part.Load.Dropped)) <= whole * peak[0]);
            period.Block.Minimise(measure.Customers * Uncounted(node.Key) / Unit * peak);
            Most += measure.Customers * Uncounted(node.Key);
        }
    }
}
