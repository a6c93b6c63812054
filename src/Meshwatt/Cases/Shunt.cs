namespace Meshwatt.Cases;

/// <summary>A fixed admittance at a node, whose power goes with the square of the voltage.</summary>
internal sealed record Shunt
{
    [Key("Its name in outputs. Shunts of one node and name add up.")]
    public string Name { get; init; } = "";

    [Key("Where it is connected.", To = Refers.Node, Required = true)]
    public string Node { get; init; } = "";

    [Key("The kvar that it gives at 1 pu: positive for a capacitor, negative for a reactor.")]
    public double Kvar { get; init; }

    [Key("The kW that it takes at 1 pu.", Allow = Allowed.NotNegative)]
    public double Kw { get; init; }
}
