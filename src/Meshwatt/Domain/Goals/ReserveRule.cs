namespace Meshwatt.Domain;

/// <summary>The reserve that follows what is running. Its parts add up, and add to <c>reserve_kw</c>.</summary>
public sealed record ReserveRule
{
    internal ReserveRule() { }

    [Key("The share of the electricity being used.", Allow = Allowed.Share)]
    public double Load { get; internal init; }

    [Key("The share of what PV puts out.", Allow = Allowed.Share)]
    public double Pv { get; internal init; }

    [Key("The share of what wind turbines put out.", Allow = Allowed.Share)]
    public double Wind { get; internal init; }

    [Key("Whether to add the size of the largest running generating unit, so that the others can replace it.")]
    public bool LargestUnit { get; internal init; }

    [Key("How long a battery must be able to give the reserve that it holds.", Allow = Allowed.Positive)]
    public double Hours { get; internal init; } = 1;
}
