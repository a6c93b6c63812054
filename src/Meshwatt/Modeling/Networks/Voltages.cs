using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// Each bus's squared voltage, inside the band, and its angle where a loop makes that matter. Only a grid fixes a voltage:
/// an island's set-point is the plan's to choose, so it does not matter which of its sources holds it.
/// </summary>
internal sealed class Voltages
{
    /// <summary>Variables hold this many times the per-unit value, which brings their factors near those of flows in kW.</summary>
    public const double Stretch = 1e4;

    private readonly Period period;
    private readonly Linear[] rises;
    private readonly Linear[] squares;
    private readonly Linear?[] angles;
    private readonly (double Least, double Most)[] ranges;

    public Voltages(Period period)
    {
        this.period = period;
        var (circuit, band) = (period.Design.Circuit, period.Site.Network.Voltage);
        (rises, angles) = (new Linear[circuit.Buses.Count], new Linear?[circuit.Buses.Count]);
        (squares, ranges) = (new Linear[circuit.Buses.Count], new (double, double)[circuit.Buses.Count]);
        foreach (var island in Enumerable.Range(0, circuit.Buses.Count).GroupBy(bus => circuit.Islands[bus]))
        {
            var connections = period.Site.Grid.Where(connection => period.Design.IslandOf(connection.Node) == island.Key).ToList();
            var hasLoop =
                circuit.Branches.Count(branch =>
                    circuit.Islands[branch.From] == island.Key && !period.Design.Branches.IsInPlaceOfAnother(branch.Name)
                ) >= island.Count()
                || connections.Count > 1;
            foreach (var bus in island.Where(bus => period.Feeders?.Reduction.Removes(bus) != true))
            {
                var name = circuit.Buses[bus];
                var own = connections.Find(connection => connection.Node == name);
                double? Held(int step) => own is not null && period.IsAvailable(own, step) ? own.Voltage : null;
                bool IsReference(int step) =>
                    Held(step) is not null || (bus == island.Key && !connections.Exists(each => period.IsAvailable(each, step)));
                var node = new Component(period, Element.Node, name, "");
                var isHeld = Enumerable.Range(0, period.Steps).All(step => Held(step) is not null);
                rises[bus] = period.Block.Variable(
                    isHeld ? node.Family("voltage") : BandAt(period.Site, name),
                    period.Each(step => Rise(Held(step) ?? band.Min)),
                    period.Each(step => Rise(Held(step) ?? band.Max))
                );
                squares[bus] = 1 + (rises[bus] / Stretch);
                ranges[bus] = (period.Each(step => Held(step) ?? band.Min).Min(), period.Each(step => Held(step) ?? band.Max).Max());
                angles[bus] = hasLoop ? node.Signed("angle", period.Each(step => IsReference(step) ? 0 : double.PositiveInfinity)) : null;
                node.Record(Quantity.Voltage, Squared(bus));
            }
        }
    }

    /// <summary>How fast a bus's variable rises with its voltage.</summary>
    public static double Slope(double voltage) => 2 * Stretch * voltage;

    /// <summary>Names the band as a limit at a node.</summary>
    public static NamedGroup BandAt(Site site, string node)
    {
        var band = site.Network.Voltage;
        return new($"{node}.node.voltage", Invariant($"the voltage band of {band.Min:G6} to {band.Max:G6} pu at {node}"));
    }

    public Linear Squared(int bus) => squares[bus];

    /// <summary>The least and most that a bus's squared voltage can be in a step.</summary>
    public (double Least, double Most) RangeIn(int bus, int step)
    {
        var column = period.Block.Model.Columns[rises[bus].Terms[0].Column(step)];
        return (1 + (column.Lower / Stretch), 1 + (column.Upper / Stretch));
    }

    public SquaredVoltage At(int bus) => new(Squared(bus), Math.Pow(ranges[bus].Least, 2), Math.Pow(ranges[bus].Most, 2));

