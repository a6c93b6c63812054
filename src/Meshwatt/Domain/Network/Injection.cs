namespace Meshwatt.Domain;

/// <summary>
/// Power that enters the network whatever the plan does, such as another owner's generator. It trips while no grid reaches it.
/// </summary>
public sealed record Injection : IChecked
{
    internal Injection() { }

    [Key("Its name in outputs.")]
    public string Name { get; internal init; } = "";

    [Key("Where it is connected.", To = Refers.Node, Required = true)]
    public string Node { get; internal init; } = "";

    [Key("The kW that it puts in.")]
    public Series Kw { get; internal init; } = 0;

    [Key("The kvar that it puts in.")]
    public Series Kvar { get; internal init; } = 0;

    [Key("The voltage that it holds at its node, per unit, with whatever kvar that takes; in place of `kvar`.", Allow = Allowed.Ratio)]
    public double? Voltage { get; internal init; }

    void IChecked.Check(Site site, IFindings findings)
    {
        if (Voltage is not null && Kvar is not { IsConstant: true, Max: 0 })
        {
            findings.Error("kvar", "voltage and kvar both set the reactive power; keep one");
        }

        if (Voltage is < 0.5 or > 1.5)
        {
            findings.Error(
                "voltage",
                Invariant($"voltage is {Voltage}, but it is per unit and lies near 1; divide it by the node's nominal voltage")
            );
        }
        else if (
            Voltage is not null
            && site.Network.Injections.Any(other => other.Node == Node && other.Voltage is not null && other.Voltage != Voltage)
        )
        {
            findings.Error("voltage", $"another injection holds '{Node}' at a different voltage; give them the same one");
        }
    }
}
