using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// How far each shared variable may move in one step. The radius grows while a variable keeps moving one way, and shrinks when it turns.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="share">The first radius, as a share of each variable's scale.</param>
internal sealed class TrustRegion(Problem problem, double share)
{
    private readonly double[] radius = [.. problem.Details.Select(detail => FirstRadius(detail, share))];

    /// <summary>For each variable, the edge that it reached in the last serious step: −1, +1, or 0 for none.</summary>
    private readonly int[] lastEdge = new int[problem.Details.Count];
    private int widenings;

    public VariableBounds Around(double[] centre, VariableBounds bounds) =>
        bounds.With(centre.Select((value, column) => new BoundChange(column, value - radius[column], value + radius[column])));

    /// <summary>Widens it, and tells whether that may still help.</summary>
    public bool Widen()
    {
        for (var column = 0; column < radius.Length; column++)
        {
            radius[column] *= TrustRegionTuning.Growth;
        }

        return ++widenings < TrustRegionTuning.MostWidenings;
    }

    /// <param name="from">The centre.</param>
    /// <param name="to">The iterate.</param>
    /// <param name="ratio">The actual saving over the predicted one.</param>
    public void Adapt(double[] from, double[] to, double ratio)
    {
        widenings = 0;
        for (var column = 0; column < radius.Length; column++)
        {
            if (problem.Details[column].IsTermOfSum)
            {
                continue;
            }

            if (ratio > 0)
            {
                var move = to[column] - from[column];
                var edge = Math.Abs(move) >= TrustRegionTuning.EdgeShare * radius[column] ? Math.Sign(move) : 0;
                radius[column] *= (edge * lastEdge[column]) switch
                {
                    > 0 => TrustRegionTuning.Growth,
                    < 0 => TrustRegionTuning.ShrinkAfterTurn,
                    _ => 1,
                };
                lastEdge[column] = edge;
            }
            else
            {
                radius[column] *=
                    ratio < TrustRegionTuning.BadRatio ? TrustRegionTuning.ShrinkAfterBadStep : TrustRegionTuning.ShrinkAfterNullStep;
            }
        }
    }

    private static double FirstRadius(SharedColumn detail, double share) =>
        detail.Role switch
        {
            SharedRole.Auxiliary or SharedRole.Shortfall or SharedRole.IntegerTotal or SharedRole.Cover => double.PositiveInfinity,
            SharedRole.Allocation or SharedRole.Subtotal => TrustRegionTuning.SumTermRadius * detail.Scale,
            _ => share * detail.Scale,
        };
}
