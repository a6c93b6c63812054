namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>
/// A bare wire or a cable, in metres and ohms per metre. What is not stated follows from the rest, as for a solid round wire.
/// </summary>
internal sealed class DssWire
{
    /// <summary>The geometric mean radius of a solid round wire, over its radius.</summary>
    private const double Solid = 0.7788;
    private const double AcOverDc = 1.02;
    private const double TapeOhmMetres = 2.3718e-8;

    public DssWire(DssElement kind)
    {
        var (ohmUnit, gmrUnit) = (kind["runits"]?.Metres ?? 1, (kind["gmrunits"] ?? kind["radunits"])?.Metres ?? 1);
        var unit = (kind["radunits"] ?? kind["gmrunits"])?.Metres ?? 1;
        var gmr = kind["gmrac"]?.Positive * gmrUnit;
        var radius = kind["radius", "diam"] is { } size ? unit * size.Positive / (size.Property == "diam" ? 2 : 1) : gmr / Solid;
        Radius = radius ?? throw kind.Mistake("has neither gmrac nor a radius; add one");
        (Gmr, ChargedRadius) = (gmr ?? Solid * Radius, kind["capradius"]?.Positive * unit ?? Radius);
        AcOhms = (kind["rac"]?.Number ?? AcOverDc * kind.Required("rdc").Number) / ohmUnit;
        DcOhms = kind["rdc"]?.Number / ohmUnit ?? AcOhms / AcOverDc;
        Amps = (kind["normamps"]?.Number ?? kind["emergamps"]?.Number / 1.5) is > 0 and var amps ? amps : null;
        double Metres(string property) => unit * kind.Required(property).Positive;
        if (kind.Class == "cndata")
        {
            var (strands, ring) = (kind["k"]?.Count(2, 1000) ?? 2, (Metres("diacable") - Metres("diastrand")) / 2);
            var strand = kind["gmrstrand"]?.Positive * gmrUnit ?? Solid * Metres("diastrand") / 2;
            Screen = (kind.Required("rstrand").Number / ohmUnit / strands, ring * Math.Pow(strand * strands / ring, 1.0 / strands), ring);
        }
        else if (kind.Class == "tsdata")
        {
            var (shield, tape) = (Metres("diashield"), Metres("tapelayer"));
            var area = Math.PI * shield * tape * Math.Sqrt(50 / (100 - kind.Number("tapelap", 20)));
            Screen = (TapeOhmMetres / area, (shield - tape) / 2, (shield - tape) / 2);
        }

        if (Screen is not null)
        {
            Insulation = Math.Log(Metres("diains") / (Metres("diains") - (2 * Metres("inslayer")))) / kind.Number("epsr", 2.3);
        }
    }

    public double AcOhms { get; }

    public double DcOhms { get; }

    public double Gmr { get; }

    public double Radius { get; }

    /// <summary>The radius for its capacitance, which differs for a bundle.</summary>
    public double ChargedRadius { get; }

    public double? Amps { get; }

    /// <summary>A cable's concentric neutral or tape shield, which is earthed.</summary>
    public (double Ohms, double Gmr, double Radius)? Screen { get; }

    /// <summary>The logarithm of a cable's outer radius of insulation over its inner one, divided by the relative permittivity.</summary>
    public double Insulation { get; }
}
