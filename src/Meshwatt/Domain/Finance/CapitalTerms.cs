using System.Text.Json.Serialization;

namespace Meshwatt.Domain;

/// <summary>How long a purchase lasts, and how tax treats it.</summary>
public sealed record CapitalTerms
{
    private static readonly double[] FiveYears = [0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576];
    private static readonly double[] SevenYears = [0.1429, 0.2449, 0.1749, 0.1249, 0.0893, 0.0892, 0.0893, 0.0446];

    internal CapitalTerms(double lifetime) => Lifetime = lifetime;

    public double Lifetime { get; internal init; }

    /// <summary>Earned by the first purchase only.</summary>
    public double TaxCredit { get; internal init; }

    /// <summary>Null where the owner's applies.</summary>
    internal Depreciation? Depreciation { get; init; }

    internal double BonusDepreciation { get; init; }

    /// <summary>The age at which parts are replaced, in each life.</summary>
    internal int? OverhaulAge { get; init; }

    /// <summary>The share of the basis that MACRS deducts in each year, by the half-year convention; empty for other methods.</summary>
    internal IReadOnlyList<double> Macrs =>
        Depreciation switch
        {
            Domain.Depreciation.Macrs5 => FiveYears,
            Domain.Depreciation.Macrs7 => SevenYears,
            _ => [],
        };

    /// <summary>With the owner's depreciation, where it has none of its own.</summary>
    internal CapitalTerms Under(Finance finance) => this with { Depreciation = Depreciation ?? finance.Depreciation };
}

/// <summary>How a price is deducted from taxed income.</summary>
public enum Depreciation
{
    None,

    [JsonStringEnumMemberName("macrs-5")]
    Macrs5,

    [JsonStringEnumMemberName("macrs-7")]
    Macrs7,

    StraightLine,
}

/// <summary>Parts that wear out before the rest, such as cells or an inverter.</summary>
public sealed record Overhaul
{
    internal Overhaul() { }

    [Key("The year of each life at whose end it is paid.", Allow = Allowed.Positive, Required = true)]
    public int Year { get; internal init; }

    [Key("Its cost at each node, whatever the size.", Allow = Allowed.NotNegative)]
    public double CostFixed { get; internal init; }

    [Key("Its cost per kW.", Allow = Allowed.NotNegative)]
    public double CostPerKw { get; internal init; }

    [Key("Its cost per kWh of storage.", Allow = Allowed.NotNegative)]
    public double CostPerKwh { get; internal init; }
}
