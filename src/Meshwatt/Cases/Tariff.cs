namespace Meshwatt.Cases;

internal sealed record Tariff
{
    [Key("The price of an imported kWh: a series, or rules of which the first that matches applies.")]
    public Prices Energy { get; init; } = new(0, []);

    [Key("Charges on each month's highest import, one for each rule.")]
    public IReadOnlyList<DemandRule> Demand { get; init; } = [];

    [Key("A fixed charge for each month.", Allow = Allowed.NotNegative)]
    public double FixedPerMonth { get; init; }

    [Key("What an exported kWh earns: a series or rules. Without it nothing may be exported.")]
    public Prices? Export { get; init; }
}

/// <summary>The price of a kWh in each step, and the rules that it came from, if any.</summary>
internal sealed record Prices(Series PerKwh, IReadOnlyList<EnergyRule> Rules);

internal sealed record EnergyRule : TimeRule
{
    [Key("The price per kWh.", Required = true)]
    public double Rate { get; init; }
}

internal sealed record DemandRule : TimeRule
{
    [Key("The price per kW and month.", Allow = Allowed.NotNegative, Required = true)]
    public double Rate { get; init; }
}
