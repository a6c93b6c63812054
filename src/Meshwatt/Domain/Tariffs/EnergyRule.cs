namespace Meshwatt.Domain;

/// <summary>
/// Without tiers, a price for each step. With tiers, each month that counts pays T(q), where q is the rule's kWh over
/// <see cref="BillingCalendar.MonthsOf"/> and T fills the tiers in order, each to its place in <see cref="Ends"/>. Below 0, T goes on at
/// the first tier's rate. With <see cref="SharedTiers"/> it pays q × T(Q) / Q, where Q is the same sum over all rules, tiered or not; at Q
/// ≤ 0 that is the first tier's rate.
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
