using System.Numerics;
using System.Runtime.CompilerServices;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// What a subfeeder's laterals take, and their voltages, each as a Taylor model in the squared voltage of the bus that they leave.
/// </summary>
/// <remarks>
/// It runs the backward and forward sweeps of the exact branch flow equations on enclosures. They start as the whole band, so each sweep
/// still holds every exact flow that keeps the band, and is tighter than the one before.
/// </remarks>
internal sealed class LateralBounds(Subfeeder subfeeder, Interval band)
{
    private const int MostSweeps = 12;

    /// <summary>Sweeps end once no squared voltage is less certain than this, plus a share of the range of its anchor's.</summary>
    private const double Certain = 1e-9;
    private const double ShareOfRange = 1e-4;

    private readonly Enclosure[] kw = new Enclosure[subfeeder.Count];
    private readonly Enclosure[] kvar = new Enclosure[subfeeder.Count];
    private readonly Enclosure[] currents = new Enclosure[subfeeder.Count];
    private readonly Enclosure[] voltages = new Enclosure[subfeeder.Count];
    private readonly Interval[] shifts = new Interval[subfeeder.FarEnd + 1];
    private readonly AnchorLimits[] limits = new AnchorLimits[subfeeder.FarEnd + 1];

    /// <summary>The squared voltage of an anchor round which its models are made.</summary>
    public double Centre(int anchor) => voltages[anchor].Value;

    /// <summary>How far from that it may be.</summary>
    public Interval Shift(int anchor) => shifts[anchor];

    /// <summary>What an anchor's laterals take, with its shunts and, if it is removed, its load.</summary>
    public (Enclosure Kw, Enclosure Kvar) Draw(int anchor) => (kw[anchor], kvar[anchor]);

    public AnchorLimits Limits(int anchor) => limits[anchor];

    /// <param name="nominal">The loads, and the voltages at which the models are to be tight.</param>
    /// <param name="step">The step of the period.</param>
    /// <param name="root">The range of the root's squared voltage.</param>
    public void Enclose(NominalFlow nominal, int step, Interval root)
    {
        for (var i = 0; i <= subfeeder.FarEnd; i++)
        {
            var range = i == 0 ? root : band;
            var centre = range.Nearest(nominal.Voltages[subfeeder.Buses[i]][step]);
            (voltages[i], shifts[i]) = (new(centre, 1, default), range - centre);
        }

        Array.Fill(voltages, new(band.Middle, 0, band - band.Middle), subfeeder.FarEnd + 1, subfeeder.Count - subfeeder.FarEnd - 1);
        var (enough, doubt) = (Certain + (ShareOfRange * shifts[subfeeder.FarEnd].Width), double.PositiveInfinity);
        SweepBackward(nominal.Draws, step);
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var before = doubt;
            doubt = SweepForward();
            SweepBackward(nominal.Draws, step);
            if (doubt < enough || doubt > before / 2)
            {
                break;
            }
        }

        FindLimits();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward(Complex[][] draws, int step)
    {
        for (var i = 0; i < subfeeder.Count; i++)
        {
            var (own, admittance) = (subfeeder.IsRemoved(i) ? draws[subfeeder.Buses[i]][step] : 0, subfeeder.Admittances[i]);
            kw[i] = (admittance.Real * voltages[i]) + own.Real;
            kvar[i] = (admittance.Imaginary * voltages[i]) + own.Imaginary;
        }

        for (var i = subfeeder.Count - 1; i > subfeeder.FarEnd; i--)
        {
            ref readonly var span = ref subfeeder.Spans[i];
            var shift = shifts[subfeeder.Anchors[i]];
            var squaredKva = kw[i].Squared(shift) + kvar[i].Squared(shift);
            currents[i] = 1 / span.FarRatio * squaredKva.Times(voltages[i].Reciprocal(shift, band), shift);
            kw[span.Parent] += kw[i] + (span.R * currents[i]);
            kvar[span.Parent] += kvar[i] + (span.X * currents[i]);
        }
    }

    /// <summary>Gives the widest remainder.</summary>
    private double SweepForward()
    {
        var doubt = 0.0;
        for (var i = subfeeder.FarEnd + 1; i < subfeeder.Count; i++)
        {
            ref readonly var span = ref subfeeder.Spans[i];
            var drop = (2 * span.R * kw[i]) + (2 * span.X * kvar[i]) + (span.Z * span.Z * currents[i]);
            voltages[i] = (span.NearRatio / span.FarRatio * voltages[span.Parent]) + (-1 / span.FarRatio * drop);
            doubt = double.MaxNative(doubt, voltages[i].Rest.Width);
        }

        return doubt;
    }

    /// <summary>A lateral's voltages rise with its anchor's, so its band is a narrower band there.</summary>
    private void FindLimits()
    {
        for (var i = 0; i < limits.Length; i++)
        {
            var range = shifts[i] + Centre(i);
            limits[i] = new(range.Low, i, range.High, i);
        }

        for (var i = subfeeder.FarEnd + 1; i < subfeeder.Count; i++)
        {
            var (anchor, (value, slope, rest)) = (subfeeder.Anchors[i], voltages[i]);
            if (slope > 0)
            {
                var floor = Centre(anchor) + ((band.Low - value - rest.High) / slope);
                var ceiling = Centre(anchor) + ((band.High - value - rest.Low) / slope);
                ref var limit = ref limits[anchor];
                limit = floor > limit.Floor + Certain ? limit with { Floor = floor, Lowest = i } : limit;
                limit = ceiling < limit.Ceiling - Certain ? limit with { Ceiling = ceiling, Highest = i } : limit;
            }
        }
    }
}

/// <summary>The squared voltages of an anchor outside which a removed bus must leave the band, and which bus that is.</summary>
internal readonly record struct AnchorLimits(double Floor, int Lowest, double Ceiling, int Highest);
