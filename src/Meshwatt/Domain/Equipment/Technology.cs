using System.Reflection;

namespace Meshwatt.Domain;

/// <summary>The keys that all equipment has. Its size is its output in kW, or kWh for storage.</summary>
public abstract partial record Technology : IChecked
{
    private protected Technology() { }

    [Key("Capital paid once at each node where any new size is bought.", Allow = Allowed.NotNegative)]
    public double CostFixed { get; internal init; }

    [Key("Capital per new kW.", Allow = Allowed.NotNegative)]
    public double CostPerKw { get; internal init; }

    [Key("The years over which capital is annualised or, with `finance.years`, after which it is bought again.", Allow = Allowed.Positive)]
    public double Lifetime { get; internal init; } = 20;

    [Key(
        "The share of its first price that comes back in year 1. Half of it comes off the depreciable basis. Needs `finance.years`.",
        Allow = Allowed.Share
    )]
    public double TaxCredit { get; internal init; }

    [Key(
        "How its price is deducted from taxed income; `straight-line` is over its lifetime. By default `finance.depreciation`, "
            + "which is `straight-line`. Needs `finance.years`."
    )]
    public Depreciation? Depreciation { get; internal init; }

    [Key("The share of the depreciable basis that is deducted in the first year. Needs `finance.years`.", Allow = Allowed.Share)]
    public double BonusDepreciation { get; internal init; }

    [Key("An untaxed grant per new kW, paid at the start. Needs `finance.years`.", Allow = Allowed.NotNegative)]
    public double RebatePerKw { get; internal init; }

    [Key("The share of its output, or of a store's kWh, that it loses each year. Needs `finance.years`.", Allow = Allowed.Share)]
    public double Degradation { get; internal init; }

    [Key("Parts that are replaced once in each life, and deducted as a running cost. Needs `finance.years`.")]
    public Overhaul? Overhaul { get; internal init; }

    [Key("Upkeep per installed kW and year.", Allow = Allowed.NotNegative)]
    public double OmPerKwYear { get; internal init; }

    [Key("Wear per kWh put out.", Allow = Allowed.NotNegative)]
    public double OmPerKwh { get; internal init; }

    [Key("Bought in whole units of this many kW.", Allow = Allowed.Positive)]
    public double? UnitKw { get; internal init; }

    [Key("Bought at least this large in kW, or not at all.", Allow = Allowed.NotNegative)]
    public double MinKw { get; internal init; }

    [Key("The share of its size that can run in each step.", Allow = Allowed.Share)]
    public Series Available { get; internal init; } = 1;

    [Key("How often each unit fails. Storage, and equipment without `unit_kw`, fails whole.", Allow = Allowed.NotNegative)]
    public double FailuresPerYear { get; internal init; }

    [Key("The hours from a failure until it is back in service.", Allow = Allowed.NotNegative)]
    public double? RepairHours { get; internal init; }

    [Key("The carrier that it takes, where that is not the type's usual one.", To = Refers.Carrier)]
    public string? Input { get; internal init; }

    [Key("The carrier that it gives, where that is not the type's usual one.", To = Refers.Carrier)]
    public string? Output { get; internal init; }

    /// <summary>Its <c>type</c> in the case file, such as <c>battery</c>.</summary>
    public string TypeName => GetType().GetCustomAttribute<TechnologyTypeAttribute>()!.Type;

    public CapitalTerms Terms =>
        new(Lifetime)
        {
            TaxCredit = TaxCredit,
            Depreciation = Depreciation,
            BonusDepreciation = BonusDepreciation,
            OverhaulAge = Overhaul?.Year,
        };

    void IChecked.Check(Site site, IFindings findings) => Check(site, findings);

    internal abstract void Check(Site site, IFindings findings);

    /// <summary>Checks what a node has or is offered of it, and reports from the node.</summary>
    internal virtual void CheckAt(string name, Existing? existing, Candidate? candidate, Site site, IFindings findings)
    {
        var key = existing switch
        {
            { InitiallyOn: true } => "initially_on",
            { HoursRun: > 0 } => "hours_run",
            { InitialKw: not null } => "initial_kw",
            _ => null,
        };
        if (key is not null)
        {
            findings.Error(
                $"existing.{name}.{key}",
                $"{key} is for equipment that is switched on and off, which '{name}' is not; remove the key"
            );
        }
    }

    /// <summary>Reports a carrier that is not one of <paramref name="allowed"/> or a grade of one.</summary>
    private protected static void CheckCarrier(Site site, IFindings findings, string key, string? carrier, params string[] allowed)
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
