namespace Meshwatt.Domain;

/// <summary>
/// Only the output of PV, wind and renewable-only batteries behind the meter may be exported. Every imported kWh pays
/// <see cref="NonBypassable"/> (Energy). What happens to the rest of the energy rate depends on <see cref="Carry"/>; that is all Energy
/// too, and only the surplus payout is Export.
/// </summary>
public sealed record NetMetering : IChecked
{
    internal NetMetering() { }

    [Key("The part of the energy rate that every imported kWh pays, and no export earns.", Allow = Allowed.NotNegative)]
    public double NonBypassable { get; internal init; }

    [Key("What each kWh by which the year's exports exceed its imports earns.", Allow = Allowed.NotNegative)]
    public double SurplusRate { get; internal init; }

    [Key("`money` settles charges and credits once a year; `kwh` carries each rate's spare kWh forward from month to month.")]
    public Carried Carry { get; internal init; } = Carried.Money;

    [Key("The month, from 1 to 12, whose bill settles the year; by default the horizon's last.")]
    public int? TrueUpMonth { get; internal init; }

    /// <summary>It comes from a published rate that names net metering without its terms, so results that rest on it say so.</summary>
    internal bool IsAssumed { get; init; }

    void IChecked.Check(Site site, IFindings findings) => CarryForward.CheckMonth(TrueUpMonth, findings);
}

/// <summary>What net metering carries from month to month.</summary>
public enum Carried
{
    /// <summary>
    /// A month's balance is its energy charge on net kWh (imports less exports, step by step and in tiers alike), less NonBypassable × its
    /// net kWh. Each billing year pays max(0, the sum of its balances), and one that <see cref="BillingYear.IsSettled"/> earns SurplusRate
    /// × max(0, its exports − its imports).
    /// </summary>
    Money,

    /// <summary>
    /// Each energy rule has a bank, empty at the start of a billing year. In a month, left = the rule's net kWh − its bank; max(0, left) is
    /// billed at the rule's rates less NonBypassable, and max(0, −left) passes to the bank of <see cref="BillingCalendar.SuccessorRule"/>.
    /// Apart from the banks, surplus = max(0, surplus − the month's net kWh); it earns SurplusRate at the end of a year that
    /// <see cref="BillingYear.IsSettled"/>. A series of prices is one rule, and is constant within each month.
    /// </summary>
    Kwh,
}

/// <summary>
/// The bank is empty at the start of a billing year. A month uses min(bank, max(0, its energy charge)) of it (Export), and then adds its
/// own export earnings. At the end of a year that <see cref="BillingYear.IsSettled"/>, <see cref="PayoutShare"/> of the bank is paid
/// (Export).
/// </summary>
public sealed record CarryForward : IChecked
{
    internal CarryForward() { }

    [Key("The month, from 1 to 12, whose bill pays out what is left; by default the horizon's last.")]
    public int? TrueUpMonth { get; internal init; }

    [Key("The share of what is left that is paid out; the rest is lost.", Allow = Allowed.Share)]
    public double PayoutShare { get; internal init; } = 1;

    internal static void CheckMonth(int? month, IFindings findings)
    {
        if (month is < 1 or > 12)
        {
            findings.Error("true_up_month", "true_up_month is a month's number; make it from 1 to 12");
        }
    }

    void IChecked.Check(Site site, IFindings findings) => CheckMonth(TrueUpMonth, findings);
}
