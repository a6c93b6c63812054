namespace Meshwatt.Results;

/// <summary>The operating reserve in each modelled step.</summary>
public sealed record ReserveReport
{
    internal ReserveReport(IReadOnlyList<double> neededKw, IReadOnlyList<double> heldKw) => (NeededKw, HeldKw) = (neededKw, heldKw);

    /// <summary>What the goals ask for.</summary>
    public IReadOnlyList<double> NeededKw { get; internal init; }

    /// <summary>What the equipment could add.</summary>
    public IReadOnlyList<double> HeldKw { get; internal init; }
}
