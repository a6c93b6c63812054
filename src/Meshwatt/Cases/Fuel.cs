namespace Meshwatt.Cases;

internal sealed record Fuel
{
    [Key("The price per kWh of fuel, on the same heating value as the efficiencies.")]
    public Series Price { get; init; } = 0;

    [Key("CO₂ per kWh of fuel, in kg.", Allow = Allowed.NotNegative, Name = "co2_kg_per_kwh")]
    public double Co2KgPerKwh { get; init; }
}
