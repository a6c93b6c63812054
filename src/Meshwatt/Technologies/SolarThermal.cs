using Meshwatt.Cases;

namespace Meshwatt.Technologies;

[TechnologyType("solar-thermal", "Solar collectors that give heat. Output may be curtailed.")]
internal sealed record SolarThermal : SolarCollector
{
    protected override string UsualOutput => Carrier.Heat;
}
