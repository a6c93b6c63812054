namespace Meshwatt.Domain;

/// <summary>One block of a tiered price.</summary>
public sealed record Tier
{
    /// <summary>An edge from here on is a way to write "no limit".</summary>
    internal const double Endless = 1e12;

    internal Tier() { }

    [Key("Where the tier ends, counted from 0 and not from the tier before. The last tier has no end.", Allow = Allowed.Positive)]
    public double? UpTo { get; internal init; }

    [Key("With `tiers_per: kw`: the tier ends at this many of the month's kWh, if that comes before `up_to`.", Allow = Allowed.Positive)]
    public double? UpToKwh { get; internal init; }

    [Key("The price within the tier.", Required = true)]
    public double Rate { get; internal init; }

    internal bool IsEndless => UpTo is null && UpToKwh is null;

    public (double PerUnit, double Kwh) Limits => (UpTo ?? double.PositiveInfinity, UpToKwh ?? double.PositiveInfinity);
}

/// <summary>
/// Where an energy tier ends: at the nearer of its two limits, of which one may be infinite, and never before an earlier tier.
/// </summary>
/// <param name="PerUnit">The limit in kWh for each unit of the rule's <see cref="TierBasis"/>.</param>
/// <param name="Kwh">The limit in a month's kWh.</param>
/// <param name="Floor">The end of the tier before, where that can be the later one.</param>
internal sealed record TierEnd(double PerUnit, double Kwh, TierEnd? Floor)
{
    /// <summary>It is at no more kWh than this, whatever the units.</summary>
    public double MostKwh => Math.Max(Kwh, Floor?.MostKwh ?? 0);

    /// <summary>In the kWh of a month with so many units.</summary>
    public double At(double units) => Math.Max(Floor?.At(units) ?? 0, double.IsFinite(PerUnit) ? Math.Min(PerUnit * units, Kwh) : Kwh);
}

internal readonly record struct TierBlock(double From, double To, double Rate);
