namespace Meshwatt.Domain;

/// <summary>What all zones share.</summary>
public sealed record Hvac
{
    internal Hvac() { }

    [Key(
        "How thermostats are set where a zone does not say: `joint` with the equipment, "
            + "`two-layer` against prices before the equipment, or on `setback`."
    )]
    public ZoneControl Control { get; internal init; }

    [Key(
        "The price of electricity for `two-layer` control and `meshwatt hvac`; "
            + "by default the energy rate of the node's meter, or else of the grid."
    )]
    public Series? Price { get; internal init; }

    [Key("Likewise the price of a kWh of heat; by default that of the cheapest boiler or heat pump that reaches the node.")]
    public Series? HeatPrice { get; internal init; }

    [Key("Likewise the price of a kWh of cooling; by default that of the cheapest chiller or heat pump that reaches the node.")]
    public Series? CoolingPrice { get; internal init; }
}

/// <summary>How a zone's thermostat is set.</summary>
public enum ZoneControl
{
    Joint,
    TwoLayer,
    Setback,
}
