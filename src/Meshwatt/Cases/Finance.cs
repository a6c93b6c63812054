namespace Meshwatt.Cases;

internal sealed record Finance
{
    [Key("The yearly discount rate.", Allow = Allowed.Rate)]
    public double DiscountRate { get; init; } = 0.05;

    [Key("The price of CO₂ from fuels and imports, per kg.", Allow = Allowed.NotNegative, Name = "co2_price_per_kg")]
    public double Co2PricePerKg { get; init; }
}
