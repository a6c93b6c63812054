using Meshwatt.Climate;
using Meshwatt.Domain;

namespace Meshwatt.Technologies;

[TechnologyType(
    "solar-thermal",
    "Solar collectors that give heat. Where the yield comes from the weather, a m² of collector counts as 0.7 kW. Output may be curtailed."
)]
internal sealed record SolarThermal : SolarCollector
{
    /// <summary>The trade's convention for stating the size of collectors.</summary>
    private const double RatedWattsPerM2 = 700;

    [Key("The mean temperature of the fluid in the collectors; by default 50.")]
    public double? FluidC { get; init; }

    [Key("The data sheet's η₀; by default 0.75, as for a glazed flat plate.", Allow = Allowed.PositiveShare)]
    public double? OpticalEfficiency { get; init; }

    [Key("The data sheet's a₁, in W/m²K; by default 3.5.", Allow = Allowed.NotNegative, Name = "a1")]
    public double? A1 { get; init; }

    [Key("The data sheet's a₂, in W/m²K²; by default 0.015.", Allow = Allowed.NotNegative, Name = "a2")]
    public double? A2 { get; init; }

    protected override string UsualOutput => Carrier.Heat;

    protected override IEnumerable<(string Key, object? Value)> ModelKeys =>
        [.. base.ModelKeys, ("fluid_c", FluidC), ("optical_efficiency", OpticalEfficiency), ("a1", A1), ("a2", A2)];

    protected override string Basis =>
        Invariant($"losses {Used.Losses * 100:0.##}%, fluid at {Used.FluidC} °C, optical efficiency {Used.Optical}, a1 {Used.A1}, ")
        + Invariant($"a2 {Used.A2}, 0.7 kW to a m² of collector");

    private (double Losses, double FluidC, double Optical, double A1, double A2) Used =>
        (Losses ?? 0.1, FluidC ?? 50, OpticalEfficiency ?? 0.75, A1 ?? 3.5, A2 ?? 0.015);

    protected override double OutputIn(Light light, WeatherRow weather)
    {
        var (losses, fluidC, optical, a1, a2) = Used;
        var rise = Math.Max(fluidC - weather.AirC, 0);
        return Math.Max((optical * light.BehindGlass) - (a1 * rise) - (a2 * rise * rise), 0) * (1 - losses) / RatedWattsPerM2;
    }
}
