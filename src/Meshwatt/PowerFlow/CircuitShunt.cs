using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>An admittance at a bus, given as the kW + j·kvar that it <paramref name="Takes"/> at 1 pu.</summary>
internal sealed record CircuitShunt(string Node, string Name, int Bus, Complex Takes)
{
    public ShuntControl? Control { get; init; }

    /// <inheritdoc cref="Shunt.Label"/>
    public string Label => Name.Length > 0 ? Name : Node;
}
