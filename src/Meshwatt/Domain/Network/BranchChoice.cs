namespace Meshwatt.Domain;

/// <summary>What a plan decided about a candidate branch.</summary>
public sealed record BranchChoice
{
    internal BranchChoice(bool built, double? kw) => (Built, Kw) = (built, kw);

    /// <summary>Whether it is bought.</summary>
    public bool Built { get; internal init; }

    /// <summary>Its rating, in kVA for a line or transformer: 0 where it is not built, and null where it has no limit.</summary>
    public double? Kw { get; internal init; }

    internal static BranchChoice NotBuilt { get; } = new(false, 0);
}
