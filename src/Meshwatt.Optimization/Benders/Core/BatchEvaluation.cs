namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Solves blocks in batches, first those whose cuts were lately most wrong, and gives a design up once the batches so far and the cuts of the rest
/// show it to be too dear. A design that fails usually does so on a few days.
/// </summary>
internal sealed class BatchEvaluation(Problem problem)
{
    private const int Batches = 6;
    private const int SmallestBatch = 4;

    /// <summary>The share of a block's earlier surprises that it keeps at each solve.</summary>
    private const double Memory = 0.5;

    private readonly double[] surprise = new double[problem.Blocks.Count];

    public List<OptimalityCut> Cuts { get; } = [];

    /// <summary>Has <paramref name="solve"/> fill in the <paramref name="answers"/>. Where it gives up, it returns what the design costs at least.</summary>
    public double? Run(double[] shared, double ceiling, Action<int[]> solve, SubproblemResult?[] answers)
    {
        var (count, predicted) = (surprise.Length, Predict(shared));
        int[] order = [.. Enumerable.Range(0, count).OrderByDescending(index => surprise[index])];
        var (least, errors) = (problem.Shared.Cost(shared) + predicted.Sum(), new Dictionary<int, double>());
        var size = double.IsFinite(ceiling) ? Math.Max(SmallestBatch, 2 * (count / (2 * Batches))) : count;
        foreach (var batch in order.Chunk(Math.Max(1, size)))
        {
            solve(batch);
            foreach (var index in batch)
            {
                least += errors[index] = answers[index] is { Status: LpStatus.Optimal } answer
                    ? answer.Cost - predicted[index]
                    : double.NaN;
            }

            if (least > ceiling)
            {
                break;
            }
        }

        var total = errors.Values.Sum(error => Math.Max(error, 0));
        foreach (var (index, error) in errors.Where(_ => total > 0 && double.IsFinite(total)))
        {
            surprise[index] = (Memory * surprise[index]) + (Math.Max(error, 0) / total * errors.Count / count);
        }

        return errors.Count < count ? least : null;
    }

    private double[] Predict(double[] shared)
    {
        double[] point = [.. shared, .. new double[surprise.Length]],
            predicted = [.. Enumerable.Repeat(double.NegativeInfinity, surprise.Length)];
        foreach (var (block, row) in Cuts)
        {
            predicted[block] = Math.Max(predicted[block], row.Lower - row.Activity(point));
        }

        return predicted;
    }
}
