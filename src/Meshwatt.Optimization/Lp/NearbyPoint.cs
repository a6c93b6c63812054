using Meshwatt.Optimization.Lp.Simplex;

namespace Meshwatt.Optimization.Lp;

/// <summary>Starts an LP at an interior point, with all that is nearly on a bound put there.</summary>
/// <param name="Values">The interior point.</param>
/// <param name="Scales">A typical value of each column.</param>
/// <param name="Price">A typical cost.</param>
internal sealed record NearbyPoint(double[] Values, double[] Scales, double Price)
{
    /// <param name="lp">The LP.</param>
    /// <param name="model">Its model.</param>
    /// <param name="nearness">For each column, the share of its scale within which it counts as on a bound.</param>
    /// <param name="rowNearness">The same for the rows, by their largest terms in a step.</param>
    /// <param name="isAnchored">Whether it is to find only a feasible point near there, and not the optimum.</param>
    public void Start(IncrementalLp lp, LinearModel model, Func<int, double> nearness, double rowNearness, bool isAnchored)
    {
        int OfColumn(Column column, int i) => Position(Values[i], column.Lower, column.Upper, Scales[i], nearness(i));
        int OfRow(Row row) =>
            row.EpigraphIndex >= 0
                ? Basis.Nonbasic
                : Position(row.Activity(Values), row.Lower, row.Upper, ScaleOf(row, model), rowNearness);
        var positions = new Basis([.. model.Columns.Select(OfColumn)], [.. model.Rows.Select(OfRow)]);
        lp.SetAnchor(TriangularCrash.Run(model, positions, Scales), isAnchored ? new Anchor(Values, Price) : null);
    }

    private static int Position(double value, double lower, double upper, double scale, double nearness)
    {
        var margin = nearness * Math.Min(scale, upper - lower);
        return value <= lower + margin || lower == upper ? Basis.Nonbasic
            : value >= upper - margin ? Basis.AtUpper
            : Basis.Superbasic;
    }

    private double ScaleOf(Row row, LinearModel model)
    {
        var largest = 0.0;
        for (var at = 0; at < row.Columns.Length; at++)
        {
            var isOpen = model.Columns[row.Columns[at]] is { Label.Step: >= 0 } column && column.Lower < column.Upper;
            largest = Math.Max(largest, isOpen ? Math.Abs(row.Factors[at]) * Scales[row.Columns[at]] : 0);
        }

        return largest;
    }
}
