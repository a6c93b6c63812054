using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// A controlled tap during a period, as a relaxation: its ratio is anywhere in its range that keeps the sensed voltage in the control's
/// band. The exact flow then says which position the control takes, and a plan is pinned to that.
/// </summary>
internal sealed class TapChanger : IRelaxedControl
{
    /// <summary>The band is wider by this many per unit, for the error in the losses.</summary>
    private const double Margin = 5e-4;

    /// <summary>Squared voltages that differ by this much are the same to the AC check.</summary>
    private const double Close = 5e-5;

    /// <summary>A pinned tap can no longer make up for the error in the losses, so its squared voltage is given this much room.</summary>
    private const double Play = 2 * Margin;

    private readonly Period period;
    private readonly Component component;
    private readonly CircuitBranch unit;
    private readonly CircuitTap tap;
    private readonly TapControl settings;
    private readonly Linear isThere;
    private readonly bool[] mustAct;

    /// <summary>On the side of the taps that faces their bus.</summary>
    private readonly SquaredVoltage outer;

    /// <summary>
    /// The squared voltage that it senses, less the compensator's own squared drop, and the least that this can be inside the band.
    /// </summary>
    private Linear sensed = 0;
    private double floor;

    /// <param name="component">Names its constraints.</param>
    /// <param name="unit">Its transformer.</param>
    /// <param name="outer">What the voltage behind its winding would be at position 0.</param>
    /// <param name="isThere">1 while it is in service.</param>
    public TapChanger(Component component, CircuitBranch unit, SquaredVoltage outer, Linear isThere)
    {
        (period, this.component, this.unit, this.outer, this.isThere) = (component.Period, component, unit, outer, isThere);
        (tap, settings) = (unit.Control!, unit.Control!.Settings);
        var circuit = period.Design.Circuit;
        var undecided = period
            .Site.Network.Branches.Where(each => each is { IsCandidate: true, Choice: null })
            .Select(each => each.Name)
            .ToHashSet();
        var mayAct = Acts(circuit.Branches);
        mustAct = Acts([.. circuit.Branches.Where(each => !undecided.Contains(each.Name) || each.Name == unit.Name)]);

        var moved = component.Signed("tap_change", period.Each(step => mayAct[step] ? Voltages.Stretch * Span : 0));
        var squared = (outer.Value * Ratio(settings.Position)) + (moved / Voltages.Stretch);
        Inner = new(squared, outer.Least * Ratio(settings.MaxPosition), outer.Most * Ratio(settings.MinPosition));
        period.Block.Require(component.Family("tap_highest"), Voltages.Stretch * Room(1) >= 0, step => mayAct[step]);
        period.Block.Require(component.Family("tap_lowest"), Voltages.Stretch * Room(-1) >= 0, step => mayAct[step]);
        period.Derive(Key, (point, step) => point[isThere, step] > 0.5 ? Position(point, step) : 0);
    }

    public TraceKey Key => ControlTraces.Of(unit, period.Design.Circuit.Buses);

    /// <summary>Between the taps and the transformer's impedance.</summary>
    public SquaredVoltage Inner { get; }

    private double Span => outer.Most * (Ratio(settings.MinPosition) - Ratio(settings.MaxPosition));

    /// <summary>
    /// A tap that acts is guided by the voltage that it senses, so that it can still follow whatever the plan then changes.
    /// </summary>
    public Row? Guide(Point point, int step, int position, TapReading? reading)
    {
        if (reading is not { } exact)
        {
            return Math.Abs(Position(point, step) - position) > 1e-3 ? At(step, position, RowRole.Limiting) : null;
        }

        var (now, found) = (point[sensed, step], Sensed(exact));
        var (up, down) = (Math.Min(found, Square(settings.Voltage + tap.HalfBand)), Math.Max(found, floor));
        return up > now + (2 * Close) ? Sensing(step, up - Close, double.PositiveInfinity, RowRole.Limiting)
            : down < now - (2 * Close) ? Sensing(step, double.NegativeInfinity, down + Close, RowRole.Limiting)
            : null;
    }

    public IEnumerable<Row> Pin(int step, int position, TapReading? reading) =>
        reading is { } exact
            ? [At(step, position, RowRole.Fixing), Sensing(step, Sensed(exact) - Play, Sensed(exact) + Play, RowRole.Relaxing)]
            : [At(step, position, RowRole.Fixing)];

