namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// For each sum, what a block earns for each unit by which it stays under its part, and what it pays for each unit above. Any band gives
/// valid cuts. A narrow one at the sum's true price lets the blocks work as if the sum were not there, whatever parts they are given.
/// </summary>
internal sealed record DualRanges(double[] Low, double[] High)
{
    public static DualRanges At(double[] prices) => new(prices, prices);

    public DualRanges Including(double[] prices) => new([.. Low.Zip(prices, Math.Min)], [.. High.Zip(prices, Math.Max)]);
}

/// <summary>What a block pays for each unit by which its copy of a shared column is above, and below, the value that it is given.</summary>
internal sealed record ElasticCosts(double[] Up, double[] Down)
{
    public static ElasticCosts Of(Problem problem, double[] penalties, DualRanges bands)
    {
        var elasticity = new ElasticCosts([.. penalties], [.. penalties]);
        foreach (var (index, sum) in problem.Sums.Index())
        {
            foreach (var part in sum.Parts)
            {
                (elasticity.Up[part], elasticity.Down[part]) = (bands.High[index], -bands.Low[index]);
            }
        }

        return elasticity;
    }

    public double CostOf(int column, double miss) => miss > 0 ? miss * Up[column] : -miss * Down[column];
}
