using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>Feasibility-based bound tightening: derives bounds on each column from the rows and the bounds of the others.</summary>
internal static class BoundPropagation
{
    public static (double[] Lower, double[] Upper) Bounds(LinearModel model)
    {
        double[] lower = [.. model.Columns.Select(column => column.Lower)];
        double[] upper = [.. model.Columns.Select(column => column.Upper)];
        for (var pass = 0; pass < MipTuning.PropagationPasses; pass++)
        {
            foreach (var row in model.Rows)
            {
                Narrow(row, 1, row.Upper, lower, upper);
                Narrow(row, -1, -row.Lower, lower, upper);
            }
        }

        return (lower, upper);
    }

    /// <summary>Uses sign·row ≤ limit.</summary>
    private static void Narrow(Row row, int sign, double limit, double[] lower, double[] upper)
    {
        if (!double.IsFinite(limit))
        {
            return;
        }

        var (least, infinite) = (0.0, 0);
        for (var i = 0; i < row.Columns.Length; i++)
        {
            var term = Least(i);
            (least, infinite) = double.IsFinite(term) ? (least + term, infinite) : (least, infinite + 1);
        }

        for (var i = 0; i < row.Columns.Length && infinite <= 1; i++)
        {
            var (term, factor, column) = (Least(i), sign * row.Factors[i], row.Columns[i]);
            if (infinite == 1 && double.IsFinite(term))
            {
                continue;
            }

            var bound = (limit - (infinite == 1 ? least : least - term)) / factor;
            var rounding = Tolerance.PropagationRounding * (Math.Abs(least) + Math.Abs(limit)) / Math.Abs(factor);

            // In a model without a solution, bounds that passed each other would grow apart with every row.
            if (factor > 0)
            {
                upper[column] = Math.Min(upper[column], Math.Max(lower[column], bound + rounding));
            }
            else
            {
                lower[column] = Math.Max(lower[column], Math.Min(upper[column], bound - rounding));
            }
        }

        double Least(int i) => sign * row.Factors[i] * (sign * row.Factors[i] > 0 ? lower : upper)[row.Columns[i]];
    }
}
