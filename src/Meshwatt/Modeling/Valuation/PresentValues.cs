using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Valuation;

/// <summary>
/// The optimiser's coefficients in an expansion, whose cost is a present value. <see cref="StageAccounts"/> keeps the same accounts year by
/// year.
/// </summary>
internal sealed class PresentValues(Finance finance, int lastYear)
{
    /// <summary>A purchase, from the time at which it is made.</summary>
    public Linear Of(Acquisition acquisition) =>
        finance.Years is null
            ? Annuities.Recovery(finance.DiscountRate, acquisition.Terms.Lifetime) * Worth(acquisition.Start, lastYear) * acquisition.Price
            : Worth(0, lastYear) * new LifeCycle(finance, lastYear).Of(acquisition);

    /// <summary>What each unit of a stage's running cost counts for, where that is given as a plan of one year would report it.</summary>
    public double Of(Stage stage, CostCategory category) =>
        finance.Years is null
            ? Worth(stage.Start, stage.LastYear)
            : (UpTo(stage.LastYear, category) - UpTo(stage.Start, category)) / new LifeCycle(finance, lastYear).Of(category);

    /// <summary>The running totals in which a plan must not be behind its baseline, each with the running costs of one stage.</summary>
    public IEnumerable<RunningTotal> ToPayBack(double limit, Accounts baseline, Stage stage) =>
        finance.Years is null
            ? SimplePayback(limit, baseline.Simple!, stage)
            : new LifeCycle(finance, lastYear).ToPayBack(limit, baseline, stage.Year, stage.LastYear);

    /// <summary>The last stage runs on without end, so the last total keeps it from costing more than the baseline's.</summary>
    private IEnumerable<RunningTotal> SimplePayback(double limit, SimpleCashFlows baseline, Stage stage)
    {
        var isLast = stage.LastYear == lastYear;
        var length = isLast ? double.PositiveInfinity : stage.LastYear - stage.Start;
        foreach (var time in Enumerable.Range(0, lastYear + 1).Select(year => Math.Max(year, limit)).Distinct())
        {
            double Share(double year) => Math.Clamp(time - year + 1, 0, 1);
            var paid = baseline.ByYear.Select((amount, year) => Share(year) * amount).Sum();
            yield return new(
                time,
                acquisition => Share(Math.Ceiling(acquisition.Start)) * acquisition.Price,
                _ => Math.Clamp(time - stage.Start, 0, length),
                paid + (Math.Max(0, time - lastYear) * baseline.Thereafter)
            );
        }

        yield return new(1, _ => 0, _ => isLast ? 1 : 0, baseline.Thereafter);
    }

    /// <summary>What 1 a year is worth, from a time to the end of a year.</summary>
    private double Worth(double start, int last) =>
        Enumerable.Range(1, last).Sum(year => Math.Clamp(year - start, 0, 1) * Math.Pow(1 + finance.DiscountRate, -year));

    private double UpTo(int year, CostCategory category) => year == 0 ? 0 : Worth(0, year) * new LifeCycle(finance, year).Of(category);
}
