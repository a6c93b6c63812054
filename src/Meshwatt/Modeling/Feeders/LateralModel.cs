using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Feeders;

/// <summary>The laterals of a kept bus: a draw that is linear in its squared voltage, and a narrower band for that voltage.</summary>
internal sealed class LateralModel : SubfeederModel
{
    /// <summary>Bounds that are closer than this many kVA are the same to the solvers, and to the audit.</summary>
    private const double Negligible = 1e-5;

    public LateralModel(Period period, Subfeeder subfeeder, Voltages voltages, NominalFlow nominal, Interval band)
        : base(period, subfeeder, voltages)
    {
        var (root, bounds) = (subfeeder.Buses[0], new LateralBounds(subfeeder, band));
        var (kw, kvar, limits) = (new Enclosure[period.Steps], new Enclosure[period.Steps], new AnchorLimits[period.Steps]);
        for (var step = 0; step < period.Steps; step++)
        {
            var (least, most) = voltages.RangeIn(root, step);
            bounds.Enclose(nominal, step, new(least, most));
            var (active, reactive) = bounds.Draw(0);
            (kw[step], kvar[step]) = (active + (-active.Slope * bounds.Centre(0)), reactive + (-reactive.Slope * bounds.Centre(0)));
            limits[step] = bounds.Limits(0);
        }

        Remainder = (Rest("kw_remainder", kw), Rest("kvar_remainder", kvar));
        Taken = (Least(kw) + Remainder.Kw, Least(kvar) + Remainder.Kvar);
        Inject(Head, -Taken.Kw, -Taken.Kvar);
        var rise = Voltages.Stretch * voltages.Squared(root);
        Narrow(rise >= period.Each(step => Voltages.Stretch * limits[step].Floor), step => limits[step].Lowest);
        Narrow(rise <= period.Each(step => Voltages.Stretch * limits[step].Ceiling), step => limits[step].Highest);
    }

    public override Row BackOff(Point point, int bus, int step, double change) => Voltages.BackOff(point, Subfeeder.Buses[0], step, change);

    /// <summary>Requires a limit in the name of the bus that sets it in each step, if any does.</summary>
    private void Narrow(Constraint limit, Func<int, int> worst)
    {
        foreach (var bus in Enumerable.Range(0, Period.Steps).Select(worst).Where(Subfeeder.IsRemoved).Distinct())
        {
            Period.Block.Require(BandAt(bus), limit, step => worst(step) == bus);
        }
    }

    private Linear Least(Enclosure[] draws) =>
        Array.ConvertAll(draws, draw => draw.Value + draw.Rest.Low)
        + (Array.ConvertAll(draws, draw => draw.Slope) * Voltages.Squared(Subfeeder.Buses[0]));

    private Linear Rest(string what, Enclosure[] draws)
    {
        var widths = Array.ConvertAll(draws, draw => draw.Rest.Width);
        return widths.Max() > Negligible ? Head.Variable(what, widths) : 0;
    }
}