    /// <summary>Keeps the sensed voltage in the band, but for what the ends of the range may leave unmended.</summary>
    /// <param name="voltages">The buses' voltages.</param>
    /// <param name="kw">What leaves the regulated end.</param>
    /// <param name="kvar">Likewise.</param>
    /// <param name="mostKva">The most that can.</param>
    public void Regulate(Voltages voltages, Linear kw, Linear kvar, double mostKva)
    {
        var (local, compensation) = (voltages.At(unit.Bus(settings.Regulates)), tap.Compensation);
        var reach = Reach(voltages, local, mostKva);
        var drop = compensation == 0 ? 0 : compensation.Magnitude * mostKva;
        if (settings.MaxVoltage is { } limit)
        {
            Keep("tap_limit", -1, local, local.Value, Square(limit + Margin), reach.Most);
        }

        var held = tap.Remote is { } bus ? voltages.At(bus) : local;
        sensed = held.Value - (2 * ((compensation.Real * kw) + (compensation.Imaginary * kvar)));
        if (double.IsInfinity(drop))
        {
            return;
        }

        var (least, most) = tap.Remote is null ? (reach.Least - (2 * drop), reach.Most + (2 * drop)) : (held.Least, held.Most);
        floor = Square(settings.Voltage - tap.HalfBand - Margin) - (drop * drop / local.Least);
        if (settings.MaxVoltage is { } first)
        {
            var stopped = first / (1 + (settings.Step / settings.Turns(settings.MinPosition)));
            floor = Math.Min(floor, tap.Remote is null ? Square(stopped - Margin) - (2 * drop) : held.Least);
        }

        Keep("tap_band_low", 1, held, sensed, floor, least);
        Keep("tap_band_high", -1, held, sensed, Square(settings.Voltage + tap.HalfBand + Margin), most);
    }

    private static double Square(double value) => value * value;

    private Row At(int step, int position, RowRole role)
    {
        var off = Voltages.Stretch * (Inner.Value - (Ratio(position) * outer.Value));
        return period.Block.RowOf(component.Family("tap_back_off"), step, 0, 0, (off, 1)) with { Role = role };
    }

    private Row Sensing(int step, double least, double most, RowRole role)
    {
        var (family, stretch) = (component.Family("tap_band_back_off"), Voltages.Stretch);
        return period.Block.RowOf(family, step, stretch * least, stretch * most, (sensed, stretch)) with { Role = role };
    }

    private double Sensed(TapReading exact) =>
        Square(exact.Voltage)
        - (2 * ((tap.Compensation.Real * exact.Leaving.Real) + (tap.Compensation.Imaginary * exact.Leaving.Imaginary)));

    /// <summary>The inner squared voltage over the outer one.</summary>
    private double Ratio(int position) => 1 / Square(settings.Turns(position));

    private double Position(Point point, int step) => (Math.Sqrt(point[outer.Value, step] / point[Inner.Value, step]) - 1) / settings.Step;

    /// <summary>From 0 at the highest position (for 1) or the lowest (for −1), up to <see cref="Span"/> at the other.</summary>
    private Linear Room(int toward) =>
        toward * (Inner.Value - (outer.Value * Ratio(toward > 0 ? settings.MaxPosition : settings.MinPosition)));

    /// <summary>The least squared voltage that the regulated end can have at full boost, and the most at full buck.</summary>
    private (double Least, double Most) Reach(Voltages voltages, SquaredVoltage local, double mostKva)
    {
        var source = voltages.At(unit.Across(unit.Bus(settings.Regulates)));
        double Extreme(int raising, double from)
        {
            var placed = unit.AtPosition(raising * tap.Direction > 0 ? settings.MaxPosition : settings.MinPosition);
            var drop = raising * 2 * double.Hypot(placed.R, placed.X) * mostKva;
            return settings.Regulates == BranchEnd.To ? (from / Square(placed.Tap)) - drop : (from - drop) * Square(placed.Tap);
        }

        return (Math.Max(local.Least, Extreme(1, source.Least)), Math.Min(local.Most, Extreme(-1, source.Most)));
    }

    /// <summary>
    /// Holds a squared voltage on its side of an edge, less a chord to the worst that it can be with the tap at the end of its range.
    /// </summary>
    /// <param name="what">Names the constraints.</param>
    /// <param name="side">1 for a lower edge, −1 for an upper one.</param>
    /// <param name="bus">What the value is where the transformer is not there.</param>
    /// <param name="value">The squared voltage.</param>
    /// <param name="edge">Its limit.</param>
    /// <param name="worst">The furthest that it can be beyond that with no tap left.</param>
    private void Keep(string what, int side, SquaredVoltage bus, Linear value, double edge, double worst)
    {
        var atEnd = Math.Max(0, side * (edge - worst)) * (1 - (Room(side * tap.Direction) / Span));
        var absent = Math.Max(0, side * (edge - (side > 0 ? bus.Least : bus.Most))) * (1 - isThere);
        period.Block.Require(component.Family(what), Voltages.Stretch * ((side * (value - edge)) + atEnd + absent) >= 0, step =>
            mustAct[step]
        );
    }

    /// <summary>The steps in which its control acts, in a network of the given branches.</summary>
    private bool[] Acts(IReadOnlyList<CircuitBranch> branches)
    {
        var (circuit, known) = (period.Design.Circuit, new Dictionary<string, bool>());
        var hears =
            tap.Remote is not { } remote || (Circuit.Join(circuit.Buses.Count, branches) is var parts && parts[remote] == parts[unit.From]);
        return
        [
            .. Enumerable
                .Range(0, period.Steps)
                .Select(step =>
                {
                    int[] feeding =
                    [
                        .. period.Site.Grid.Where(grid => period.IsAvailable(grid, step)).Select(grid => circuit.BusOf(grid.Node)),
                    ];
                    var pattern = string.Join(' ', feeding);
                    return known.TryGetValue(pattern, out var acts)
                        ? acts
                        : known[pattern] = hears && tap.IsFedForward(unit, circuit.Buses.Count, branches, feeding);
                }),
        ];
    }
}
