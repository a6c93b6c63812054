namespace Meshwatt.Cases;

internal sealed record Fuel
{
    [Key("The price per kWh of fuel, on the same heating value as the efficiencies.")]
    public Series Price { get; init; } = 0;

    [Key("CO₂ per kWh of fuel, in kg.", Allow = Allowed.NotNegative, Name = "co2_kg_per_kwh")]
    public double Co2KgPerKwh { get; init; }

    [Key("The fuel that is kept on site for an outage, in kWh. Where it is given, an outage can burn no more.", Allow = Allowed.NotNegative)]
    public double? OnSiteKwh { get; init; }

    [Key("Whether deliveries go on while the grid is out. If not, an outage has only `on_site_kwh`.")]
    public bool AvailableInOutage { get; init; } = true;
}
