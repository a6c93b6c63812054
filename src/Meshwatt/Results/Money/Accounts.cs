using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>Something that is bought.</summary>
public sealed record Outlay
{
    internal Outlay(string name, double price, CapitalTerms terms) => (Name, Price, Terms) = (name, price, terms);

    public string Name { get; internal init; }

    public double Price { get; internal init; }

    public CapitalTerms Terms { get; internal init; }

    /// <summary>When it is first bought, in years from the start.</summary>
    public double Start { get; internal init; }

    public double Rebate { get; internal init; }

    /// <summary>What each overhaul costs.</summary>
    public double Overhaul { get; internal init; }

    /// <summary>The level yearly payment that repays it over its lifetime.</summary>
    public double Annuity(double rate) => Price * (rate == 0 ? 1 / Terms.Lifetime : rate / (1 - Math.Pow(1 + rate, -Terms.Lifetime)));

    /// <summary>The new part of some equipment.</summary>
    public static Outlay Of(Site site, PlannedSize size)
    {
        var (technology, kw, kwh) = (site.Technologies[size.Technology], size.NewKw, size.NewKwh ?? 0);
        return new($"{size.Technology} at {size.Node}", size.Investment, technology.Terms)
        {
            Rebate = (technology.RebatePerKw * kw) + (technology.Energy?.Rebate * kwh ?? 0),
            Overhaul =
                technology.Overhaul is { } parts && Math.Max(kw, kwh) > 1e-4
                    ? parts.CostFixed + (parts.CostPerKw * kw) + (parts.CostPerKwh * kwh)
                    : 0,
        };
    }
}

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

/// <summary>A plan as an investment.</summary>
public sealed record FinanceReport
{
    internal FinanceReport(Accounts accounts, double? levelisedCost, Returns? returns) =>
        (Accounts, LevelisedCost, Returns) = (accounts, levelisedCost, returns);

    /// <summary>What the plan pays.</summary>
    public Accounts Accounts { get; internal init; }

    /// <summary>The yearly cost per kWh of load served; null without load.</summary>
    public double? LevelisedCost { get; internal init; }

    /// <summary>Against the baseline, if there is one.</summary>
    public Returns? Returns { get; internal init; }

    public double? BaselineLevelisedCost { get; internal init; }

    /// <summary>Where there is a loan: the same plan paid for outright.</summary>
    public Returns? WithoutLoan { get; internal init; }
}

/// <summary>What a plan earns against its baseline. Without <c>finance.years</c> there is only a simple payback.</summary>
public sealed record Returns
{
    internal Returns(IReadOnlyList<double> savings, double? npv, IReadOnlyList<double> irrs, double? paybackYears) =>
        (Savings, Npv, Irrs, PaybackYears) = (savings, npv, irrs, paybackYears);

    /// <summary>The baseline's payments less the plan's, from year 0.</summary>
    public IReadOnlyList<double> Savings { get; internal init; }

    /// <summary>Their present value.</summary>
    public double? Npv { get; internal init; }

    /// <summary>Every discount rate at which that is zero, in rising order.</summary>
    public IReadOnlyList<double> Irrs { get; internal init; }

    /// <summary>When their running total last turns positive; null if it ends negative.</summary>
    public double? PaybackYears { get; internal init; }

    /// <summary>The rate above which the plan no longer pays; null where there is none.</summary>
    public double? Irr { get; internal init; }

    /// <summary>A yearly difference that is too small to count, since two solves of one design differ by as much.</summary>
    public double Noise { get; internal init; }

    /// <summary>The payback as it stands at the end of each year, from year 0.</summary>
    public IReadOnlyList<double?> PaybackByYear { get; internal init; } = [];

    public IReadOnlyList<double> RunningTotal => [.. Savings.Select((_, year) => Savings.Take(year + 1).Sum())];
}
