namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>
/// Lower bounds on a subproblem's least cost at the prices at which it was solved. That cost is the least of functions that are linear in
/// the prices, and so is concave in them: between two sets of prices it is no lower than the chord of their bounds.
/// </summary>
internal sealed class LagrangianBounds
{
    private readonly List<(double[] Prices, double Bound)> known = [];

    public static bool AreSame(double[] first, double[] second) => IsMix(first, second, second, 1);

    public static bool AreProportional(double[] first, double[] second)
    {
        var zero = new double[first.Length];
        return ShareOfFirst(first, second, zero) is > 0 and var multiple && IsMix(first, second, zero, multiple);
    }

    public void Add(double[] prices, double bound)
    {
        if (double.IsFinite(bound))
        {
            known.Add((prices, bound));
        }
    }

    /// <summary>The best bound that follows for these prices; −∞ where they lie between no two known ones.</summary>
    public double At(double[] prices)
    {
        var best = known
            .Where(each => AreSame(prices, each.Prices))
            .Select(each => each.Bound)
            .DefaultIfEmpty(double.NegativeInfinity)
            .Max();
        foreach (var (index, first) in known.Index())
        {
            foreach (var second in known.Take(index))
            {
                if (
                    ShareOfFirst(prices, first.Prices, second.Prices) is > 0 and < 1 and var share
                    && IsMix(prices, first.Prices, second.Prices, share)
                )
                {
                    best = Math.Max(best, (share * first.Bound) + ((1 - share) * second.Bound));
                }
            }
        }

        return best;
    }

    /// <summary>Where on the line through two sets of prices a third is nearest; NaN if the two are the same.</summary>
    private static double ShareOfFirst(double[] prices, double[] first, double[] second)
    {
        var (along, length) = (0.0, 0.0);
        for (var row = 0; row < prices.Length; row++)
        {
            along += (prices[row] - second[row]) * (first[row] - second[row]);
            length += (first[row] - second[row]) * (first[row] - second[row]);
        }

        return along / length;
    }

    private static bool IsMix(double[] prices, double[] first, double[] second, double share)
    {
        for (var row = 0; row < prices.Length; row++)
        {
            var mixed = (share * first[row]) + ((1 - share) * second[row]);
            if (Math.Abs(prices[row] - mixed) > Tolerance.RelativeCost * Math.Abs(mixed))
            {
                return false;
            }
        }

        return true;
    }
}
