using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Valuation;

/// <summary>Spreads each purchase evenly over its lifetime, and takes running costs as they are.</summary>
internal sealed class Annuities(double discountRate) : IValuation
{
    /// <summary>The yearly payment that repays 1 with its interest.</summary>
    public static double Recovery(double rate, double years) =>
        Math.Abs(rate) < 1e-12 ? 1 / years : rate / (1 - Math.Pow(1 + rate, -years));

    public Linear Of(Acquisition acquisition) => Recovery(discountRate, acquisition.Terms.Lifetime) * acquisition.Price;

    public double Of(CostCategory category) => 1;

    public double Fitness(Technology technology) => 1;

    public double LeastFitness(Technology technology) => 1;

    /// <summary>Simple payback. The second total keeps a plan that starts ahead from falling behind later.</summary>
    public IEnumerable<RunningTotal> ToPayBack(double years, Accounts baseline) =>
        [
            new(years, acquisition => acquisition.Price, _ => years, baseline.Investment + (years * baseline.Running.Total)),
            new(1, _ => 0, _ => 1, baseline.Running.Total),
        ];
}
