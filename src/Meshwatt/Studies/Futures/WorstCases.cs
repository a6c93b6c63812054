using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Futures;

/// <summary>Moves a share of a joint model's objective from the expected cost to the conditional value at risk.</summary>
internal static class WorstCases
{
    /// <summary>That value is the least, over all thresholds, of the threshold plus the expected cost above it divided by the tail. So the model stays linear, and its bound valid.</summary>
    public static void Weigh(JointModel joint, IReadOnlyList<Future> futures, Risk? risk)
    {
        if (risk is not { Weight: > 0 })
        {
            return;
        }

        var problem = joint.Problem;
        var threshold = problem.Variable(new("risk.threshold"), new(SharedRole.Auxiliary, 1), double.NegativeInfinity);
        problem.Minimise(risk.Weight * threshold);
        foreach (var (future, model) in futures.Zip(joint.Models))
        {
            // A model's costs already carry its future's probability, so the excess does too.
            var running = problem.AddSum(
                new($"risk.{future.Name}.running"),
                price: Math.Max(1, risk.Weight / Math.Max(risk.Tail, future.Weight))
            );
            var typicalKw = Math.Max(1, future.Site.Nodes.Values.SelectMany(node => node.Loads.Values).Sum(load => load.Max));
            foreach (var period in model.Periods)
            {
                running.Add(period.Block, Linear.Sum(period.Costs.Select(each => each.Amount)), typicalKw);
            }

            var cost = Linear.Sum(model.Design.Costs.Select(each => each.Amount)) + running.Value;
            var family = new NamedGroup($"risk.{future.Name}.excess");
            var excess = problem.Variable(family, new(SharedRole.Auxiliary, 1));
            problem.Require(family, excess >= cost - (future.Weight * threshold));
            problem.Minimise(risk.Weight * ((excess / risk.Tail) - cost));
        }
    }
}
