namespace Meshwatt.Domain;

/// <summary>
/// The energy that equipment keeps from one step to the next. Declaring it is all that outages, N-1, saved states, stages, reserve,
/// sampled days and reports need.
/// </summary>
/// <param name="Input">The carrier that charges it.</param>
/// <param name="Output">The carrier that it gives back.</param>
/// <param name="Size">Its size in kWh.</param>
internal sealed record Store(string Input, string Output, SizeDimension Size)
{
    /// <summary>The discharging kW that come with each kWh; null where kW are sized separately.</summary>
    public double? KwPerKwh { get; init; }

    /// <summary>Charging kW per kWh, where that is stated separately.</summary>
    public double? ChargeRate { get; init; }

    /// <summary>The share of what it takes that is stored.</summary>
    public double ChargeEfficiency { get; init; } = 1;

    /// <summary>The share of what leaves the store that is delivered.</summary>
    public double DischargeEfficiency { get; init; } = 1;

    /// <summary>The share of the contents that is lost each hour. No loss that grows with the contents may be larger.</summary>
    public double SelfDischarge { get; init; }

    /// <summary>The least that it holds, as a share of its size.</summary>
    public double MinSoc { get; init; }

    /// <summary>The most that it holds, as a share of its size.</summary>
    public double MaxSoc { get; init; } = 1;

    /// <summary>The full cycles that it lasts; null for no limit.</summary>
    public double? LifetimeCycles { get; init; }

    /// <summary>Whether it may charge only from its own node's PV and wind.</summary>
    public bool ChargesFromRenewables { get; init; }

    /// <summary>Whether it takes electricity and gives electricity back.</summary>
    public bool HoldsElectricity => Input == Carrier.Electricity && Output == Carrier.Electricity;
}
