namespace Meshwatt.Domain;

/// <summary>
/// Each month pays PeriodWeight × <see cref="BillingCalendar.Coverage"/> × T(billed kW), where T fills <see cref="PricedRule.Blocks"/> in
/// order. The billed kW is the highest mean import of the month's <see cref="BillingCalendar.Windows"/> in which the rule applies, or the
/// ratchet's floor if that is more. A month with no such window pays nothing. No rate is negative.
/// </summary>
public sealed record DemandRule : PricedRule
{
    internal DemandRule() { }

    [Key("Bills at least a share of the peaks of other months.")]
    public Ratchet? Ratchet { get; internal init; }

    /// <summary>
    /// For a run that follows earlier days: the least kW that a period is billed, and the kW that those days have paid for, which is no
    /// more. The charge is then T(max(billed kW, floor)) − T(paid).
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

/// <summary>
/// The floor is <see cref="Share"/> × the highest metered demand in the months of <see cref="BillingCalendar.LookBack"/>, in the windows
/// where <see cref="TimeRule.AppliesInAnyMonth"/> holds.
/// </summary>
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
