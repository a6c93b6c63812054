namespace Meshwatt.Domain;

/// <summary>An admittance at a node, whose power goes with the square of the voltage.</summary>
public sealed record Shunt : IChecked
{
    internal Shunt() { }

    [Key("Its name in outputs. Shunts of one node and name add up.")]
    public string Name { get; internal init; } = "";

    [Key("Where it is connected.", To = Refers.Node, Required = true)]
    public string Node { get; internal init; } = "";

    [Key("The kvar that it gives at 1 pu: positive for a capacitor, negative for a reactor.")]
    public double Kvar { get; internal init; }

    [Key("The kW that it takes at 1 pu.", Allow = Allowed.NotNegative)]
    public double Kw { get; internal init; }

    [Key("What switches it on and off. Without this it is always on.")]
    public ShuntControl? Control { get; internal init; }

    /// <summary>What results call a switched one.</summary>
    public string Label => Name.Length > 0 ? Name : Node;

    void IChecked.Check(Site site, IFindings findings)
    {
        bool IsMistakenFor(Shunt other) => other.Control is null ? (other.Node, other.Name) == (Node, Name) : other.Label == Label;
        if (Control is not null && site.Network.Shunts.Count(IsMistakenFor) > 1)
        {
            findings.Error("control", $"another shunt is also known as '{Label}'; give each switched one a name of its own");
        }
    }
}
