namespace Meshwatt.Domain;

/// <summary>How costs at different times are weighed.</summary>
public sealed record Finance
{
    internal Finance() { }

    [Key(
        "The yearly discount rate. With `escalation` it includes inflation, and with a `loan` it is the return asked on equity.",
        Allow = Allowed.Rate
    )]
    public double DiscountRate { get; internal init; } = 0.05;

    [Key("The price of CO₂ from fuels and imports, per kg.", Allow = Allowed.NotNegative, Name = "co2_price_per_kg")]
    public double Co2PricePerKg { get; internal init; }

    [Key("The price of SO₂ from fuels and imports, per kg.", Allow = Allowed.NotNegative, Name = "so2_price_per_kg")]
    public double So2PricePerKg { get; internal init; }

    [Key("The price of NOx from fuels and imports, per kg.", Allow = Allowed.NotNegative)]
    public double NoxPricePerKg { get; internal init; }

    [Key(
        "The length of the study, up to 100. It turns on life-cycle accounting; without it capital is a plain annuity.",
        Allow = Allowed.Positive
    )]
    public int? Years { get; internal init; }

    [Key("The owner's rate of income tax. Running costs, depreciation and interest are deducted at it.", Allow = Allowed.Share)]
    public double TaxRate { get; internal init; }

    [Key(
        "How the price of lines, transformers, pipes, islanding controls and technologies without their own "
            + "is deducted from taxed income."
    )]
    public Depreciation Depreciation { get; internal init; } = Depreciation.StraightLine;

    [Key("How fast running costs rise each year. Year 1 has already risen once.")]
    public Escalation Escalation { get; internal init; } = new();

    [Key("How the unused life of purchases counts in the last year: `untaxed`, `taxed` on the gain over book value, or `none`.")]
    public Salvage Salvage { get; internal init; }

    [Key("A loan for the investment at the start and in each later stage, repaid in equal yearly payments.")]
    public Loan? Loan { get; internal init; }

    /// <summary>Whether the modelled year has each machine as in its weakest year, and not its mean one.</summary>
    internal bool IsAtWeakest { get; init; }
}

/// <summary>The yearly rise of prices.</summary>
public sealed record Escalation
{
    internal Escalation() { }

    [Key("Of the whole electricity bill, export earnings and the price of lost load.", Allow = Allowed.Rate)]
    public double Electricity { get; internal init; }

    [Key("Of fuels, with their fixed charges.", Allow = Allowed.Rate)]
    public double Fuel { get; internal init; }

    [Key("Of upkeep and wear.", Allow = Allowed.Rate)]
    public double Om { get; internal init; }

    [Key("Of the prices of CO₂, SO₂ and NOx.", Allow = Allowed.Rate, Name = "co2")]
    public double Co2 { get; internal init; }
}

/// <summary>How the life that equipment has left at the end is counted.</summary>
public enum Salvage
{
    Untaxed,
    Taxed,
    None,
}

/// <summary>The borrowed part of an investment.</summary>
public sealed record Loan
{
    internal Loan() { }

    [Key("The yearly interest rate.", Allow = Allowed.Rate, Required = true)]
    public double Rate { get; internal init; }

    [Key("The years over which it is repaid; by default `finance.years`.", Allow = Allowed.Positive)]
    public int? Years { get; internal init; }

    [Key("The share of the investment that the owner pays. The rest is borrowed.", Allow = Allowed.Share)]
    public double EquityShare { get; internal init; }
}
