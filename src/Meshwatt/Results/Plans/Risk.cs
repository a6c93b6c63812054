namespace Meshwatt.Results;

/// <summary>How much the dearest futures count in the choice of a design.</summary>
/// <param name="Weight">The share of the objective that is their mean cost; the rest is the expected cost.</param>
/// <param name="Tail">Their probability together.</param>
internal sealed record Risk(double Weight, double Tail)
{
    public const double UsualTail = 0.1;

    public static double Mean(IEnumerable<(double Weight, double Cost)> futures) => futures.Sum(future => future.Weight * future.Cost);

    /// <summary>The conditional value at risk: the mean cost of the dearest futures, of which the last counts in part.</summary>
    public double Worst(IEnumerable<(double Weight, double Cost)> futures)
    {
        var (left, sum) = (Tail, 0.0);
        foreach (var (weight, cost) in futures.OrderByDescending(future => future.Cost))
        {
            sum += Math.Min(weight, left) * cost;
            left -= Math.Min(weight, left);
        }

        return sum / Tail;
    }

    public double Objective(IReadOnlyList<(double Weight, double Cost)> futures) =>
        ((1 - Weight) * Mean(futures)) + (Weight * Worst(futures));
}
