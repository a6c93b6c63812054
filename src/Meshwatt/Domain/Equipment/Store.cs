namespace Meshwatt.Domain;

/// <summary>
/// The energy that equipment keeps from one step to the next. Declaring it is all that outages, N-1, saved states, stages, reserve,
/// sampled days and reports need.
/// </summary>
public sealed record Store
{
    internal Store(string input, string output, SizeDimension size) => (Input, Output, Size) = (input, output, size);

    /// <summary>The carrier that charges it.</summary>
    public string Input { get; internal init; }

    /// <summary>The carrier that it gives back.</summary>
    public string Output { get; internal init; }

    /// <summary>Its size in kWh.</summary>
    public SizeDimension Size { get; internal init; }

    /// <summary>The discharging kW that come with each kWh; null where kW are sized separately.</summary>
    internal double? KwPerKwh { get; init; }

    /// <summary>Charging kW per kWh; null where kW is sized separately.</summary>
    internal double? ChargeRate { get; init; }

    /// <summary>The share of what it takes that is stored.</summary>
    internal double ChargeEfficiency { get; init; } = 1;

    /// <summary>The share of what leaves the store that is delivered.</summary>
    internal double DischargeEfficiency { get; init; } = 1;

    /// <summary>The share of the contents that is lost each hour. No loss that grows with the contents may be larger.</summary>
    internal double SelfDischarge { get; init; }

    /// <summary>The least that it holds, as a share of its size.</summary>
    internal double MinSoc { get; init; }

    /// <summary>The most that it holds, as a share of its size.</summary>
    internal double MaxSoc { get; init; } = 1;

    /// <summary>The full cycles that it lasts; null for no limit.</summary>
    internal double? LifetimeCycles { get; init; }

    /// <summary>Whether it may charge only from its own node's PV and wind.</summary>
    internal bool ChargesFromRenewables { get; init; }

    /// <summary>Whether it takes electricity and gives electricity back.</summary>
    internal bool HoldsElectricity => Input == Carrier.Electricity && Output == Carrier.Electricity;
}
