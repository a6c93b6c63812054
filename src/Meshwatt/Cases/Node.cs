using System.Collections.ObjectModel;

namespace Meshwatt.Cases;

internal sealed record Node
{
    [Key("The load of each carrier, in kW.", To = Refers.Carrier, Allow = Allowed.NotNegative)]
    public IReadOnlyDictionary<string, Series> Loads { get; init; } = ReadOnlyDictionary<string, Series>.Empty;

    [Key("The power factor of the electric load, lagging.", Allow = Allowed.PositiveShare)]
    public double PowerFactor { get; init; } = 1;

    [Key("The price of load that is not served, by carrier. A load without a price must be met in every step.", To = Refers.Carrier, Allow = Allowed.NotNegative)]
    public IReadOnlyDictionary<string, double> LostLoadPerKwh { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    [Key("The line-to-line voltage in kV, where it is not the network's.", Allow = Allowed.Positive)]
    public double? Kv { get; init; }

    [Key("The roof area that PV and solar thermal share, existing panels included, in m².", Allow = Allowed.NotNegative, Name = "roof_m2")]
    public double? RoofM2 { get; init; }

    [Key("Equipment that is already there, by technology: a size in kW (kWh for storage), or the keys below.", To = Refers.Technology)]
    public IReadOnlyDictionary<string, Existing> Existing { get; init; } = ReadOnlyDictionary<string, Existing>.Empty;

    [Key("Equipment that the plan may buy: a list of technologies, or limits on each one's new size.", To = Refers.Technology)]
    public IReadOnlyDictionary<string, Candidate> Candidates { get; init; } = ReadOnlyDictionary<string, Candidate>.Empty;
}

/// <summary>
/// Installed equipment. The reader turns a bare size or <c>units</c> into <see cref="Kw"/>, or <see cref="Kwh"/> for storage,
/// so that one is always set; storage whose power is sized separately has both.
/// </summary>
internal sealed record Existing
{
    [Key("The output in kW; for storage without a `c_rate`, its power.", Allow = Allowed.NotNegative)]
    public double? Kw { get; init; }

    [Key("The capacity of storage in kWh.", Allow = Allowed.NotNegative)]
    public double? Kwh { get; init; }

    [Key("The number of units, in place of a size.", Allow = Allowed.NotNegative)]
    public int? Units { get; init; }

    [Key("The share of storage that is full at the start; by default the same as at the end.", Allow = Allowed.Share)]
    public double? InitialSoc { get; init; }

    [Key("The share of storage that is full at the end; by default the same as at the start.", Allow = Allowed.Share)]
    public double? FinalSoc { get; init; }
}

internal sealed record Candidate
{
    [Key("The most new size, in kW.", Allow = Allowed.NotNegative)]
    public double? MaxKw { get; init; }

    [Key("The most new storage, in kWh.", Allow = Allowed.NotNegative)]
    public double? MaxKwh { get; init; }

    [Key("The most new units.", Allow = Allowed.NotNegative)]
    public int? MaxUnits { get; init; }
}
