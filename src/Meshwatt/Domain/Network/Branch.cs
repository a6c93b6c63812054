namespace Meshwatt.Domain;

/// <summary>What joins two nodes. After reading, every branch has a name of its own.</summary>
public abstract record Branch : IChecked
{
    private protected Branch() { }

    [Key("Its name in outputs; by default `FROM-TO`.")]
    public string Name { get; internal init; } = "";

    [Key("One end.", To = Refers.Node, Required = true)]
    public string From { get; internal init; } = "";

    [Key("The other end.", To = Refers.Node, Required = true)]
    public string To { get; internal init; } = "";

    [Key(
        "The normal state of a switch that opens at both ends. An open branch carries nothing. A `breaker` is closed, and opens by itself on a fault."
    )]
    public SwitchState? Switch { get; internal init; }

    [Key("What it costs to build. It makes the branch a candidate, which the plan builds or not.", Allow = Allowed.NotNegative)]
    public double? Cost { get; internal init; }

    [Key("What each metre of `length_m` adds to `cost`. It makes the branch a candidate.", Allow = Allowed.NotNegative)]
    public double? CostPerM { get; internal init; }

    [Key(
        "What each kW or kVA of its rating costs. It makes the branch a candidate whose rating the plan chooses, up to the stated one.",
        Allow = Allowed.NotNegative
    )]
    public double? CostPerKw { get; internal init; }

    [Key("The years that a candidate lasts.", Allow = Allowed.Positive)]
    public double Lifetime { get; internal init; } = 20;

    [Key("The name of an existing branch between the same nodes, which is taken out if this candidate is built.")]
    public string? Replaces { get; internal init; }

    [Key("A name that candidates share when they are sizes for one route. At most one of them is built.")]
    public string? Route { get; internal init; }

    [Key("How often it fails.", Allow = Allowed.NotNegative)]
    public double FailuresPerYear { get; internal init; }

    [Key("The hours from a failure until it is back in service.", Allow = Allowed.NotNegative)]
    public double? RepairHours { get; internal init; }

    [Key(
        "What a line or transformer may carry while something else has failed, in kVA; by default its usual limit.",
        Allow = Allowed.Positive
    )]
    public double? EmergencyKva { get; internal init; }

    /// <summary>Null for an existing branch, and for a candidate until a plan has decided on it.</summary>
    public BranchChoice? Choice { get; internal init; }

    public bool IsCandidate => Cost is not null || CostPerM is not null || CostPerKw is not null;

    /// <summary>Whether the plan chooses its rating.</summary>
    internal bool IsSized => CostPerKw > 0;

    public double Investment => Choice is { Built: true } ? (Cost ?? 0) + (CostPerKw * Choice.Kw ?? 0) : 0;

    /// <summary>Its length, where it states one.</summary>
    internal virtual double? Metres => null;

    /// <summary>What a list of purchases calls it.</summary>
    public string Title => $"{GetType().Name.ToLowerInvariant()} {Name}{(Replaces is null ? "" : $" in place of {Replaces}")}";

    /// <summary>Its kW or kVA as the case states it; null for no limit.</summary>
    internal abstract double? StatedRating(Site site);

    /// <summary>Its kW or kVA, as chosen where a plan has sized it.</summary>
    public double? Rating(Site site) => IsSized && Choice is { Built: true } ? Choice.Kw : StatedRating(site);

    void IChecked.Check(Site site, IFindings findings) => Check(site, findings);

    internal virtual void Check(Site site, IFindings findings)
    {
        if (Replaces is not null)
        {
            CheckReplaced(site, Replaces, findings);
        }

        if (!IsCandidate && Lifetime != 20)
        {
            findings.Warning("lifetime", "lifetime has no effect on a branch that is already there; add cost to make it a candidate");
        }

        if (CostPerM is not null && Metres is null)
        {
            findings.Error(
                "cost_per_m",
                this is Transformer ? "a transformer has no length; use cost" : "cost_per_m needs the branch's length; add length_m"
            );
        }

        if (Route is not null && !IsCandidate)
        {
            findings.Error(
                "route",
                "route joins candidates of which one may be built; add cost, or for a branch that is already there, name it in their replaces"
            );
        }

        if (From == To)
        {
            findings.Error("to", $"from and to are both '{To}'; a branch joins two different nodes");
        }
    }

