namespace Meshwatt.Results;

/// <summary>How much the dearest futures count in the choice of a design.</summary>
public sealed record Risk
{
    internal const double UsualTail = 0.1;

    internal Risk(double weight, double tail) => (Weight, Tail) = (weight, tail);

    /// <summary>The share of the objective that is their mean cost; the rest is the expected cost.</summary>
    public double Weight { get; internal init; }

    /// <summary>Their probability together.</summary>
    public double Tail { get; internal init; }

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
