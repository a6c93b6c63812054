using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Feeders;

/// <summary>Reads the traces of the removed buses and branches out of a period's solution.</summary>
/// <param name="feeders">The period's subfeeders.</param>
/// <param name="trace">Gives a trace over the whole schedule.</param>
/// <param name="first">The period's first step in that.</param>
internal sealed class RemovedTraces(ReducedFeeders feeders, Func<TraceKey, double[]> trace, int first)
{
    private readonly Period period = feeders.Period;
    private readonly NetworkReduction reduction = feeders.Reduction;
    private readonly IReadOnlyList<string> names = feeders.Period.Design.Circuit.Buses;

    /// <summary>The loads and injections, which are all that the exact flow needs.</summary>
    public void WriteFixedPowers()
    {
        foreach (var bus in Enumerable.Range(0, names.Count).Where(bus => feeders.IsSettled || reduction.Removes(bus)))
        {
            if (reduction.Removes(bus) && reduction.Load(period, bus) is { } load)
            {
                Write(Element.Load, names[bus], "", Array.ConvertAll(load, power => -power));
            }

            foreach (var injection in reduction.Injections[bus])
            {
                var (kw, kvar) = (period.Values(injection.Kw), period.Values(injection.Kvar));
                Write(Element.Injection, injection.Node, injection.Name, [.. kw.Zip(kvar, (p, q) => new Complex(p, q))]);
            }
        }
    }

    /// <summary>The voltages, and the flows of branches and shunts. These replace what the model has at the subfeeders' ends.</summary>
    public void WriteFlows(Point point)
    {
        if (feeders.IsSettled)
        {
            reduction.Passive!.Write(period, new(trace, first));
            return;
        }

        var draws = reduction.Draws(period);
        foreach (var model in feeders.Models)
        {
            var (subfeeder, flow) = (model.Subfeeder, new SubfeederFlow(model.Subfeeder, draws));
            BusTraces[] buses = [.. Enumerable.Range(1, subfeeder.Count - 1).Select(i => TracesOf(subfeeder, i))];
            for (var step = 0; step < period.Steps; step++)
            {
                flow.Solve(model.EndsAt(point, step), step);
                for (var i = 1; i < subfeeder.Count; i++)
                {
                    buses[i - 1].Write(first + step, flow.Injections(i), flow.Voltages[i]);
                }
            }
        }
    }

    private static TraceKey Active(Element element, string node, string name) =>
        new(element, node, name, Quantity.Injection, Carrier.Electricity);

    private static TraceKey Reactive(Element element, string node, string name) => new(element, node, name, Quantity.Reactive);

    /// <summary>As in the model, a power that is always zero has no trace.</summary>
    private void Write(Element element, string node, string name, Complex[] powers)
    {
        var kw = Array.Exists(powers, power => power.Real != 0) ? trace(Active(element, node, name)) : null;
        var kvar = Array.Exists(powers, power => power.Imaginary != 0) ? trace(Reactive(element, node, name)) : null;
        for (var step = 0; step < powers.Length; step++)
        {
            kw?[first + step] += powers[step].Real;
            kvar?[first + step] += powers[step].Imaginary;
        }
    }

    private BusTraces TracesOf(Subfeeder subfeeder, int i)
    {
        var (bus, span, isRemoved) = (subfeeder.Buses[i], subfeeder.Spans[i], subfeeder.IsRemoved(i));
        (double[], double[]) End(string node) =>
            (trace(Active(Element.Branch, node, span.Branch.Name)), trace(Reactive(Element.Branch, node, span.Branch.Name)));
        var shunts = reduction.Shunts[bus].Where(shunt => isRemoved && shunt.Takes != 0);
        return new(
            End(names[subfeeder.Buses[span.Parent]]),
            End(names[bus]),
            isRemoved ? trace(new(Element.Node, names[bus], "", Quantity.Voltage)) : null,
            [.. shunts.Select(shunt => (trace(Reactive(Element.Shunt, shunt.Node, shunt.Name)), -shunt.Takes.Imaginary))]
        );
    }

    /// <summary>The traces of a bus, and of the branch that feeds it.</summary>
    private sealed record BusTraces(
        (double[] Kw, double[] Kvar) Near,
        (double[] Kw, double[] Kvar) Far,
        double[]? Voltage,
        (double[] Kvar, double AtOne)[] Shunts
    )
    {
        public void Write(int step, (Complex Near, Complex Far) injections, double squaredVoltage)
        {
            (Near.Kw[step], Near.Kvar[step]) = (injections.Near.Real, injections.Near.Imaginary);
            (Far.Kw[step], Far.Kvar[step]) = (injections.Far.Real, injections.Far.Imaginary);
            Voltage?[step] = Math.Sqrt(squaredVoltage);
            foreach (var (kvar, atOne) in Shunts)
            {
                kvar[step] = atOne * squaredVoltage;
            }
        }
    }
}
