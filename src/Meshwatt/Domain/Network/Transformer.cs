namespace Meshwatt.Domain;

/// <summary>A transformer or a voltage regulator.</summary>
public sealed record Transformer : Branch
{
    internal Transformer() { }

    [Key("The nameplate rating in kVA.", Allow = Allowed.Positive, Required = true)]
    public double Kva { get; internal init; }

    [Key("The resistance, in per cent on its own rating.", Allow = Allowed.NotNegative)]
    public double RPercent { get; internal init; }

    [Key("The reactance, in per cent on its own rating.", Allow = Allowed.NotNegative)]
    public double XPercent { get; internal init; }

    [Key(
        "The off-nominal turns ratio at the `from` end: without load, the voltage at `to` is that at `from` over `tap`.",
        Allow = Allowed.Ratio
    )]
    public double Tap { get; internal init; } = 1;

    [Key("Makes it a regulator or an on-load tap changer, whose ratio moves in steps round `tap` to hold a voltage.")]
    public TapControl? TapControl { get; internal init; }

    [Key("The share of the nameplate rating that may be used.", Allow = Allowed.Ratio)]
    public double MaxLoading { get; internal init; } = 1;

    [Key(
        "The degrees by which the voltage at `to` lags that at `from` without load. "
            + "It matters only in a loop. A replacement takes the old unit's; otherwise it is 0."
    )]
    public double? ShiftDegrees { get; internal init; }

    [Key("The iron loss at 1 pu, in kW.", Allow = Allowed.NotNegative)]
    public double NoLoadKw { get; internal init; }

    [Key("The kvar that magnetises it at 1 pu.")]
    public double NoLoadKvar { get; internal init; }

    /// <summary>A network file gave it no rating, and <see cref="Kva"/> is only the base of its impedance.</summary>
    public bool IsUnrated { get; internal init; }

    internal override double? StatedRating(Site site) => IsUnrated ? null : Kva;

    internal override void Check(Site site, IFindings findings)
    {
        base.Check(site, findings);
        if (Tap is < 0.5 or > 1.5)
        {
            findings.Warning(
                "tap",
                Invariant(
                    $"tap is {Tap}, but it is the ratio to the nominal turns and lies near 1; the nominal voltages go in each node's kv"
                )
            );
        }

        var regulated = TapControl?.Regulates == BranchEnd.From ? From : To;
        if (TapControl is { Compensates: true } && (site.Nodes.GetValueOrDefault(regulated)?.Kv ?? site.Network.Kv) is null)
        {
            findings.Error(
                "tap_control",
                $"line-drop compensation is in ohms, which need a voltage; add kv to the network, or to '{regulated}'"
            );
        }

        if (MaxLoading > 3)
        {
            findings.Warning(
                "max_loading",
                Invariant($"max_loading allows {MaxLoading} times the rating; if it is in per cent, write {MaxLoading}%")
            );
        }

        if (XPercent is > 0 and < 0.2 && TapControl is null)
        {
            findings.Warning(
                "x_percent",
                Invariant($"x_percent is {XPercent}, where a few per cent is usual; if it is per unit, write {XPercent * 100:G6}")
            );
        }
    }
}
