using System.Numerics;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// Linear bounds, in each step of a period, on what enters a section and on its voltages. They hold every exact flow that keeps the band.
/// </summary>
/// <remarks>
/// Let S be what reaches the far end plus the loads' mean flow along the section, weighted by resistance, and δ a branch's flow of loads
/// less that mean. If every load d drew its current at the far end's voltage V, the branch would carry (S + δ)/V. A load at a voltage U
/// draws at most |d|·|U − V|/v_min more or less, and |U − V| is at most the sum of |z|·|I| between them. So from the far end inward each
/// current is known up to an error that is linear in |S|/|V|, and all else is linear in the squared currents.
/// </remarks>
internal sealed class SectionBounds
{
    private readonly Subfeeder subfeeder;
    private readonly Interval band;
    private readonly SectionEstimate[] voltages;
    private readonly AnchorLimits[] limits;

    /// <summary>Each bus's draw in the step at hand lies in a disc.</summary>
    private readonly (Complex Centre, double Radius)[] discs;

    public SectionBounds(Subfeeder subfeeder, Interval band, NominalFlow nominal, int steps)
    {
        (this.subfeeder, this.band, discs) = (subfeeder, band, new (Complex, double)[subfeeder.FarEnd + 1]);
        (voltages, limits) = (new SectionEstimate[steps * subfeeder.FarEnd], new AnchorLimits[steps * subfeeder.FarEnd]);
        (MeanFlow, LikelyCurrent, Kw, Kvar) = (
            new Complex[steps],
            new double[steps],
            new SectionEstimate[steps],
            new SectionEstimate[steps]
        );
        var laterals = new LateralBounds(subfeeder, band);
        for (var step = 0; step < steps; step++)
        {
            laterals.Enclose(nominal, step, band);
            MeanFlow[step] = Centred(laterals);
            LikelyCurrent[step] = (nominal.Received[subfeeder.Buses[subfeeder.FarEnd]][step] + MeanFlow[step]).Magnitude;
            SweepInward(laterals, step);
        }
    }

    /// <summary>The section's flow less what reaches its far end.</summary>
    public Complex[] MeanFlow { get; }

    public double[] LikelyCurrent { get; }

    /// <summary>What enters the first branch's impedance.</summary>
    public SectionEstimate[] Kw { get; }

    /// <inheritdoc cref="Kw"/>
    public SectionEstimate[] Kvar { get; }

    /// <summary>The squared voltage of a bus before the far end.</summary>
    public ref readonly SectionEstimate Voltage(int bus, int step) => ref voltages[(step * subfeeder.FarEnd) + bus];

    public AnchorLimits Limits(int bus, int step) => limits[(step * subfeeder.FarEnd) + bus];

    /// <summary>|(S + δ)/V + ε|², for an ε that is no larger than a <paramref name="doubt"/>.</summary>
    private static SectionForm SquaredCurrent(Complex offset, Bound known, Bound doubt)
    {
        // The error is at most |ε|·(2·|(S + δ)/V| + |ε|).
        var other = known + known + doubt;
        return new()
        {
            SquaredCurrent = 1,
            KwOverVoltage = 2 * offset.Real,
            KvarOverVoltage = 2 * offset.Imaginary,
            OverVoltage = (offset.Real * offset.Real) + (offset.Imaginary * offset.Imaginary),
            Error0 = doubt.Constant * other.Constant,
            Error1 = (doubt.Constant * other.PerCurrent) + (doubt.PerCurrent * other.Constant),
            Error2 = doubt.PerCurrent * other.PerCurrent,
        };
    }

    /// <summary>Finds the discs, and gives the mean flow of their centres. About that mean, the active loss has no linear term.</summary>
    private Complex Centred(LateralBounds laterals)
    {
        var (flow, mean, isResistive) = (Complex.Zero, Complex.Zero, subfeeder.Impedance.Real > 0);
        for (var i = subfeeder.FarEnd - 1; i > 0; i--)
        {
            var (draw, span) = (laterals.Draw(i), subfeeder.Spans[i]);
            var (kw, kvar) = (draw.Kw.Range(laterals.Shift(i)), draw.Kvar.Range(laterals.Shift(i)));
            discs[i] = (new(kw.Middle, kvar.Middle), double.Hypot(kw.Width, kvar.Width) / 2);
            flow += discs[i].Centre;
            mean += flow * (isResistive ? span.R / subfeeder.Impedance.Real : span.X / subfeeder.Impedance.Imaginary);
        }

        return mean;
    }

    private void SweepInward(LateralBounds laterals, int step)
    {
        var (offset, lowest) = (-MeanFlow[step], Math.Sqrt(band.Low));
        SectionForm kw = new() { Kw = 1, Constant = offset.Real };
        SectionForm kvar = new() { Kvar = 1, Constant = offset.Imaginary };
        SectionForm voltage = new() { Voltage = 1 };
        var (currentDoubt, phasorDrop) = (default(Bound), default(Bound));
        for (var i = subfeeder.FarEnd - 1; i >= 0; i--)
        {
            var span = subfeeder.Spans[i + 1];
            var known = new Bound(offset.Magnitude / lowest, 1);
            var current = SquaredCurrent(offset, known, currentDoubt);
            voltage = voltage.Plus(2 * span.R, kw).Plus(2 * span.X, kvar).Plus(span.Z * span.Z, current);
            (kw, kvar) = (kw.Plus(span.R, current), kvar.Plus(span.X, current));
            voltages[(step * subfeeder.FarEnd) + i] = Linearised(voltage);
            limits[(step * subfeeder.FarEnd) + i] = laterals.Limits(i);
            if (i > 0)
            {
                var (draw, (centre, radius)) = (laterals.Draw(i), discs[i]);
                (kw, kvar) = (kw.Plus(draw.Kw, voltage, laterals.Centre(i)), kvar.Plus(draw.Kvar, voltage, laterals.Centre(i)));
                phasorDrop += span.Z * (known + currentDoubt);
                currentDoubt += new Bound(radius / lowest, 0) + (centre.Magnitude / band.Low * phasorDrop);
                offset += centre;
            }
        }

        (Kw[step], Kvar[step]) = (Linearised(kw), Linearised(kvar));

        SectionEstimate Linearised(in SectionForm form) => form.Linearised(band, laterals.Centre(subfeeder.FarEnd), LikelyCurrent[step]);
    }

    /// <summary>A magnitude is at most a constant plus a multiple of the section's current √ℓ.</summary>
    private readonly record struct Bound(double Constant, double PerCurrent)
    {
        public static Bound operator +(Bound a, Bound b) => new(a.Constant + b.Constant, a.PerCurrent + b.PerCurrent);

        public static Bound operator *(double factor, Bound a) => new(factor * a.Constant, factor * a.PerCurrent);
    }
}
