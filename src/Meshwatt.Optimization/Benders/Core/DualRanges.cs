namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Box stabilisation of the sums' dual values: a subproblem earns the low end for each unit by which it stays under its term, and pays the
/// high end for each unit above. Any range gives valid cuts. A narrow one at the true dual value is a Lagrangian relaxation of the sum,
/// in which the terms that the master chose do not matter.
/// </summary>
internal sealed record DualRanges(double[] Low, double[] High)
{
    public static DualRanges At(double[] duals) => new(duals, duals);

    public DualRanges Including(double[] duals) => new([.. Low.Zip(duals, Math.Min)], [.. High.Zip(duals, Math.Max)]);
}

/// <summary>What a subproblem pays for each unit by which a local copy is above, and below, its shared variable.</summary>
internal sealed record ElasticCosts(double[] Up, double[] Down)
{
    public static ElasticCosts Of(Problem problem, double[] penalties, DualRanges ranges)
    {
        var costs = new ElasticCosts([.. penalties], [.. penalties]);
        foreach (var (index, sum) in problem.Sums.Index())
        {
            foreach (var part in sum.Parts)
            {
                (costs.Up[part], costs.Down[part]) = (ranges.High[index], -ranges.Low[index]);
            }
        }

        return costs;
    }

    public double CostOf(int column, double deviation) => deviation > 0 ? deviation * Up[column] : -deviation * Down[column];
}
