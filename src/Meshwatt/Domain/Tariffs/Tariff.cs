using NodaTime;

namespace Meshwatt.Domain;

/// <summary>What a meter is charged.</summary>
/// <remarks>
/// <para>
/// A "month" is a <see cref="BillingPeriod"/>, and every amount is a counted one: kWh are kW times <see cref="BillingCalendar.Hours"/>,
/// and monthly terms are multiplied by <see cref="BillingCalendar.PeriodWeight"/>. That settles sampled days and short horizons for every
/// rule.
/// </para>
/// <para>
/// A bill is built in this order, with the cost category of each part:
/// 1. energy (Energy), demand and standby (Demand), fixed charges (Fixed), and what exports earn in the month (Export);
/// 2. what lifts the month to its minimum (Fixed);
/// 3. at the end of each billing year, forfeited net-metering credit (Energy), then what lifts the year to its minimum (Fixed), then
/// payouts (Export);
/// 4. tax, which multiplies Energy, Demand and Fixed by 1 + <see cref="TaxShare"/> and leaves Export alone.
/// </para>
/// </remarks>
public sealed record Tariff : IChecked
{
    internal Tariff() { }

    [Key("A rate from the OpenEI Utility Rate Database. Each other key beside it replaces that part of the rate.")]
    public UrdbChoice? Urdb { get; internal init; }

    [Key("The price of an imported kWh: a series, or rules of which the first that matches applies.")]
    public Prices Energy { get; internal init; } = new(0, []);

    [Key("Charges on each month's highest import, one for each rule.")]
    public IReadOnlyList<DemandRule> Demand { get; internal init; } = [];

    /// <summary>See <see cref="BillingCalendar.Windows"/>.</summary>
    [Key(
        "Demand is the mean import over this many minutes of the clock, such as 15 or 30; by default over one step.",
        Allow = Allowed.Positive
    )]
    public int? DemandWindowMinutes { get; internal init; }

    /// <summary>See <see cref="BillingCalendar.FixedCharge"/>, which holds <see cref="FixedPerDay"/> too.</summary>
    [Key("A fixed charge for each month.", Allow = Allowed.NotNegative)]
    public double FixedPerMonth { get; internal init; }

    [Key("A fixed charge for each day.", Allow = Allowed.NotNegative)]
    public double FixedPerDay { get; internal init; }

    /// <summary>
    /// Where <see cref="BillingCalendar.Minimum"/> is above 0, the month pays max(0, that − its part 1 of the bill) more. Part 1 includes
    /// the month's export earnings, or the credit applied in it; under yearly net metering it includes max(0, the month's balance), since a
    /// credit is kept for later.
    /// </summary>
    [Key("The least that a month costs, after export credits and before tax; 0 for no minimum.", Allow = Allowed.NotNegative)]
    public double MinimumPerMonth { get; internal init; }

    [Key("Adds this to the month's minimum for each of its days.", Allow = Allowed.NotNegative)]
    public double MinimumPerDay { get; internal init; }

    /// <summary>
    /// Where above 0, each billing year pays max(0, this × <see cref="BillingYear.Share"/> − all its earlier parts of the bill, forfeited
    /// credit included) more.
    /// </summary>
    [Key("The least that a year costs, before the true-up's payout and before tax; 0 for no minimum.", Allow = Allowed.NotNegative)]
    public double MinimumPerYear { get; internal init; }

    /// <summary>
    /// A monthly term, on the installed kW of the equipment for which <c>Metering.PaysStandby</c> holds: at the meter's node or, for a grid
    /// connection, at all nodes.
    /// </summary>
    [Key(
        "A monthly charge for each kW of generators behind the meter. PV, wind, storage and `emergency_only` generators do not pay it.",
        Allow = Allowed.NotNegative
    )]
    public double StandbyPerKw { get; internal init; }

    [Key("A tax on every charge, as a share of it. What exports earn is not taxed.", Allow = Allowed.Share)]
    public double TaxShare { get; internal init; }

    [Key("The dates on which the meter is read. Each starts a billing period at 00:00, and these take the place of months.")]
    public IReadOnlyList<LocalDate> ReadDates { get; internal init; } = [];

    /// <summary>Never tiered, and never given with <see cref="NetMetering"/>.</summary>
    [Key("What an exported kWh earns: a series or rules. Without it or `net_metering` nothing may be exported.")]
    public Prices? Export { get; internal init; }

    [Key("With `export`: its earnings are not paid in their month, but offset the energy charges of later ones.")]
    public CarryForward? CarryForward { get; internal init; }

    /// <summary>
    /// The meter's export is the output of the PV and wind behind it, and its import is its net import plus that output, which may not be
    /// negative.
    /// </summary>
    [Key("With `export`: all output of PV and wind is sold, and the whole load is bought.")]
    public bool SellAll { get; internal init; }

    [Key("Credits exports at the energy rate, in place of `export`.")]
    public NetMetering? NetMetering { get; internal init; }

    [Key(
        "Whose kWh may be exported. `renewables` is PV, wind and what batteries took from them. By default `renewables` with `urdb`, "
            + "else `any`, or under `net_metering` only PV, wind and batteries with `charge_from: renewables`."
    )]
    public PowerSource? ExportFrom { get; internal init; }

    /// <summary>The published rate that it was read from, in words; null where the case spells it out.</summary>
    public string? Source { get; internal init; }

    /// <summary>Whether a higher peak changes the bill.</summary>
    internal bool BillsDemand => Demand.Count > 0 || Energy.Rules.Any(rule => rule is { IsTiered: true, IsPerKw: true });

    /// <summary>Its charges in one line.</summary>
    public string Description => TariffWords.Line(this);

    internal bool MayExport => Export is not null || NetMetering is not null;

    /// <summary>Whether what generators and the grid gave may not be exported. <see cref="SellAll"/> has a rule of its own.</summary>
    internal bool ExportsOnlyRenewables => ExportsStoredRenewables || (ExportFrom is null && NetMetering is not null);

    /// <summary>Whether a battery that also charges from the grid may export the part that it took from renewables.</summary>
    internal bool ExportsStoredRenewables => ExportFrom == PowerSource.Renewables && MayExport && !SellAll;

    /// <summary>The month that ends a billing year; null for every twelfth from the horizon's start.</summary>
    internal int? TrueUpMonth => NetMetering?.TrueUpMonth ?? CarryForward?.TrueUpMonth;

    void IChecked.Check(Site site, IFindings findings) => new TariffChecks(this, site.Timeline, findings).Run();
}

/// <summary>Whose kWh may be used.</summary>
public enum PowerSource
{
    Any,
    Renewables,
}
