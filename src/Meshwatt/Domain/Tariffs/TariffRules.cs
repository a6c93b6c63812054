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
    internal IReadOnlyList<TierBlock> Blocks =>
        Tiers.Count == 0
            ? [new(0, double.PositiveInfinity, Rate)]
            :
            [
                .. Tiers.Select(
                    (tier, i) =>
                        new TierBlock(
                            i == 0 ? 0 : Tiers[i - 1].UpTo ?? 0,
                            i == Tiers.Count - 1 ? double.PositiveInfinity : tier.UpTo ?? 0,
                            tier.Rate
                        )
                ),
            ];

    private bool HasRate { get; init; }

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
                    Invariant(
                        $"up_to is cumulative, so it must be above the {Tiers[i - 1].UpTo} of the tier before; write where the tier ends, not its width"
                    )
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

/// <summary>One block of a tiered price.</summary>
public sealed record Tier
{
    /// <summary>An edge from here on is a way to write "no limit".</summary>
    internal const double Endless = 1e12;

    internal Tier() { }

    [Key("Where the tier ends, counted from 0 and not from the tier before. The last tier has no end.", Allow = Allowed.Positive)]
    public double? UpTo { get; internal init; }

    [Key("With `tiers_per: kw`: the tier ends at this many of the month's kWh, if that comes before `up_to`.", Allow = Allowed.Positive)]
    public double? UpToKwh { get; internal init; }

    [Key("The price within the tier.", Required = true)]
    public double Rate { get; internal init; }

    internal bool IsEndless => UpTo is null && UpToKwh is null;

    public (double PerUnit, double Kwh) Limits => (UpTo ?? double.PositiveInfinity, UpToKwh ?? double.PositiveInfinity);
}

/// <summary>Where an energy tier ends: at the nearer of its two limits, of which one may be infinite, and never before an earlier tier.</summary>
/// <param name="PerUnit">The limit in kWh for each unit of the rule's <see cref="TierBasis"/>.</param>
/// <param name="Kwh">The limit in a month's kWh.</param>
/// <param name="Floor">The end of the tier before, where that can be the later one.</param>
internal sealed record TierEnd(double PerUnit, double Kwh, TierEnd? Floor)
{
    /// <summary>It is at no more kWh than this, whatever the units.</summary>
    public double MostKwh => Math.Max(Kwh, Floor?.MostKwh ?? 0);

    /// <summary>In the kWh of a month with so many units.</summary>
    public double At(double units) => Math.Max(Floor?.At(units) ?? 0, double.IsFinite(PerUnit) ? Math.Min(PerUnit * units, Kwh) : Kwh);
}

internal readonly record struct TierBlock(double From, double To, double Rate);

/// <summary>
/// Without tiers, a price for each step. With tiers, each month that counts pays T(q), where q is the rule's kWh over <see cref="BillingCalendar.MonthsOf"/>
/// and T fills the tiers in order, each to its place in <see cref="Ends"/>. Below 0, T goes on at the first tier's rate.
/// With <see cref="SharedTiers"/> it pays q × T(Q) / Q, where Q is the same sum over all rules, tiered or not; at Q ≤ 0 that is the first tier's rate.
/// </summary>
public sealed record EnergyRule : PricedRule
{
    internal EnergyRule() { }

    [Key("What `up_to` is counted per: the `month`, each `day` of it, each `kw` of its billed demand, or both (`kw-day`).")]
    public TierBasis TiersPer { get; internal init; } = TierBasis.Month;

    [Key(
        "The tiers fill with all of the month's kWh, and this rule pays for its share of each. Otherwise they fill with its own kWh only."
    )]
    public bool SharedTiers { get; internal init; }

    internal bool IsPerKw => TiersPer is TierBasis.Kw or TierBasis.KwDay;

    /// <summary>The end of each tier but the last.</summary>
    internal IReadOnlyList<TierEnd> Ends
    {
        get
        {
            var ends = new List<TierEnd>();
            foreach (var (perUnit, kwh) in Tiers.SkipLast(1).Select(tier => tier.Limits))
            {
                ends.Add(new(perUnit, kwh, ends is [.., var before] && before.MostKwh > kwh ? before : null));
            }

            return ends;
        }
    }
}

/// <summary>What the edges of tiers are counted per.</summary>
public enum TierBasis
{
    Month,

    /// <summary>Edges are multiplied by <see cref="BillingCalendar.DaysOf"/>.</summary>
    Day,

    /// <summary>
    /// Edges are multiplied by the month's billed demand: its highest at any hour, or the billed kW of a rule that
    /// <see cref="DemandRule.SetsBilledDemand"/> if that is more.
    /// </summary>
    Kw,

    /// <summary>Edges are multiplied by both.</summary>
    KwDay,
}

/// <summary>
/// Each month pays PeriodWeight × <see cref="BillingCalendar.Coverage"/> × T(billed kW), where T fills <see cref="PricedRule.Blocks"/> in order. The billed kW is the
/// highest mean import of the month's <see cref="BillingCalendar.Windows"/> in which the rule applies, or the ratchet's floor if that is more.
/// A month with no such window pays nothing. No rate is negative.
/// </summary>
public sealed record DemandRule : PricedRule
{
    internal DemandRule() { }

    [Key("Bills at least a share of the peaks of other months.")]
    public Ratchet? Ratchet { get; internal init; }

    /// <summary>
    /// For a run that follows earlier days: the least kW that a period is billed, and the kW that those days have paid for, which is no more.
    /// The charge is then T(max(billed kW, floor)) − T(paid).
    /// </summary>
    internal Func<BillingPeriod, (double FloorKw, double PaidKw)>? Past { get; init; }

    /// <summary>Whether tiers per kW count its billed kW, in the months in which it applies.</summary>
    internal bool SetsBilledDemand =>
        this is { Hours: null, Days: DayKinds.All, Except: null, Table: null, Ratchet: not { DemandOnly: true } };

    internal override void Check(Site site, IFindings findings)
    {
        base.Check(site, findings);
        if (Blocks.Any(block => block.Rate < 0))
        {
            findings.Error(
                Tiers.Count > 0 ? "tiers" : "rate",
                "a demand rate must be 0 or more; take a discount off the rate that it lowers"
            );
        }
    }
}

/// <summary>The floor is <see cref="Share"/> × the highest metered demand in the months of <see cref="BillingCalendar.LookBack"/>, in the windows where <see cref="TimeRule.AppliesInAnyMonth"/> holds.</summary>
public sealed record Ratchet : IChecked
{
    internal Ratchet() { }

    [Key("The share of the highest metered peak that is billed at least.", Allow = Allowed.Share, Required = true)]
    public double Share { get; internal init; }

    [Key("Looks at this many months before the one billed, wrapping round the year.", Allow = Allowed.Positive)]
    public int? PreviousMonths { get; internal init; }

    [Key("Looks at these months, earlier or later; with `previous_months`, at those of them that are so recent.")]
    public IReadOnlyList<int>? Months { get; internal init; }

    [Key("Raises only the demand charge. Otherwise the ratchet of a rule for all hours also widens energy tiers per kW.")]
    public bool DemandOnly { get; internal init; }

    void IChecked.Check(Site site, IFindings findings)
    {
        if (PreviousMonths is null && Months is null)
        {
            findings.Error("", "a ratchet needs previous_months or months, which say where it looks; add one, as in previous_months: 11");
        }
        else if (Months is not null && (Months.Count == 0 || Months.Any(month => month is < 1 or > 12)))
        {
            findings.Error("months", "months are numbered from 1 to 12; list each whose peak the ratchet looks at");
        }
    }
}
