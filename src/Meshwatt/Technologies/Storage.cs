using System.Collections.Immutable;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Tariffs;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Technologies;

/// <summary>
/// The keys and equations of every store. <c>input</c> or <c>output</c> alone names what it holds; both together let it give a lower grade
/// than it takes. A new kind overrides <see cref="Store"/> for other carriers, and <see cref="ContentAfter"/> for other losses.
/// </summary>
internal abstract record Storage : Technology, IEquipment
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

    public override Store Store =>
        new(
            Input ?? Output ?? UsualCarrier,
            Output ?? Input ?? UsualCarrier,
            new("kWh", CostPerKwh, RebatePerKwh, OmPerKwhYear, UnitKwh, MinKwh)
        )
        {
            KwPerKwh = KwPerKwh,
            ChargeRate = ChargeRate ?? CRate,
            ChargeEfficiency = ChargeEfficiency,
            DischargeEfficiency = DischargeEfficiency,
            SelfDischarge = SelfDischarge,
            MinSoc = MinSoc,
            MaxSoc = MaxSoc,
            LifetimeCycles = LifetimeCycles,
        };

    internal override ImmutableArray<Port> Ports
    {
        get
        {
            var store = Store;
            return [new(store.Output, PortKind.Output), new(store.Input, PortKind.Input)];
        }
    }

    internal override IEnumerable<(string Key, Technology Relaxed)> Relaxations =>
        [("self_discharge", this with { SelfDischarge = 0 }), ("lifetime_cycles", this with { LifetimeCycles = null })];

    protected abstract string UsualCarrier { get; }

    private double? KwPerKwh => DischargeRate ?? CRate;

    internal override Technology WithSizes(Func<SizeDimension, SizeDimension> change)
    {
        var energy = change(Store.Size);
        return (Storage)base.WithSizes(change) with
        {
            CostPerKwh = energy.Cost,
            RebatePerKwh = energy.Rebate,
            OmPerKwhYear = energy.Upkeep,
            UnitKwh = energy.Unit,
            MinKwh = energy.Minimum,
        };
    }

    public virtual bool RunsAsDeclared(Site site) => false;

    public void Operate(Device device)
    {
        var (store, floor, room) = (Store, MinSoc * device.Kwh, (MaxSoc - MinSoc) * device.Kwh);
        var (charge, discharge) = (device.Variable("charge"), device.Variable("discharge"));
        var chargePerDischarge = store.ChargeRate / KwPerKwh ?? 1;
        device.Require("power_limit", (charge / chargePerDischarge) + discharge <= device.Capacity, device.SizeLimit);
        device.Period.Block.RequireComplementary(device.Family("direction"), charge, discharge, UnitCuts.OneWaySteps(device));

        // Counting from the floor makes it a bound, not a constraint.
        var usable = device.Variable("usable_kwh", room, device.SizeLimit);
        var before = device.Before(usable, room, Ends(device));
        device.Require("energy_balance", floor + usable == ContentAfter(device, floor + before, charge, discharge));
        if (device.Period.IsFailure && GeneratorSets.AreIn(device.Period.Design))
        {
            // Else a store with no room could charge and discharge at once, and so let a fraction of a unit carry the load.
            device.Require("room_for_charge", ContentAfter(device, floor, charge, 0) <= floor + usable);
        }

        if (store.HoldsElectricity && !device.Period.IsFailure)
        {
            ForbidPassingThrough(device, charge, discharge, usable);
        }

        device.Take(store.Input, charge);
        device.Give(store.Output, discharge);
        device.Wear(discharge);
        device.SupportVoltage(store.HoldsElectricity ? discharge - charge : discharge);
        device.Record(Quantity.Charge, charge);
        device.Record(Quantity.Discharge, discharge);
        device.Record(Quantity.Stored, floor + usable);
    }

    /// <summary>A store that is charging with electricity can stop that, too.</summary>
    public IReadOnlyList<Linear> ReserveLimits(Device device, double hours)
    {
        var discharge = device.Trace(Quantity.Discharge);
        var output = Store.HoldsElectricity ? discharge - device.Trace(Quantity.Charge) : discharge;
        var usableKwh = device.Trace(Quantity.Stored) - (MinSoc * device.Kwh);
        List<Linear> limits = [device.Capacity - output, DischargeEfficiency * usableKwh / hours];
        if (RatedKvaPerKw is < 1 and var kva)
        {
            limits.Add((kva * device.Asset.Kw) - output);
        }

        return limits;
    }

    internal override void Check(Site site, IFindings findings)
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

    /// <summary>The state equation: the kWh that it holds after each step, from those before it and the kW at its terminals.</summary>
    protected virtual Linear ContentAfter(Device device, Linear before, Linear charge, Linear discharge)
    {
        Linear retention = Array.ConvertAll(device.Period.Lengths, length => Math.Pow(1 - SelfDischarge, length));
        var gainKw = (ChargeEfficiency * charge) - (discharge / DischargeEfficiency);
        return (retention * before) + (device.Hours * gainKw);
    }

    /// <summary>
    /// Where a meter pays more than it charges, a relaxation would buy and sell through a store that has no room. One that runs one way at
    /// a time holds what it has just taken, and has room for what it has just given, so these rows cut off no plan.
    /// </summary>
    private void ForbidPassingThrough(Device device, Linear charge, Linear discharge, Linear usable)
    {
        var pays = MeterDirections.PaysBothWaysAt(device.Period, device.Node);
        if (!pays.Contains(true))
        {
            return;
        }

        // A stated charge before the first step may lie outside the band.
        pays[0] &= !device.Period.IsFirst;
        var (floor, top) = (MinSoc * device.Kwh, MaxSoc * device.Kwh);
        var (leastHeld, given) = (ContentAfter(device, floor, charge, 0), device.Hours * discharge / DischargeEfficiency);
        void Require(string what, Constraint constraint) =>
            device.Period.Block.Require(device.Family(what), constraint, step => pays[step]);
        Require("holds_charge", leastHeld <= floor + usable);
        Require("room_for_discharge", floor + usable + given <= top);

        // This follows from the two, but shows the search how the size limits each direction.
        Require("turnover", leastHeld + given <= top);
    }

    /// <summary>
    /// The usable kWh at the start and at the end, where the case fixes them. The new part ends where it began, or buying it would bring
    /// free energy.
    /// </summary>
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
