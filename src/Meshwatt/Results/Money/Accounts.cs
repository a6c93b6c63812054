namespace Meshwatt.Results;

/// <summary>What one design pays, and when.</summary>
public sealed record Accounts
{
    internal Accounts(double investment, Costs running, IReadOnlyList<CashFlowYear> years) =>
        (Investment, Running, Years) = (investment, running, years);

    /// <summary>The price of what is bought at the start.</summary>
    public double Investment { get; internal init; }

    /// <summary>One year's other costs, at today's prices and before tax.</summary>
    public Costs Running { get; internal init; }

    /// <summary>From year 0; empty without <c>finance.years</c>.</summary>
    public IReadOnlyList<CashFlowYear> Years { get; internal init; }

    /// <summary>For an expansion without <c>finance.years</c>, what its simple payback is worked out from.</summary>
    internal SimpleCashFlows? Simple { get; init; }

    public double? LifeCycleCost => Years.Count == 0 ? null : Years.Sum(year => year.Discount * year.Total);

    /// <summary>The level yearly payment with the same present value.</summary>
    public double? LevelCost => LifeCycleCost / Years.Skip(1).Sum(year => year.Discount);
}

/// <summary>Purchases and running costs as they are, without tax, interest or replacements.</summary>
/// <param name="ByYear">What is paid at the end of each year, from year 0.</param>
/// <param name="Thereafter">What is paid in every year after those.</param>
internal sealed record SimpleCashFlows(IReadOnlyList<double> ByYear, double Thereafter);

/// <summary>The payments at the end of one year. What is received is negative.</summary>
public sealed record CashFlowYear
{
    internal CashFlowYear(int year, double discount, IReadOnlyList<double> amounts) =>
        (Year, Discount, Amounts) = (year, discount, amounts);

    public int Year { get; internal init; }

    /// <summary>What 1 paid then is worth at the start.</summary>
    public double Discount { get; internal init; }

    public IReadOnlyList<double> Amounts { get; internal init; }

    public double Total => Amounts.Sum();

    public double this[CashLine line] => Amounts[(int)line];
}

/// <summary>The columns of the cash flows, named as in <c>result.json</c>.</summary>
public enum CashLine
{
    Investment,
    Rebate,
    TaxCredit,
    Replacement,
    Overhaul,
    Salvage,

    /// <summary>The sum lent, and then its repayment.</summary>
    Loan,
    Interest,
    Electricity,
    Fuel,
    Om,

    /// <summary>The prices put on CO₂, lost load and discomfort, which no tax return deducts.</summary>
    Imputed,

    /// <summary>The tax that depreciation saves.</summary>
    DepreciationRelief,

    /// <summary>The tax that running costs, overhauls and interest save, less any tax on salvage.</summary>
    Tax,
}
