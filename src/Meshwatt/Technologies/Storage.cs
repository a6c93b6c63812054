using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Technologies;

/// <summary>A store of one carrier. <c>input</c> or <c>output</c> alone names what it holds; both together let it give a lower grade than it takes.</summary>
internal abstract record Storage : StorageTechnology, IEquipment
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

    public void Operate(Device device)
    {
        var (hours, floor, room) = ((Linear)device.Period.Lengths, MinSoc * device.Kwh, (MaxSoc - MinSoc) * device.Kwh);
        var (charge, discharge) = (device.Variable("charge"), device.Variable("discharge"));
        var chargePerDischarge = (ChargeRate ?? CRate) / KwPerKwh ?? 1;
        device.Require("power_limit", (charge / chargePerDischarge) + discharge <= device.Capacity, device.SizeLimit);
        device.RequireEither("direction", charge, discharge);

        // Counting from the floor makes it a bound, not a row.
        var usable = device.Variable("usable_kwh", room, device.SizeLimit);
        var before = device.Before(usable, room, Ends(device));
        Linear retention = Array.ConvertAll(device.Period.Lengths, length => Math.Pow(1 - SelfDischarge, length));
        device.Require(
            "energy_balance",
            floor + usable == (retention * (floor + before)) + (hours * ((ChargeEfficiency * charge) - (discharge / DischargeEfficiency)))
        );
        if (device.Period.IsFailure && GeneratorSets.AreIn(device.Period.Design))
        {
            // Else a store with no room could charge and discharge at once, and so let a fraction of a unit carry the load.
            device.Require("room_for_charge", (retention * floor) + (hours * ChargeEfficiency * charge) <= floor + usable);
        }

        device.Take(Input ?? Output ?? UsualCarrier, charge);
        device.Give(Output ?? Input ?? UsualCarrier, discharge);
        device.Wear(discharge);
        device.SupportVoltage(discharge - charge);
        device.Record(Quantity.Charge, charge);
        device.Record(Quantity.Discharge, discharge);
        device.Record(Quantity.Stored, floor + usable);
    }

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
            findings.Error(
                ChargeRate is null ? "discharge_rate" : "charge_rate",
                "charge_rate and discharge_rate go together; give both, or c_rate"
            );
        }

        if (KwPerKwh is not null && UnitKw is not null && UnitKwh is not null)
        {
            findings.Error("unit_kw", "the rate already fixes a unit's kW; remove unit_kw, or remove the rate");
        }
    }

    /// <summary>The usable kWh at the start and at the end, where the case fixes them. The new part ends where it began, or buying it would bring free energy.</summary>
    private (Linear Initial, Linear Final)? Ends(Device device)
    {
        if ((device.Existing?.InitialSoc ?? device.Existing?.FinalSoc) is not { } initial)
        {
            return null;
        }

        var final = device.Existing?.FinalSoc ?? initial;
        return (
            (initial - MinSoc) * device.Kwh,
            ((final - MinSoc) * device.Kwh) + ((initial - final) * device.Asset.Fitness * device.Asset.NewKwh)
        );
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
