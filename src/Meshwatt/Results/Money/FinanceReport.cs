namespace Meshwatt.Results;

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