    /// <summary>
    /// Ties a branch's ends by the flows at its middle. The magnitudes' equation is exact; the angles' takes the voltages as 1.
    /// </summary>
    /// <param name="component">Names the constraints.</param>
    /// <param name="branch">The branch.</param>
    /// <param name="sides">The voltages on either side of its impedance.</param>
    /// <param name="p">Its active flow.</param>
    /// <param name="q">Its reactive flow.</param>
    /// <param name="isThere">1 while it is in service. At 0 its ends may differ by all that the band and the other branches allow.</param>
    public void Tie(
        Component component,
        CircuitBranch branch,
        (SquaredVoltage From, SquaredVoltage To) sides,
        Linear p,
        Linear q,
        Linear isThere
    )
    {
        var (band, (near, far)) = (period.Site.Network.Voltage, sides);
        var drop = near.Value - far.Value - (2 * ((branch.R * p) + (branch.X * q)));
        Hold("voltage_drop", Stretch * drop, () => Math.Max(near.Most - far.Least, far.Most - near.Least));
        if ((angles[branch.From], angles[branch.To]) is ({ } from, { } to))
        {
            Hold("angle_drop", from - to - (Stretch * (branch.Shift + (branch.Tap * ((branch.X * p) - (branch.R * q))))), () =>
                period.Design.Circuit.Branches.Sum(WidestAngle)
            );
        }

        void Hold(string what, Linear error, Func<double> widest)
        {
            if (isThere.IsConstant)
            {
                component.Require(what, error == 0);
                return;
            }

            var room = Stretch * widest() * (1 - isThere);
            component.Require($"{what}_most", error <= room);
            component.Require($"{what}_least", error >= -room);
        }

        // The limit on a branch's loss keeps |z|·|s| below the product of the band's edges.
        double WidestAngle(CircuitBranch each) =>
            Math.Abs(each.Shift)
            + (
                each.Tap
                * band.Max
                / Math.Min(each.Tap, 1)
                * Math.Min(
                    band.Min,
                    double.Hypot(each.R, each.X) * (each.IsRatingIgnored ? null : each.Kva) * band.Max / band.Min ?? band.Min
                )
            );
    }

    /// <summary>Gives two buses one angle. Only for a path that is part of no loop, where the angle across it matters to nothing.</summary>
    public void TieAngles(Component component, int first, int second)
    {
        if ((angles[first], angles[second]) is ({ } from, { } to))
        {
            component.Require("angle_drop", from == to);
        }
    }

    /// <summary>A squared voltage where <paramref name="isOn"/> is 1, and 0 where it is 0.</summary>
    public static Linear SquaredIf(Component component, string what, SquaredVoltage squared, Linear isOn)
    {
        if (isOn.IsConstant)
        {
            return isOn * squared.Value;
        }

        var (low, high, product) = (squared.Least, squared.Most, component.Variable(what) / Stretch);
        component.Require($"{what}_on_most", Stretch * product <= Stretch * (squared.Value - (low * (1 - isOn))));
        component.Require($"{what}_on_least", Stretch * product >= Stretch * (squared.Value - (high * (1 - isOn))));
        component.Require($"{what}_off_most", Stretch * product <= Stretch * high * isOn);
        component.Require($"{what}_off_least", Stretch * product >= Stretch * low * isOn);
        return product;
    }

    /// <summary>Keeps a bus at a voltage where <paramref name="isHeld"/> is 1.</summary>
    public void Regulate(NamedGroup family, int bus, double voltage, Linear isHeld)
    {
        var band = period.Site.Network.Voltage;
        var (off, isFree) = (rises[bus] - Rise(voltage), 1 - isHeld);
        period.Block.Require(family, off == 0, step => isFree[step].IsZero);
        bool IsOpen(int step) => !isFree[step].IsConstant;
        period.Block.Require(family with { Name = $"{family.Name}_most" }, off <= (Rise(band.Max) - Rise(voltage)) * isFree, IsOpen);
        period.Block.Require(family with { Name = $"{family.Name}_least" }, off >= (Rise(band.Min) - Rise(voltage)) * isFree, IsOpen);
    }

    /// <summary>The constraint that holds a bus's voltage in a step this much higher than at the point, or lower if negative.</summary>
    public Row BackOff(Point point, int bus, int step, double change) =>
        period.Feeders?.BackOff(point, bus, step, change)
        ?? point.BackOffRow(new($"{period.Design.Circuit.Buses[bus]}.voltage_back_off"), rises[bus], step, Slope(1) * change);

    /// <inheritdoc cref="BackOff(Point, int, int, double)"/>
    public Row BackOff(Point point, string node, int step, double change) =>
        BackOff(point, period.Design.Circuit.BusOf(node), step, change);

    private static double Rise(double voltage) => Stretch * ((voltage * voltage) - 1);
}

/// <summary>A squared voltage, and the least and most that it can be.</summary>
internal sealed record SquaredVoltage(Linear Value, double Least, double Most)
{
    public SquaredVoltage Times(double factor) => new(factor * Value, factor * Least, factor * Most);
}
