using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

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
        var tooHigh = Math.Max(sensed - settings.Voltage - Tap.HalfBand, -headroom) - slack;
        var tooLow = settings.Voltage - Tap.HalfBand - sensed - slack;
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
