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
        "The normal state of a switch that opens at both ends. An open branch carries nothing. "
            + "A `breaker` is closed, and opens by itself on a fault."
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
    public string Title
    {
        get
        {
            var title = $"{GetType().Name.ToLowerInvariant()} {Name}";
            return Replaces is null ? title : $"{title} in place of {Replaces}";
        }
    }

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
                "route joins candidates of which one may be built; "
                    + "add cost, or for a branch that is already there, name it in their replaces"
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
        var existing = site.Network.Branches.Where(branch => !branch.IsCandidate).Select(branch => branch.Name);
        var mistake = old switch
        {
            _ when !IsCandidate => "replaces needs a cost, so that the plan can weigh the change; add cost, or remove the old branch",
            null => $"there is no branch {findings.Quote(name)}; {findings.Choose(name, [.. existing])}",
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
