using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Futures;

/// <summary>
/// Moves a share of the objective from the expected cost to the conditional value at risk. That is the least, over all thresholds,
/// of the threshold plus the expected cost above it divided by the tail. So the model stays linear, and its bound valid.
/// </summary>
internal sealed class RiskObjective
{
    private readonly Problem problem;
    private readonly Risk risk;
    private readonly Linear threshold;

    public RiskObjective(Problem problem, Risk risk)
    {
        (this.problem, this.risk) = (problem, risk);
        threshold = problem.Variable(new("risk.threshold"), new(SharedRole.Auxiliary, 1), double.NegativeInfinity);
        problem.Minimise(risk.Weight * threshold);
    }

    /// <summary>What a small change in each future's cost counts for in the objective: more than its probability in the tail.</summary>
    public static double[] Weights(Risk? risk, IReadOnlyList<(double Probability, double Cost)> futures)
    {
        var (share, tail) = (risk?.Weight ?? 0, risk?.Tail ?? 1);
        var (weights, left) = (new double[futures.Count], tail);
        foreach (var (i, (probability, _)) in futures.Index().OrderByDescending(each => each.Item.Cost))
        {
            var inTail = Math.Min(probability, left);
            weights[i] = ((1 - share) * probability) + (share * inTail / tail);
            left -= inTail;
        }

        return weights;
    }

    /// <summary>Counts one future. Its costs already carry its probability, so its excess over the threshold does too.</summary>
    /// <param name="future">The future.</param>
    /// <param name="years">Its model of each stage.</param>
    /// <param name="purchases">What it pays outside those models.</param>
    public void Add(Future future, IReadOnlyList<SiteModel> years, Linear purchases)
    {
        var cost = purchases + Linear.Sum(years.Select((year, stage) => CostOf(year, future, stage)));
        var group = new NamedGroup($"risk.{future.Scenario}.excess");
        var excess = problem.Variable(group, new(SharedRole.Auxiliary, 1));
        problem.Require(group, excess >= cost - (future.Probability * threshold));
        problem.Minimise(risk.Weight * ((excess / risk.Tail) - cost));
    }

    private Linear CostOf(SiteModel year, Future future, int stage)
    {
        var mostWeight = Math.Max(1, risk.Weight / Math.Max(risk.Tail, future.Probability));
        var running = problem.AddSum(new(Invariant($"risk.{future.Scenario}.running[{stage}]")), mostWeight);
        foreach (var period in year.Periods)
        {
            running.Add(period.Block, Linear.Sum(period.Costs.Select(each => each.Amount)), year.Design.Branches.TypicalKw);
        }

        return Linear.Sum(year.Design.Costs.Select(each => each.Amount)) + running.Value;
    }
}
