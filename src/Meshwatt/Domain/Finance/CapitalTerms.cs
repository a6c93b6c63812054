using System.Text.Json.Serialization;

namespace Meshwatt.Domain;

/// <summary>How long a purchase lasts, and how tax treats it.</summary>
internal sealed record CapitalTerms(double Lifetime)
{
    private static readonly double[] FiveYears = [0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576];
    private static readonly double[] SevenYears = [0.1429, 0.2449, 0.1749, 0.1249, 0.0893, 0.0892, 0.0893, 0.0446];

    /// <summary>Earned by the first purchase only.</summary>
    public double TaxCredit { get; init; }

    /// <summary>Null where the owner's applies.</summary>
    public Depreciation? Depreciation { get; init; }

    public double BonusDepreciation { get; init; }

    /// <summary>The age at which parts are replaced, in each life.</summary>
    public int? OverhaulAge { get; init; }

    /// <summary>The share of the basis that MACRS deducts in each year, by the half-year convention; empty for other methods.</summary>
    public IReadOnlyList<double> Macrs =>
        Depreciation switch
        {
            Domain.Depreciation.Macrs5 => FiveYears,
            Domain.Depreciation.Macrs7 => SevenYears,
            _ => [],
        };

    /// <summary>With the owner's depreciation, where it has none of its own.</summary>
    public CapitalTerms Under(Finance finance) => this with { Depreciation = Depreciation ?? finance.Depreciation };
}

internal enum Depreciation
{
    None,

    [JsonStringEnumMemberName("macrs-5")]
    Macrs5,

    [JsonStringEnumMemberName("macrs-7")]
    Macrs7,

    StraightLine,
}

/// <summary>Parts that wear out before the rest, such as cells or an inverter.</summary>
internal sealed record Overhaul
{
    [Key("The year of each life at whose end it is paid.", Allow = Allowed.Positive, Required = true)]
    public int Year { get; init; }

    [Key("Its cost at each node, whatever the size.", Allow = Allowed.NotNegative)]
    public double CostFixed { get; init; }

    [Key("Its cost per kW.", Allow = Allowed.NotNegative)]
    public double CostPerKw { get; init; }

    [Key("Its cost per kWh of storage.", Allow = Allowed.NotNegative)]
    public double CostPerKwh { get; init; }
}
