namespace Meshwatt.Domain;

/// <summary>A rule with a price, which may change from tier to tier.</summary>
public abstract record PricedRule : TimeRule
{
    private protected PricedRule() { }

    [Key("What the bill calls it; by default its times.")]
    public string Name { get; internal init; } = "";

    /// <summary>0 where there are tiers; <see cref="Blocks"/> covers both forms.</summary>
    [Key("The price per kWh, or per kW and month for demand. A rule has either this or `tiers`.")]
    public double Rate
    {
        get;
        internal init => (field, HasRate) = (value, true);
    }

    [Key("Prices that rise or fall with the month's kWh, or with its kW for demand.")]
    public IReadOnlyList<Tier> Tiers { get; internal init; } = [];

    internal bool IsTiered => Tiers.Count > 1;

    /// <summary>The tiers end to end, from 0 to infinity; one block for a plain rate.</summary>
    internal IReadOnlyList<TierBlock> Blocks => Tiers.Count == 0 ? [new(0, double.PositiveInfinity, Rate)] : [.. Tiers.Select(BlockOf)];

    private bool HasRate { get; init; }

    private TierBlock BlockOf(Tier tier, int index)
    {
        var from = index == 0 ? 0 : Tiers[index - 1].UpTo ?? 0;
        var to = index == Tiers.Count - 1 ? double.PositiveInfinity : tier.UpTo ?? 0;
        return new(from, to, tier.Rate);
    }

    internal override void Check(Site site, IFindings findings)
    {
        base.Check(site, findings);
        if (HasRate == Tiers.Count > 0)
        {
            findings.Error(
                "rate",
                HasRate ? "this rule has both rate and tiers; remove one" : "this rule needs the key rate, or tiers; add one"
            );
        }

        for (var i = 0; i < Tiers.Count; i++)
        {
            if (Tiers[i].UpToKwh is not null && this is not EnergyRule { IsPerKw: true })
            {
                findings.Error(
                    $"tiers.{i}.up_to_kwh",
                    "up_to_kwh is a step inside a tier per kW, so it needs an energy rule with tiers_per: kw; write up_to"
                );
            }
            else if (Tiers[i].IsEndless && i < Tiers.Count - 1)
            {
                findings.Error($"tiers.{i}.up_to", "only the last tier may be without up_to; add the amount at which this one ends");
            }
            else if (i > 0 && Tiers[i].Limits.CompareTo(Tiers[i - 1].Limits) <= 0 && Tiers[i - 1].UpToKwh is { } step)
            {
                findings.Error(
                    $"tiers.{i}",
                    Invariant($"this tier must end after the step of {step} kWh before it; raise its up_to_kwh or its up_to")
                );
            }
            else if (i > 0 && Tiers[i].UpTo <= Tiers[i - 1].UpTo && Tiers[i - 1].UpToKwh is null)
            {
                findings.Error(
                    $"tiers.{i}.up_to",
                    Invariant($"up_to is cumulative, so it must be above the {Tiers[i - 1].UpTo} of the tier before; ")
                        + "write where the tier ends, not its width"
                );
            }
            else if (i == Tiers.Count - 1 && !Tiers[i].IsEndless)
            {
                findings.Warning(
                    $"tiers.{i}.up_to",
                    "the last tier's rate also applies beyond its up_to; remove that, or add a tier for the rest"
                );
            }
        }
    }
}
