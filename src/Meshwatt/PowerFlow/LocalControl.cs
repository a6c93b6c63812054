using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>The relay of a tap changer or a switched shunt in one island. A shunt's position is 1 while it is on, else 0.</summary>
internal abstract class LocalControl
{
    /// <summary>Its position at the start, and while it has nothing to act on.</summary>
    public abstract int Stated(Timeline timeline, int step);

    /// <summary>When it acts among the others, the lowest first; null where it keeps its stated position.</summary>
    /// <param name="feeding">The island's buses that a grid holds.</param>
    public abstract int? Turn(IReadOnlyCollection<int> feeding);

    /// <summary>The position that it moves to, which is the same one where it rests.</summary>
    /// <param name="position">Where it is.</param>
    /// <param name="flow">The power flow with it there.</param>
    /// <param name="byClock">Its stated position in this step.</param>
    /// <param name="slack">Per unit by which a tap's band is taken to be wider on each side.</param>
    public abstract int Next(int position, FlowSolution flow, int byClock, double slack);
}

/// <summary>Steps a tap until the voltage that it senses has entered its band.</summary>
internal sealed class TapRelay(Island island, int branch) : LocalControl
{
    /// <summary>It takes this share of the steps that it expects to need at once, and so stops where single steps would.</summary>
    private const double Stride = 0.7;

    private readonly int? remote = island.Branches[branch].Control!.Remote is { } bus ? island.Local(bus) : null;

    public int Branch => branch;

    public CircuitBranch Unit => island.Branches[branch];

    private CircuitTap Tap => Unit.Control!;

    public override int Stated(Timeline timeline, int step) => Tap.Settings.Position;

    /// <summary>Time delays grow away from the source, so a tap waits for those above it.</summary>
    public override int? Turn(IReadOnlyCollection<int> feeding)
    {
        if ((Tap.Remote is not null && remote is null) || !Tap.IsFedForward(Unit, island.Buses.Count, island.Branches, feeding))
        {
            return null;
        }

        var parts = Circuit.Join(island.Buses.Count, island.Branches.Where(each => each.Control is null));
        var (reached, source) = (feeding.Select(bus => parts[bus]).ToHashSet(), parts[Unit.Across(Unit.Bus(Tap.Settings.Regulates))]);
        var above = 0;
        for (; !reached.Contains(source); above++)
        {
            var beside = island.Branches.Where(each => reached.Contains(parts[each.From]) || reached.Contains(parts[each.To])).ToList();
            reached.UnionWith(beside.SelectMany(each => new[] { parts[each.From], parts[each.To] }));
        }

        return above;
    }

    public TapReading Read(FlowSolution flow) =>
        new(flow.Voltages[remote ?? Unit.Bus(Tap.Settings.Regulates)].Magnitude, -flow.Branches[branch].At(Tap.Settings.Regulates));

    public override int Next(int position, FlowSolution flow, int byClock, double slack)
    {
        var (settings, (held, leaving)) = (Tap.Settings, Read(flow));
        var local = flow.Voltages[Unit.Bus(settings.Regulates)].Magnitude;
        var sensed = (held - (Tap.Compensation * Complex.Conjugate(leaving) / held)).Magnitude;
        var perStep = local * settings.Step / settings.Turns(position);
        var headroom = settings.MaxVoltage - local ?? double.PositiveInfinity;
        var tooHigh = Math.Max(sensed - settings.Voltage - Tap.Leeway, -headroom) - slack;
        var tooLow = settings.Voltage - Tap.Leeway - sensed - slack;
        int Steps(double by) => (int)Math.Max(1, Stride * by / perStep);
        var up =
            tooHigh > 0 ? -Steps(tooHigh)
            : tooLow > 0 && headroom - slack >= perStep ? Steps(Math.Min(tooLow, headroom))
            : 0;
        return Math.Clamp(position + (Tap.Direction * up), settings.MinPosition, settings.MaxPosition);
    }
}

/// <summary>The voltage at the bus that a tap holds, and the kW + j·kvar that leave its regulated end.</summary>
internal readonly record struct TapReading(double Voltage, Complex Leaving);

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

    public override int Stated(Timeline timeline, int step) => settings.IsOnUnprompted(timeline, step) ? 1 : 0;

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
