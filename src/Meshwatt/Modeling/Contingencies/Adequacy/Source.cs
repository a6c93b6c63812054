using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Limits;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>A source of electricity in its weakest year, as its technology declares it. In an outage it can do no more than that.</summary>
internal sealed class Source
{
    private readonly Series? yield;
    private readonly double peakPerKw;
    private readonly double agedShare;

    public Source(Design design, Asset asset)
    {
        Asset = Ageing.AtWeakest(design, asset);
        var technology = asset.Technology;
        (Bus, Kw, Kwh) = (design.Circuit.BusOf(asset.Node), asset.Kw, asset.Kwh);
        RunsAsDeclared = asset.Equipment.RunsAsDeclared(design.Site);
        Store = technology.Store is { HoldsElectricity: true } store ? store : null;
        State = new(Store is null ? StateKind.RunningKw : StateKind.UsableKwh, asset.Node, asset.Name);
        StartHours = (technology.Rules?.StartMinutes ?? 0) / 60;
        (yield, agedShare) = (technology.Resource?.Yield, Ageing.ShareLeft(design, State));
        peakPerKw = (technology.Store is null ? Asset.Fitness : 1) * (yield is null ? technology.PeakKwPerKw : 1);
        if (RunsAsDeclared && technology.Burner is { } burner && FuelStocks.InOutage(design.Site.Fuels[burner.Fuel]) is { } stock)
        {
            Tank = new(burner.Fuel, stock, burner.Efficiency);
        }
    }

    public Asset Asset { get; }

    public int Bus { get; }

    public Linear Kw { get; }

    public Linear Kwh { get; }

    /// <inheritdoc cref="IEquipment.RunsAsDeclared"/>
    public bool RunsAsDeclared { get; }

    /// <summary>Null unless it stores electricity.</summary>
    public Store? Store { get; }

    /// <summary>Null unless it burns in proportion to its output, from a stock that can run out.</summary>
    public Tank? Tank { get; }

    /// <summary>What it holds, or has running, before a contingency.</summary>
    public StateKey State { get; }

    /// <summary>The size of which every design has a whole multiple; null where there is none.</summary>
    public double? UnitKw => Kw.IsConstant || Asset.Existing is not null ? null : Asset.Technology.UnitKw;

    public double StartHours { get; }

    /// <summary>What a full store can deliver, for each kWh of its size.</summary>
    public double FullPerKwh => DeliverableAt(Store!.MaxSoc);

    /// <summary>The same where no plan says what it holds.</summary>
    public double UnplannedPerKwh => DeliverableAt(Asset.Existing?.InitialSoc ?? Asset.Existing?.FinalSoc ?? Store!.MaxSoc);

    /// <summary>What it can deliver in an outage, for each unit of its planned state.</summary>
    public double PerState => agedShare * (Store?.DischargeEfficiency ?? 1);

    public double RoundTrip => Store!.ChargeEfficiency * Store.DischargeEfficiency;

    /// <summary>A store's charging kW for each discharging kW.</summary>
    public double ChargePerKw => Store!.ChargeRate / Store.KwPerKwh ?? 1;

    /// <summary>The most that it gives in a step of the horizon, for each kW of its size.</summary>
    public double PerKw(int step) => peakPerKw * Asset.Technology.Available[step] * (yield?[step] ?? 1);

    /// <summary>Null where it gives no kvar.</summary>
    public double? KvaPerKw(bool hasGrid) =>
        Asset.Technology.RatedKvaPerKw ?? (Asset.Technology.FormsGrid && !hasGrid ? Device.IslandKvaPerKw : null);

    /// <summary>What a store can deliver from a step of a plan.</summary>
    public Linear PlannedKwh(Period period, int step) =>
        period.PreContingencyStates.TryGetValue(State, out var planned) ? PerState * planned[step] : UnplannedPerKwh * Kwh;

    private double DeliverableAt(double soc) => Store!.DischargeEfficiency * Asset.Fitness * (soc - Store.MinSoc);
}

/// <summary>A fuel on site, and the electricity that one generator makes from a kWh of it.</summary>
internal sealed record Tank(string Fuel, double Kwh, double Efficiency);

/// <summary>A source at the size that one design gives it.</summary>
internal sealed record SizedSource(Source Source, double Kw, double Kwh)
{
    public double FullKwh => Source.FullPerKwh * Kwh;

    /// <summary>What a store can deliver from a start.</summary>
    public double InitialKwh(InitialState initial, int start) =>
        Math.Clamp(Source.PerState * initial(Source.State, start) ?? Source.UnplannedPerKwh * Kwh, 0, FullKwh);
}
