using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>Something that is bought.</summary>
internal sealed record Outlay(string Name, double Price, CapitalTerms Terms)
{
    /// <summary>When it is first bought, in years from the start.</summary>
    public double Start { get; init; }

    public double Rebate { get; init; }

    /// <summary>What each overhaul costs.</summary>
    public double Overhaul { get; init; }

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
/// <param name="Investment">The price of what is bought at the start.</param>
/// <param name="Running">One year's other costs, at today's prices and before tax.</param>
/// <param name="Years">From year 0; empty without <c>finance.years</c>.</param>
internal sealed record Accounts(double Investment, Costs Running, IReadOnlyList<CashFlowYear> Years)
{
    public double? LifeCycleCost => Years.Count == 0 ? null : Years.Sum(year => year.Discount * year.Total);

    /// <summary>The level yearly payment with the same present value.</summary>
    public double? LevelCost => LifeCycleCost / Years.Skip(1).Sum(year => year.Discount);
}

/// <summary>The payments at the end of one year. What is received is negative.</summary>
/// <param name="Discount">What 1 paid then is worth at the start.</param>
internal sealed record CashFlowYear(int Year, double Discount, IReadOnlyList<double> Amounts)
{
    public double Total => Amounts.Sum();

    public double this[CashLine line] => Amounts[(int)line];
}

/// <summary>The columns of the cash flows, named as in <c>result.json</c>.</summary>
internal enum CashLine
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
/// <param name="Accounts">What the plan pays.</param>
/// <param name="LevelisedCost">The yearly cost per kWh of load served; null without load.</param>
/// <param name="Returns">Against the baseline, if there is one.</param>
internal sealed record FinanceReport(Accounts Accounts, double? LevelisedCost, Returns? Returns)
{
    public double? BaselineLevelisedCost { get; init; }

    /// <summary>Where there is a loan: the same plan paid for outright.</summary>
    public Returns? WithoutLoan { get; init; }
}

/// <summary>What a plan earns against its baseline. Without <c>finance.years</c> there is only a simple payback.</summary>
/// <param name="Savings">The baseline's payments less the plan's, from year 0.</param>
/// <param name="Npv">Their present value.</param>
/// <param name="Irrs">Every discount rate at which that is zero, in rising order.</param>
/// <param name="PaybackYears">When their running total last turns positive; null if it ends negative.</param>
internal sealed record Returns(IReadOnlyList<double> Savings, double? Npv, IReadOnlyList<double> Irrs, double? PaybackYears)
{
    /// <summary>The rate above which the plan no longer pays; null where there is none.</summary>
    public double? Irr { get; init; }

    public IReadOnlyList<double> RunningTotal => [.. Savings.Select((_, year) => Savings.Take(year + 1).Sum())];
}
