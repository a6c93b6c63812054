namespace Meshwatt.Domain;

/// <summary>A connection to the utility.</summary>
public sealed record GridConnection : IChecked
{
    internal GridConnection() { }

    [Key("The connection's name in outputs; by default `grid`, then `grid-2` and so on.")]
    public string Name { get; internal init; } = "";

    [Key("Where it connects; by default the first node.", To = Refers.Node)]
    public string Node { get; internal init; } = "";

    [Key("The tariff of its meter. Without one nothing is billed here, and the site may export.", To = Refers.Tariff)]
    public string? Tariff { get; internal init; }

    [Key("For `dispatch`: this meter's highest import so far in the month, which is already paid for.")]
    public PeakSoFar? PeakSoFarKw { get; internal init; }

    [Key("The most import, in kW.", Allow = Allowed.NotNegative)]
    public double? ImportLimitKw { get; internal init; }

    [Key("The most export, in kW.", Allow = Allowed.NotNegative)]
    public double? ExportLimitKw { get; internal init; }

    [Key("The most apparent power in either direction, in kVA.", Allow = Allowed.Positive)]
    public double? Kva { get; internal init; }

    [Key("The voltage that the utility holds, per unit.", Allow = Allowed.Ratio)]
    public double Voltage { get; internal init; } = 1;

    [Key("CO₂ per imported kWh, in kg.", Allow = Allowed.NotNegative, Name = "co2_kg_per_kwh")]
    public Series Co2KgPerKwh { get; internal init; } = 0;

    [Key("SO₂ per kWh imported, in kg.", Allow = Allowed.NotNegative, Name = "so2_kg_per_kwh")]
    public Series So2KgPerKwh { get; internal init; } = 0;

    [Key("NOx per kWh imported, in kg.", Allow = Allowed.NotNegative)]
    public Series NoxKgPerKwh { get; internal init; } = 0;

    [Key("1 in the steps when the grid is there, and 0 when it is not.", Allow = Allowed.ZeroOrOne)]
    public Series Available { get; internal init; } = 1;

    [Key("How often it fails without warning.", Allow = Allowed.NotNegative)]
    public double FailuresPerYear { get; internal init; }

    [Key("The hours from a failure until it is back in service.", Allow = Allowed.NotNegative)]
    public double? RepairHours { get; internal init; }

    [Key("Capital for switchgear and controls, paid if the plan relies on an island.", Allow = Allowed.NotNegative)]
    public double IslandingCost { get; internal init; }

    [Key("The years over which `islanding_cost` is annualised.", Allow = Allowed.Positive)]
    public double IslandingLifetime { get; internal init; } = 20;

    /// <summary>Whether a design has bought what <see cref="IslandingCost"/> pays for; null while that is open.</summary>
    internal bool? OwnsIslanding { get; init; }

    /// <summary>What outputs call the purchase.</summary>
    internal string IslandingName => $"islanding controls for {Name}";

    void IChecked.Check(Site site, IFindings findings)
    {
        PeakSoFarKw?.Check(Tariff, site, findings);
        var band = site.Network.Voltage;
        if (site.Network.HasVoltages && band.IsSound && (Voltage < band.Min || Voltage > band.Max))
        {
            findings.Error(
                "voltage",
                Invariant($"the grid's voltage is {Voltage} per unit, outside the network's voltage of [{band.Min}, {band.Max}]; ")
                    + "change one of them"
            );
        }
    }
}
