using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>Switches a shunt on beyond one setting, and off beyond the other.</summary>
internal sealed class ShuntRelay : LocalControl
{
    private readonly ShuntControl settings;
    private readonly int turn;
    private readonly Func<FlowSolution, double>? measure;

    /// <param name="site">The case.</param>
    /// <param name="circuit">The circuit that the island is part of.</param>
    /// <param name="island">The island.</param>
    /// <param name="shunt">Its place among the island's shunts.</param>
    /// <param name="turn">When it acts.</param>
    public ShuntRelay(Site site, Circuit circuit, Island island, int shunt, int turn)
    {
        (Index, Shunt, settings, this.turn) = (shunt, island.Shunts[shunt], island.Shunts[shunt].Control!, turn);
        if (settings.By == ShuntSignal.Voltage && island.Local(circuit.BusOf(settings.Node ?? Shunt.Node)) is { } bus)
        {
            measure = flow => flow.Voltages[bus].Magnitude;
        }
        else if (
            settings.MeasuresFlow
            && island.Branches.Index().FirstOrDefault(each => each.Item.Name == settings.Branch) is (var i, { } branch)
        )
        {
            var end = settings.Node == circuit.Buses[island.Buses[branch.To]] ? BranchEnd.To : BranchEnd.From;
            var kv = site.Nodes[circuit.Buses[island.Buses[branch.Bus(end)]]].Kv ?? site.Network.Kv;
            measure = flow => Reading(flow.Branches[i].At(end), flow.Voltages[branch.Bus(end)].Magnitude * kv ?? 0);
        }
    }

    public int Index { get; }

    public CircuitShunt Shunt { get; }

    public override int Stated(Timeline timeline, int step) => settings.IsOnByDefault(timeline, step) ? 1 : 0;

    public override int? Turn(IReadOnlyCollection<int> feeding) => feeding.Count > 0 ? turn : null;

    public override int Next(int position, FlowSolution flow, int byClock, double slack)
    {
        var (voltage, raising) = (flow.Voltages[Shunt.Bus].Magnitude, Shunt.Takes.Imaginary < 0 ? 1 : 0);
        if (voltage < settings.MinVoltage || voltage > settings.MaxVoltage)
        {
            return voltage < settings.MinVoltage ? raising : 1 - raising;
        }

        if (measure is null)
        {
            return byClock;
        }

        var (value, on, off) = (measure(flow), Scaled(settings.OnAt!.Value), Scaled(settings.OffAt!.Value));
        return (value - on) * (on - off) > 0 ? 1
            : (value - off) * (off - on) > 0 ? 0
            : position;
    }

    private double Reading(Complex entering, double kv) =>
        settings.By switch
        {
            ShuntSignal.Kvar => entering.Imaginary,
            ShuntSignal.Current => entering.Magnitude / (Math.Sqrt(3) * kv),
            _ => entering == 0 ? 1 : Scaled(Math.CopySign(entering.Real / entering.Magnitude, entering.Imaginary)),
        };

    /// <summary>A power factor runs from 0 lagging, through 1, to 2 leading.</summary>
    private double Scaled(double value) => settings.By == ShuntSignal.PowerFactor && double.IsNegative(value) ? 2 + value : value;
}
