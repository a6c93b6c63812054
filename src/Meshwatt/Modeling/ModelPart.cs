using Meshwatt.Domain;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Makes a site's model one of several in a problem.</summary>
/// <param name="Problem">What they share.</param>
/// <param name="Weight">What each of the site's own costs counts for there. Only capital may count for nothing.</param>
internal sealed record ModelPart(Problem Problem, Func<CostCategory, double> Weight)
{
    /// <summary>Gives an asset the decisions that it shares with the other models, before it is paid for.</summary>
    public Func<Asset, Asset> Adapt { get; init; } = asset => asset;

    /// <summary>From the name of a purchase and 1 where this model needs it, 1 where it pays for it.</summary>
    public Func<string, Linear, Linear> Owns { get; init; } = (_, needed) => needed;

    public IValuation Weigh(IValuation own) => new Weighed(own, Weight);

    private sealed class Weighed(IValuation own, Func<CostCategory, double> weight) : IValuation
    {
        // A purchase is paid as capital, and gets its weight then.
        public Linear Of(Acquisition acquisition) => own.Of(acquisition);

        public double Of(CostCategory category) => weight(category) * own.Of(category);

        public double Fitness(Technology technology) => own.Fitness(technology);

        public double LeastFitness(Technology technology) => own.LeastFitness(technology);

        public IEnumerable<RunningTotal> ToPayBack(double years, Accounts baseline) => own.ToPayBack(years, baseline);
    }
}
