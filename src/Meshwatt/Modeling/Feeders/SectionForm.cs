using System.Runtime.CompilerServices;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// A quantity along a section, in affine arithmetic. It is linear in the section's flow p + jq, the squared voltage v of its far end,
/// the squared current ℓ = (p² + q²)/v, and p/v, q/v and 1/v, but for an error of at most e₀ + e₁·√ℓ + e₂·ℓ.
/// </summary>
internal readonly record struct SectionForm
{
    /// <summary>A form's error from √ℓ is spread so as to take at most half of this share of its term in ℓ.</summary>
    private const double MostOfCurrent = 0.1;

    public double Constant { get; init; }

    public double Kw { get; init; }

    public double Kvar { get; init; }

    public double Voltage { get; init; }

    public double SquaredCurrent { get; init; }

    public double KwOverVoltage { get; init; }

    public double KvarOverVoltage { get; init; }

    public double OverVoltage { get; init; }

    public double Error0 { get; init; }

    public double Error1 { get; init; }

    public double Error2 { get; init; }

    /// <summary>This plus a multiple of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SectionForm Plus(double factor, in SectionForm other) =>
        new()
        {
            Constant = Constant + (factor * other.Constant),
            Kw = Kw + (factor * other.Kw),
            Kvar = Kvar + (factor * other.Kvar),
            Voltage = Voltage + (factor * other.Voltage),
            SquaredCurrent = SquaredCurrent + (factor * other.SquaredCurrent),
            KwOverVoltage = KwOverVoltage + (factor * other.KwOverVoltage),
            KvarOverVoltage = KvarOverVoltage + (factor * other.KvarOverVoltage),
            OverVoltage = OverVoltage + (factor * other.OverVoltage),
            Error0 = Error0 + (Math.Abs(factor) * other.Error0),
            Error1 = Error1 + (Math.Abs(factor) * other.Error1),
            Error2 = Error2 + (Math.Abs(factor) * other.Error2),
        };

    /// <summary>This plus a Taylor model in a squared voltage less its <paramref name="centre"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SectionForm Plus(in Enclosure model, in SectionForm voltage, double centre)
    {
        var sum = Plus(model.Slope, voltage);
        return sum with
        {
            Constant = sum.Constant + model.Value - (model.Slope * centre) + model.Rest.Middle,
            Error0 = sum.Error0 + (model.Rest.Width / 2),
        };
    }

    /// <summary>Bounds that are linear in p, q, v and ℓ.</summary>
    /// <param name="band">The range of v.</param>
    /// <param name="voltage">The v at which they are to be tight.</param>
    /// <param name="current">Likewise √ℓ.</param>
    public SectionEstimate Linearised(Interval band, double voltage, double current)
    {
        // With m the band's geometric mean, |S/v − S/m| = √ℓ·|1/√v − √v/m|, which is largest at either edge.
        var (mean, swing) = (Math.Sqrt(band.Low * band.High), (1 / Math.Sqrt(band.Low)) - (1 / Math.Sqrt(band.High)));
        var error1 = Error1 + (swing * Math.Sqrt((KwOverVoltage * KwOverVoltage) + (KvarOverVoltage * KvarOverVoltage)));
        var aboveTangent = OverVoltage * new Interval(0, Enclosure.TangentGap(voltage, band));

        // For any g above 0, √ℓ ≤ (g + ℓ/g)/2.
        var g = Pivot(error1, band, current);
        var (error0, error2) = (Error0 + (error1 * g / 2), Error2 + (error1 / (2 * g)));
        return new(
            Constant + (2 * OverVoltage / voltage) + aboveTangent.Low - error0,
            Kw + (KwOverVoltage / mean),
            Kvar + (KvarOverVoltage / mean),
            Voltage - (OverVoltage / (voltage * voltage)),
            SquaredCurrent - error2,
            aboveTangent.Width + (2 * error0),
            2 * error2
        );
    }

    /// <summary>The likely current, or less where the error would otherwise take more than half of the loss that is left at no flow.</summary>
    private double Pivot(double error1, Interval band, double current)
    {
        if (error1 == 0 || SquaredCurrent <= 0)
        {
            return Math.Max(current, 1);
        }

        var sparing = Math.Min(current, OverVoltage / band.High / error1);
        return Math.Max(sparing, error1 / (MostOfCurrent * SquaredCurrent));
    }
}

/// <summary>
/// A quantity along a section. It is at least a linear function of p, q, v and ℓ, and at most <paramref name="Width"/> plus
/// <paramref name="WidthPerSquaredCurrent"/>·ℓ above that.
/// </summary>
internal readonly record struct SectionEstimate(
    double Constant,
    double Kw,
    double Kvar,
    double Voltage,
    double SquaredCurrent,
    double Width,
    double WidthPerSquaredCurrent
)
{
    /// <summary>The same, with its upper bound in the place of the lower.</summary>
    public SectionEstimate Upper =>
        new(Constant + Width, Kw, Kvar, Voltage, SquaredCurrent + WidthPerSquaredCurrent, Width: 0, WidthPerSquaredCurrent: 0);

    public double WidthAt(double squaredCurrent) => Width + (WidthPerSquaredCurrent > 0 ? WidthPerSquaredCurrent * squaredCurrent : 0);

    public double At(double kw, double kvar, double voltage, double squaredCurrent) =>
        Constant + (Kw * kw) + (Kvar * kvar) + (Voltage * voltage) + (SquaredCurrent * squaredCurrent);
}
