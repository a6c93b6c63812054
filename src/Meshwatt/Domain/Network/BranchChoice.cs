namespace Meshwatt.Domain;

/// <summary>What a plan decided about a candidate branch.</summary>
/// <param name="Built">Whether it is bought.</param>
/// <param name="Kw">Its rating, in kVA for a line or transformer: 0 where it is not built, and null where it has no limit.</param>
internal sealed record BranchChoice(bool Built, double? Kw)
{
    public static BranchChoice NotBuilt { get; } = new(false, 0);
}
