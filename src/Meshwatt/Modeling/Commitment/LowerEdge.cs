using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Commitment;

/// <summary>
/// Keeps a plan's fuel on a convex curve. An optimum is there by itself, but a solution that is only near one may mix corners that are
/// not neighbours, and so burn more than its output takes.
/// </summary>
/// <param name="family">Names the back-offs.</param>
/// <param name="corners">In order of load, each with the running kW that are at it.</param>
internal sealed class LowerEdge(NamedGroup family, IReadOnlyList<(Corner Corner, Linear Kw)> corners) : LazyConstraint
{
    /// <summary>The share of the fuel that may be waste.</summary>
    private const double Negligible = 1e-7;

    /// <summary>It has no constraints of its own.</summary>
    public override IEnumerable<Linear> Inputs => [];

    public override Verification Verify(Point point, List<Row> backOffs)
    {
        var (before, weights) = (backOffs.Count, corners.Select(each => point[each.Kw]).ToList());
        for (var step = 0; step < point.Block.Steps; step++)
        {
            var (kw, output, fuel) = (0.0, 0.0, 0.0);
            for (var i = 0; i < corners.Count; i++)
            {
                var (corner, weight) = (corners[i].Corner, weights[i][step]);
                (kw, output, fuel) = (kw + weight, output + (weight * corner.Load), fuel + (weight * corner.Fuel));
            }

            var upper = 1 + corners.Skip(1).SkipLast(1).Count(each => each.Corner.Load * kw < output);
            var (low, high) = (corners[upper - 1].Corner, corners[upper].Corner);
            var needed = (low.Fuel * kw) + ((output - (low.Load * kw)) * (high.Fuel - low.Fuel) / (high.Load - low.Load));
            if (fuel - needed > Tolerance.Zero + (Negligible * fuel))
            {
                var others = Linear.Sum(corners.Where((_, i) => i < upper - 1 || i > upper).Select(each => each.Kw));
                backOffs.Add(point.Block.RowOf(family, step, double.NegativeInfinity, 0, (others, 1)));
            }
        }

        return backOffs.Count > before ? Verification.BackedOff : Verification.Passed;
    }
}
