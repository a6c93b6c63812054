using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Valuation;

/// <summary>Turns amounts paid at different times into the yearly cost that is minimised.</summary>
internal interface IValuation
{
    /// <summary>The yearly cost of a purchase and all that follows from it.</summary>
    Linear Of(Acquisition acquisition);

    /// <summary>What each unit of a running cost counts for. It is above 0.</summary>
    double Of(CostCategory category);

    /// <summary>The share of its size that ageing equipment has in the one year that stands for all.</summary>
    double Fitness(Technology technology);

    /// <summary>The share that it has in its weakest year.</summary>
    double LeastFitness(Technology technology);

    /// <summary>The running totals in which a plan must not be behind its baseline, to have paid back within so many years.</summary>
    IEnumerable<RunningTotal> ToPayBack(double years, Accounts baseline);
}

/// <summary>What has been paid by some time, after tax and not discounted.</summary>
/// <param name="Years">How many years of running it covers.</param>
/// <param name="Capital">For one purchase.</param>
/// <param name="Running">For each unit of a yearly cost.</param>
/// <param name="Baseline">By the baseline, in all.</param>
internal sealed record RunningTotal(double Years, Func<Acquisition, Linear> Capital, Func<CostCategory, double> Running, double Baseline);

/// <summary>Something that the plan may buy.</summary>
internal sealed record Acquisition(string Name, Linear Price, CapitalTerms Terms)
{
    /// <summary>When it is first bought, in years from the start.</summary>
    public double Start { get; init; }

    /// <summary>Whether it takes the place of existing equipment that wears out. After the start, that is paid in cash.</summary>
    public bool IsRenewal { get; init; }

    public Linear Rebate { get; init; } = 0;

    /// <summary>What each overhaul costs.</summary>
    public Linear Overhaul { get; init; } = 0;

    /// <summary>A purchase that has been decided.</summary>
    public static Acquisition Of(Outlay outlay) =>
        new(outlay.Name, outlay.Price, outlay.Terms)
        {
            Start = outlay.Start,
            Rebate = outlay.Rebate,
            Overhaul = outlay.Overhaul,
        };
}
