using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Solves subproblems in batches, first those whose cuts lately erred most. It stops once the batches so far and the cuts of the rest
/// show the point to be too dear. A point that fails usually does so on a few days.
/// </summary>
internal sealed class BatchEvaluation(Problem problem)
{
    /// <summary>For each block, a running measure of how far its cost was above what its cuts predicted.</summary>
    private readonly double[] recentError = new double[problem.Blocks.Count];

    /// <summary>
    /// Has <paramref name="solve"/> fill in the results. Where it stops early, it returns a lower bound on the point's cost.
    /// </summary>
    public double? Run(double[] shared, List<OptimalityCut> cuts, double ceiling, Action<int[]> solve, SubproblemResult?[] results)
    {
        var count = recentError.Length;
        var predicted = Predict(shared, cuts);
        int[] order = [.. Enumerable.Range(0, count).OrderByDescending(block => recentError[block])];
        var leastCost = problem.Shared.Cost(shared) + predicted.Sum();
        var errors = new Dictionary<int, double>();
        var evenSize = 2 * (count / (2 * SubproblemTuning.Batches));
        var size = double.IsFinite(ceiling) ? Math.Max(SubproblemTuning.SmallestBatch, evenSize) : count;
        foreach (var batch in order.Chunk(Math.Max(1, size)))
        {
            solve(batch);
            foreach (var block in batch)
            {
                errors[block] = results[block] is { Status: LpStatus.Optimal } result ? result.Cost - predicted[block] : double.NaN;
                leastCost += errors[block];
            }

            if (leastCost > ceiling)
            {
                break;
            }
        }

        Remember(errors);
        return errors.Count < count ? leastCost : null;
    }

    private void Remember(Dictionary<int, double> errors)
    {
        var total = errors.Values.Sum(error => Math.Max(error, 0));
        if (total > 0 && double.IsFinite(total))
        {
            foreach (var (block, error) in errors)
            {
                var share = Math.Max(error, 0) / total * errors.Count / recentError.Length;
                recentError[block] = (SubproblemTuning.ErrorMemory * recentError[block]) + share;
            }
        }
    }

    /// <summary>For each block, the highest of its cuts at this point.</summary>
    private double[] Predict(double[] shared, List<OptimalityCut> cuts)
    {
        double[] point = [.. shared, .. new double[recentError.Length]];
        double[] predicted = [.. Enumerable.Repeat(double.NegativeInfinity, recentError.Length)];
        foreach (var (block, row) in cuts)
        {
            predicted[block] = Math.Max(predicted[block], row.Lower - row.Activity(point));
        }

        return predicted;
    }
}
