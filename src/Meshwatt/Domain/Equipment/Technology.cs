namespace Meshwatt.Domain;

/// <summary>Gives a technology record its <c>type</c> in the case file. The reader finds every record that has one.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class TechnologyTypeAttribute(string type, string help) : Attribute
{
    public string Type { get; } = type;

    public string Help { get; } = help;
}

/// <summary>The keys that all equipment has. Its size is its output in kW, or kWh for storage.</summary>
internal abstract record Technology : IChecked
{
    [Key("Capital paid once at each node where any new size is bought.", Allow = Allowed.NotNegative)]
    public double CostFixed { get; init; }

    [Key("Capital per new kW.", Allow = Allowed.NotNegative)]
    public double CostPerKw { get; init; }

    [Key("The years over which capital is annualised or, with `finance.years`, after which it is bought again.", Allow = Allowed.Positive)]
    public double Lifetime { get; init; } = 20;

    [Key(
        "The share of its first price that comes back in year 1. Half of it comes off the depreciable basis. Needs `finance.years`.",
        Allow = Allowed.Share
    )]
    public double TaxCredit { get; init; }

    [Key(
        "How its price is deducted from taxed income; `straight-line` is over its lifetime. By default `finance.depreciation`, "
            + "which is `straight-line`. Needs `finance.years`."
    )]
    public Depreciation? Depreciation { get; init; }

    [Key("The share of the depreciable basis that is deducted in the first year. Needs `finance.years`.", Allow = Allowed.Share)]
    public double BonusDepreciation { get; init; }

    [Key("An untaxed grant per new kW, paid at the start. Needs `finance.years`.", Allow = Allowed.NotNegative)]
    public double RebatePerKw { get; init; }

    [Key("The share of its output, or of a store's kWh, that it loses each year. Needs `finance.years`.", Allow = Allowed.Share)]
    public double Degradation { get; init; }

    [Key("Parts that are replaced once in each life, and deducted as a running cost. Needs `finance.years`.")]
    public Overhaul? Overhaul { get; init; }

    [Key("Upkeep per installed kW and year.", Allow = Allowed.NotNegative)]
    public double OmPerKwYear { get; init; }

    [Key("Wear per kWh put out.", Allow = Allowed.NotNegative)]
    public double OmPerKwh { get; init; }

    [Key("Bought in whole units of this many kW.", Allow = Allowed.Positive)]
    public double? UnitKw { get; init; }

    [Key("Bought at least this large in kW, or not at all.", Allow = Allowed.NotNegative)]
    public double MinKw { get; init; }

    [Key("The share of its size that can run in each step.", Allow = Allowed.Share)]
    public Series Available { get; init; } = 1;

    [Key("How often each unit fails. Storage, and equipment without `unit_kw`, fails whole.", Allow = Allowed.NotNegative)]
    public double FailuresPerYear { get; init; }

    [Key("The hours from a failure until it is back in service.", Allow = Allowed.NotNegative)]
    public double? RepairHours { get; init; }

    [Key("The carrier that it takes, where that is not the type's usual one.", To = Refers.Carrier)]
    public string? Input { get; init; }

    [Key("The carrier that it gives, where that is not the type's usual one.", To = Refers.Carrier)]
    public string? Output { get; init; }

    public CapitalTerms Terms =>
        new(Lifetime)
        {
            TaxCredit = TaxCredit,
            Depreciation = Depreciation,
            BonusDepreciation = BonusDepreciation,
            OverhaulAge = Overhaul?.Year,
        };

    /// <summary>The kW of size that a m² of roof holds; null for equipment that takes no roof.</summary>
    public virtual double? RoofDensity => null;

    /// <summary>Whether it needs a roof, so that a node with <c>roof_m2</c> must know its <see cref="RoofDensity"/>.</summary>
    public virtual bool TakesRoof => false;

    /// <summary>Whether it can hold the voltage and frequency of an island.</summary>
    public virtual bool FormsGrid => false;

    /// <summary>Whether all that it puts out comes from sun or wind.</summary>
    public virtual bool IsRenewable => false;

    /// <summary>Whether the baseline may buy it, when the site cannot meet its loads as it is.</summary>
    public virtual bool IsConventional(Site site) => false;

    public abstract void Check(Site site, IFindings findings);

    /// <summary>Reports a carrier that is not one of <paramref name="allowed"/> or a grade of one.</summary>
    protected static void CheckCarrier(Site site, IFindings findings, string key, string? carrier, params string[] allowed)
    {
        if (carrier is not null && !allowed.Contains(site.BaseCarrier(carrier)))
        {
            findings.Error(
                key,
                allowed.Length == 0
                    ? $"this type of equipment has no {key} to choose; remove the key"
                    : $"{key} cannot be {carrier} for this type of equipment; use {string.Join(" or ", allowed)}"
            );
        }
    }
}

/// <summary>Equipment that may have an inverter or alternator.</summary>
internal interface IElectricSource
{
    /// <summary>The kVA per kW that it states; without it, it runs at unity power factor except where it forms an island.</summary>
    double? KvaPerKw { get; }
}

/// <summary>The keys of equipment whose size is in kWh.</summary>
internal abstract record StorageTechnology : Technology
{
    [Key("Capital per new kWh.", Allow = Allowed.NotNegative)]
    public double CostPerKwh { get; init; }

    [Key("An untaxed grant per new kWh, paid at the start. Needs `finance.years`.", Allow = Allowed.NotNegative)]
    public double RebatePerKwh { get; init; }

    [Key("Upkeep per installed kWh and year.", Allow = Allowed.NotNegative)]
    public double OmPerKwhYear { get; init; }

    [Key("Bought in whole units of this many kWh.", Allow = Allowed.Positive)]
    public double? UnitKwh { get; init; }

    [Key("Bought at least this large in kWh, or not at all.", Allow = Allowed.NotNegative)]
    public double MinKwh { get; init; }

    [Key(
        "The full cycles that it lasts. A plan draws at most this many times its kWh over its `lifetime`, evenly by year.",
        Allow = Allowed.Positive
    )]
    public double? LifetimeCycles { get; init; }

    [Key("kW at the terminals per kWh, both ways. Without a rate, kW is sized separately.", Allow = Allowed.Positive)]
    public double? CRate { get; init; }

    [Key("Charging kW per kWh, in place of `c_rate`.", Allow = Allowed.Positive)]
    public double? ChargeRate { get; init; }

    [Key("Discharging kW per kWh, in place of `c_rate`. It gives the size in kW.", Allow = Allowed.Positive)]
    public double? DischargeRate { get; init; }

    /// <summary>The kW that come with each kWh; null where kW is sized separately.</summary>
    public double? KwPerKwh => DischargeRate ?? CRate;
}