    private void CheckReplaced(Site site, string name, IFindings findings)
    {
        var old = site.Network.Branches.FirstOrDefault(branch => branch.Name == name);
        var mistake = old switch
        {
            _ when !IsCandidate => "replaces needs a cost, so that the plan can weigh the change; add cost, or remove the old branch",
            null =>
                $"there is no branch {findings.Quote(name)}; {findings.Choose(name, [.. site.Network.Branches.Where(branch => !branch.IsCandidate).Select(branch => branch.Name)])}",
            { IsCandidate: true } => $"'{name}' is itself a candidate; replaces names a branch that is already there",
            _ when (old as Pipe)?.Carries != (this as Pipe)?.Carries =>
                $"'{name}' carries something else; replaces names a branch of the same carrier",
            _ when (old.From, old.To) != (From, To) && (old.From, old.To) != (To, From) =>
                $"'{name}' joins '{old.From}' and '{old.To}'; give its replacement the same from and to",
            _ when Switch == SwitchState.Open && old.Switch != SwitchState.Open =>
                $"'{name}' is closed, so its replacement cannot be open; remove switch",
            _ => null,
        };
        if (mistake is not null)
        {
            findings.Error("replaces", mistake);
        }
    }
}

/// <summary>The normal state of a branch's switch.</summary>
public enum SwitchState
{
    Closed,
    Open,
    Breaker,
}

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

    /// <summary>It is the impedance of a network file's source at <see cref="Branch.From"/>, and what it takes is the utility's to supply.</summary>
    internal bool IsSourceImpedance { get; init; }

    internal override double? Metres => LengthM;

    internal override double? StatedRating(Site site) =>
        Kva ?? Math.Sqrt(3) * (site.Nodes.GetValueOrDefault(From)?.Kv ?? site.Network.Kv) * Amps;

    /// <summary>Whether it needs a voltage that one of its nodes does not state.</summary>
    internal bool LacksKv(Site site) =>
        (Amps is not null || (site.Network.Model == NetworkModel.Ac && (ROhm > 0 || XOhm > 0 || ROhmPerKm > 0 || XOhmPerKm > 0)))
        && new[] { From, To }.Any(end => site.Nodes.GetValueOrDefault(end) is { Kv: null });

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
        "The degrees by which the voltage at `to` lags that at `from` without load. It matters only in a loop. A replacement takes the old unit's; otherwise it is 0."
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

/// <summary>A pipe that carries heat or cooling.</summary>
public sealed record Pipe : Branch
{
    internal Pipe() { }

    [Key("Heat, cooling or one of their grades.", To = Refers.Carrier)]
    public string Carries { get; internal init; } = Carrier.Heat;

    [Key("The most that may enter at either end, in kW.", Allow = Allowed.NotNegative)]
    public double? Kw { get; internal init; }

    [Key("The share of what enters that is lost.", Allow = Allowed.Share)]
    public double Loss { get; internal init; }

    [Key("The least that enters while anything does, in kW.", Allow = Allowed.NotNegative)]
    public double MinKw { get; internal init; }

    [Key("The length in metres, for `cost_per_m`.", Allow = Allowed.NotNegative)]
    public double? LengthM { get; internal init; }

    internal override double? Metres => LengthM;

    internal override double? StatedRating(Site site) => Kw;

    internal override void Check(Site site, IFindings findings)
    {
        base.Check(site, findings);
        if (Carries == Carrier.Electricity)
        {
            findings.Error("carries", "a pipe carries heat or cooling; for electricity, list it under lines");
        }

        if (MinKw > Kw)
        {
            findings.Error("min_kw", "min_kw is above kw, so the pipe could carry nothing; lower it");
        }

        if (Loss == 1)
        {
            findings.Error("loss", "a loss of 1 leaves nothing to deliver; write 1% as 0.01");
        }
    }
}
