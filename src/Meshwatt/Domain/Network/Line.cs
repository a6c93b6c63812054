namespace Meshwatt.Domain;

/// <summary>A cable or an overhead line.</summary>
public sealed record Line : Branch
{
    internal Line() { }

    [Key("The resistance of one phase, in ohms.", Allow = Allowed.NotNegative)]
    public double? ROhm { get; internal init; }

    [Key("The reactance of one phase, in ohms.", Allow = Allowed.NotNegative)]
    public double? XOhm { get; internal init; }

    [Key("The length in metres.", Allow = Allowed.NotNegative)]
    public double? LengthM { get; internal init; }

    [Key("The resistance per km, with `length_m`.", Allow = Allowed.NotNegative)]
    public double? ROhmPerKm { get; internal init; }

    [Key("The reactance per km, with `length_m`.", Allow = Allowed.NotNegative)]
    public double? XOhmPerKm { get; internal init; }

    [Key("The most apparent power at either end, in kVA.", Allow = Allowed.Positive)]
    public double? Kva { get; internal init; }

    [Key("The most current in amperes, in place of `kva`.", Allow = Allowed.Positive)]
    public double? Amps { get; internal init; }

    [Key("The kvar that its capacitance gives at 1 pu, half at each end.")]
    public double ChargingKvar { get; internal init; }

    [Key("The kW that leaks through its insulation at 1 pu, half at each end.", Allow = Allowed.NotNegative)]
    public double LeakageKw { get; internal init; }

    /// <summary>
    /// It is the impedance of a network file's source at <see cref="Branch.From"/>, and what it takes is the utility's to supply.
    /// </summary>
    internal bool IsSourceImpedance { get; init; }

    internal override double? Metres => LengthM;

    internal override double? StatedRating(Site site) =>
        Kva ?? Math.Sqrt(3) * (site.Nodes.GetValueOrDefault(From)?.Kv ?? site.Network.Kv) * Amps;

    /// <summary>Whether it needs a voltage that one of its nodes does not state.</summary>
    internal bool LacksKv(Site site)
    {
        var hasOhms = ROhm > 0 || XOhm > 0 || ROhmPerKm > 0 || XOhmPerKm > 0;
        var needsKv = Amps is not null || (site.Network.Model == NetworkModel.Ac && hasOhms);
        return needsKv && new[] { From, To }.Any(end => site.Nodes.GetValueOrDefault(end) is { Kv: null });
    }

    internal override void Check(Site site, IFindings findings)
    {
        base.Check(site, findings);
        foreach (var (key, whole, perKm) in new[] { ("r_ohm", ROhm, ROhmPerKm), ("x_ohm", XOhm, XOhmPerKm) })
        {
            if (whole is not null && perKm is not null)
            {
                findings.Error(key, $"{key} and {key}_per_km say the same thing; keep one");
            }
        }

        if ((ROhmPerKm ?? XOhmPerKm) is not null && LengthM is null)
        {
            findings.Error("length_m", "ohms per km need the line's length; add length_m");
        }

        if (Kva is not null && Amps is not null)
        {
            findings.Error("amps", "kva and amps both rate the line; keep one");
        }

        if (IsSized && Amps is not null)
        {
            findings.Error("amps", "cost_per_kw sizes the line in kVA; give its largest size as kva, in place of amps");
        }

        if (
            site.Nodes.TryGetValue(From, out var from)
            && site.Nodes.TryGetValue(To, out var to)
            && (from.Kv ?? site.Network.Kv) is { } fromKv
            && (to.Kv ?? site.Network.Kv) is { } toKv
            && fromKv != toKv
        )
        {
            findings.Error(
                "to",
                Invariant(
                    $"a line cannot join '{From}' at {fromKv} kV to '{To}' at {toKv} kV; use a transformer, or give both nodes the same kv"
                )
            );
        }

        if (LengthM > 0 && (ROhm ?? XOhm ?? ROhmPerKm ?? XOhmPerKm) is null && site.Network.Model == NetworkModel.Ac)
        {
            findings.Warning(
                "length_m",
                "this line has a length but no impedance, so it loses nothing and drops no voltage; add r_ohm_per_km and x_ohm_per_km"
            );
        }
    }
}
