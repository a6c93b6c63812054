using System.Numerics;
using System.Runtime.InteropServices;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>
/// The electric traces of a dispatch, sorted by bus. Branches and shunts are left out, since the power flow finds their power itself.
/// </summary>
internal sealed class BusPowers
{
    private readonly List<(TraceKey Key, double[] Values)>?[] traces;
    private readonly double[]?[] voltages;
    private readonly Dictionary<TraceKey, double[]> positions = [];

    public BusPowers(Circuit circuit, Dispatch dispatch)
    {
        traces = new List<(TraceKey, double[])>?[circuit.Buses.Count];
        voltages = new double[]?[circuit.Buses.Count];
        foreach (var (key, values) in dispatch.Traces)
        {
            if (key.Quantity == Quantity.Voltage)
            {
                voltages[circuit.BusOf(key.Node)] = values;
            }
            else if (key.Quantity is Quantity.TapPosition or Quantity.SwitchedOn)
            {
                positions[key] = values;
            }
            else if (
                key.Element is not (Element.Branch or Element.Shunt)
                && key is { Quantity: Quantity.Reactive } or { Quantity: Quantity.Injection, Carrier: Carrier.Electricity }
            )
            {
                (traces[circuit.BusOf(key.Node)] ??= []).Add((key, values));
            }
        }
    }

    /// <param name="draws">For each bus and step, the kW + j·kvar that it takes.</param>
    public BusPowers(Complex[][] draws)
    {
        static List<(TraceKey, double[])> Traces(Complex[] draw) =>
            [
                (new(Element.Load, "", "", Quantity.Injection), Array.ConvertAll(draw, power => -power.Real)),
                (new(Element.Load, "", "", Quantity.Reactive), Array.ConvertAll(draw, power => -power.Imaginary)),
            ];
        (traces, voltages) = (Array.ConvertAll(draws, Traces), new double[]?[draws.Length]);
    }

    /// <summary>Null where the optimiser gives the bus no voltage.</summary>
    public double? PlannedVoltage(int bus, int step) => voltages[bus]?[step] is > 0 and var voltage ? voltage : null;

    /// <summary>Where the dispatch has a tap or a switched shunt, if anywhere.</summary>
    public double? Position(TraceKey key, int step) => positions.GetValueOrDefault(key)?[step];

    /// <summary>The net injection at a bus, what its served load and equipment take, and what its equipment gives.</summary>
    public (Complex Net, double Taken, double Given) At(int bus, int step)
    {
        double kw = 0,
            kvar = 0,
            taken = 0,
            given = 0;
        foreach (ref readonly var trace in CollectionsMarshal.AsSpan(traces[bus]))
        {
            ref readonly var key = ref trace.Key;
            var value = trace.Values[step];
            if (key.Quantity == Quantity.Reactive)
            {
                kvar += value;
                continue;
            }

            kw += value;
            if (key.Element is Element.Device or Element.Injection && value > 0)
            {
                given += value;
            }
            else if (key.Element != Element.Grid)
            {
                taken -= value;
            }
        }

        return (new(kw, kvar), taken, given);
    }

    public Complex Import(int bus, string connection, int step)
    {
        var power = Complex.Zero;
        foreach (var (key, values) in traces[bus] ?? [])
        {
            if (key.Element == Element.Grid && key.Name == connection)
            {
                power += key.Quantity == Quantity.Reactive ? new(0, values[step]) : new Complex(values[step], 0);
            }
        }

        return power;
    }
}
