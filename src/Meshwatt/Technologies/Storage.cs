using Meshwatt.Cases;

namespace Meshwatt.Technologies;

/// <summary>A store of one carrier. <c>input</c> or <c>output</c> alone names what it holds; both together let it give a lower grade than it takes.</summary>
internal abstract record Storage : StorageTechnology
{
    [Key("The share of what it takes that is stored.", Allow = Allowed.PositiveShare)]
    public double ChargeEfficiency { get; init; } = 1;

    [Key("The share of what leaves the store that is delivered.", Allow = Allowed.PositiveShare)]
    public double DischargeEfficiency { get; init; } = 1;

    [Key("The share of the contents that is lost each hour.", Allow = Allowed.Share)]
    public double SelfDischarge { get; init; }

    [Key("The least that it holds, as a share of its size.", Allow = Allowed.Share)]
    public double MinSoc { get; init; }

    [Key("The most that it holds, as a share of its size.", Allow = Allowed.Share)]
    public double MaxSoc { get; init; } = 1;

    protected abstract string UsualCarrier { get; }

    public override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input, UsualCarrier);
        CheckCarrier(site, findings, "output", Output, UsualCarrier);
        if (MinSoc >= MaxSoc)
        {
            findings.Error("min_soc", "min_soc leaves no room to store anything; make it lower than max_soc");
        }

        if (CRate is null && (ChargeRate is null) != (DischargeRate is null))
        {
            findings.Error(ChargeRate is null ? "discharge_rate" : "charge_rate", "charge_rate and discharge_rate go together; give both, or c_rate");
        }

        if (KwPerKwh is not null && UnitKw is not null && UnitKwh is not null)
        {
            findings.Error("unit_kw", "the rate already fixes a unit's kW; remove unit_kw, or remove the rate");
        }
    }
}

[TechnologyType("heat-storage", "A hot tank or other store of heat.")]
internal sealed record HeatStorage : Storage
{
    protected override string UsualCarrier => Carrier.Heat;
}

[TechnologyType("cold-storage", "A chilled-water or ice store.")]
internal sealed record ColdStorage : Storage
{
    protected override string UsualCarrier => Carrier.Cooling;
}
