using System.Numerics;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// The marginal prices at a subfeeder's removed buses, from those at its kept ones, by the optimality conditions of its branch flow
/// equations. They are right while no limit binds inside it.
/// </summary>
/// <remarks>
/// A price is per kW + j·per kvar. Across a branch it rises by what the further loss costs, and by what the further drop of voltage does.
/// </remarks>
internal sealed class RemovedPrices(Subfeeder subfeeder)
{
    /// <summary>Each leaves a few per cent of the error before it.</summary>
    private const int Sweeps = 5;

    /// <summary>A limit may bind where a solution is this near to it, in squared voltage or as a share of a rating.</summary>
    private const double Near = 1e-3;

    private readonly Complex[] prices = new Complex[subfeeder.Count];

    /// <summary>What a higher squared voltage at each bus would save at and beyond it.</summary>
    private readonly double[] voltageValues = new double[subfeeder.Count];

    /// <summary>What a higher squared current in each branch would cost.</summary>
    private readonly double[] currentCosts = new double[subfeeder.Count];

    /// <summary>The price of a kW at each removed node in each step, given those of a kW and a kvar at the others.</summary>
    public static IEnumerable<(string Node, double[] Prices)> Of(ReducedFeeders feeders, Point point, Func<string, int, Complex> kept)
    {
        var (period, draws) = (feeders.Period, feeders.Reduction.Draws(feeders.Period));
        foreach (var model in feeders.Models)
        {
            var (subfeeder, flow, own) = (model.Subfeeder, new SubfeederFlow(model.Subfeeder, draws), new RemovedPrices(model.Subfeeder));
            var nodes = Array.ConvertAll(subfeeder.Buses, bus =>
                (Node: period.Design.Circuit.Buses[bus], Prices: new double[period.Steps])
            );
            for (var step = 0; step < period.Steps; step++)
            {
                flow.Solve(model.EndsAt(point, step), step);
                own.Solve(flow, kept(nodes[0].Node, step), kept(nodes[subfeeder.FarEnd].Node, step));
                for (var i = 0; i < nodes.Length; i++)
                {
                    nodes[i].Prices[step] = own.prices[i].Real;
                }
            }

            foreach (var node in nodes.Where((_, i) => subfeeder.IsRemoved(i)))
            {
                yield return node;
            }
        }
    }

    /// <summary>The removed nodes that must stay for the prices to be right, since a limit may bind there.</summary>
    public static HashSet<string> Congested(ReducedFeeders feeders, Point point)
    {
        var (period, draws, congested) = (feeders.Period, feeders.Reduction.Draws(feeders.Period), new HashSet<string>());
        foreach (var model in feeders.Models)
        {
            var (subfeeder, flow) = (model.Subfeeder, new SubfeederFlow(model.Subfeeder, draws));
            for (var step = 0; step < period.Steps; step++)
            {
                flow.Solve(model.EndsAt(point, step), step);
                var buses = Extremes(subfeeder, flow.Voltages, feeders.Reduction.Band).Concat(Loaded(subfeeder, flow));
                congested.UnionWith(buses.Where(subfeeder.IsRemoved).Select(i => period.Design.Circuit.Buses[subfeeder.Buses[i]]));
            }
        }

        return congested;
    }

    /// <summary>The buses at an edge of the band that are nearer to it than their parent, and than any that they feed.</summary>
    private static HashSet<int> Extremes(Subfeeder subfeeder, double[] voltages, Interval band)
    {
        const double same = 1e-9;
        double Room(int bus) => Math.Min(voltages[bus] - band.Low, band.High - voltages[bus]);
        var extremes = new HashSet<int>();
        for (var i = 1; i < voltages.Length; i++)
        {
            var parent = subfeeder.Spans[i].Parent;
            if (Room(i) < Near && Room(i) < Room(parent) - same)
            {
                extremes.Remove(parent);
                extremes.Add(i);
            }
        }

        return extremes;
    }

    /// <summary>The ends of the section's branches that are at their ratings.</summary>
    private static IEnumerable<int> Loaded(Subfeeder subfeeder, SubfeederFlow flow) =>
        Enumerable.Range(1, subfeeder.FarEnd).Where(i => flow.Loading(i) > 1 - Near).SelectMany(i => new[] { i - 1, i });

    private void Solve(SubfeederFlow flow, Complex atRoot, Complex atFarEnd)
    {
        Array.Clear(voltageValues);
        prices[0] = atRoot;

        // What the far end's price differs by shows the value of its voltage. The solver's own error is spread along the section.
        var (beyond, error) = (0.0, Complex.Zero);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            SweepOutward(flow, error);
            if (subfeeder.FarEnd > 0)
            {
                var (left, slope) = (atFarEnd - prices[subfeeder.FarEnd], 2 * subfeeder.Impedance);
                var more = (left / slope).Real;
                (beyond, error) = (beyond + more, error + left - (more * slope));
            }

            SweepInward(flow, beyond);
        }

        SweepOutward(flow, error);
    }

    private void SweepOutward(SubfeederFlow flow, Complex error)
    {
        for (var i = 1; i < subfeeder.Count; i++)
        {
            ref readonly var span = ref subfeeder.Spans[i];
            var (before, value) = (prices[span.Parent], voltageValues[i] / span.FarRatio);
            currentCosts[i] = (span.R * before.Real) + (span.X * before.Imaginary) + (span.Z * span.Z * value);
            var forLoss = 2 * currentCosts[i] / (span.FarRatio * flow.Voltages[i]) * flow.Received[i];
            prices[i] = before + forLoss + (2 * value * new Complex(span.R, span.X)) + (subfeeder.ShareOfSection(i) * error);
        }
    }

    private void SweepInward(SubfeederFlow flow, double beyond)
    {
        Array.Clear(voltageValues);
        voltageValues[subfeeder.FarEnd] = beyond;
        for (var i = subfeeder.Count - 1; i > 0; i--)
        {
            ref readonly var span = ref subfeeder.Spans[i];
            var forShunts = (prices[i] * Complex.Conjugate(subfeeder.Admittances[i])).Real;
            voltageValues[i] += (currentCosts[i] * flow.SquaredCurrents[i] / flow.Voltages[i]) - forShunts;
            voltageValues[span.Parent] += voltageValues[i] * span.NearRatio / span.FarRatio;
        }
    }
}
