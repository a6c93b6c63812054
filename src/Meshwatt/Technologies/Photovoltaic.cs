using Meshwatt.Cases;

namespace Meshwatt.Technologies;

[TechnologyType("pv", "Photovoltaic panels. Output may be curtailed.")]
internal sealed record Photovoltaic : SolarCollector, IElectricSource
{
    [Key("The inverter's kVA per kW, which lets it supply or absorb reactive power.", Allow = Allowed.Positive)]
    public double? KvaPerKw { get; init; }

    protected override string UsualOutput => Carrier.Electricity;
}
