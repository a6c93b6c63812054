namespace Meshwatt.Optimization.Mip.Core;

/// <summary>
/// Presolve for thresholds: bounds both sides of each by the range that the constraints leave its amount. The narrower that is,
/// the tighter the relaxation; where the amount cannot reach the threshold, nothing is left to decide.
/// </summary>
internal static class ThresholdLimits
{
    public static void Apply(Problem problem)
    {
        if (problem.Thresholds.Count == 0)
        {
            return;
        }

        var (ranges, boundedByBlocks) = RangesFromBlocks(problem);

        // Each threshold's amount holds only earlier columns, so one pass in their order carries the ranges through.
        var (lower, upper) = BoundPropagation.Bounds(ranges);
        var thresholds = problem.Thresholds.ToDictionary(threshold => threshold.Above);
        for (var column = 0; column < upper.Length; column++)
        {
            if (problem.Details[column].IsMinimal && !boundedByBlocks.Contains(column))
            {
                var needed = Math.Max(lower[column], MostNeeded(ranges, column, lower, upper));
                upper[column] = Math.Min(upper[column], needed);
            }
            else if (thresholds.TryGetValue(column, out var threshold))
            {
                Limit(problem, threshold.Above, threshold.Excess, lower, upper);
                Limit(problem, threshold.Below, -threshold.Excess, lower, upper);
            }
        }
    }

    /// <summary>The shared model with the bounds that the blocks imply, and the minimal variables whose need the blocks set.</summary>
    private static (LinearModel Ranges, HashSet<int> Minimal) RangesFromBlocks(Problem problem)
    {
        var ranges = problem.Shared.Copy();
        var needs = new Dictionary<int, double>();
        foreach (var block in problem.Blocks)
        {
            var (lower, upper) = BoundPropagation.Bounds(block.Model);
            foreach (var (shared, local) in block.Copies)
            {
                ranges.Narrow(new(shared, lower[local], upper[local]));
                if (problem.Details[shared].IsMinimal)
                {
                    needs[shared] = Math.Max(needs.GetValueOrDefault(shared), MostNeeded(block.Model, local, lower, upper));
                }
            }
        }

        foreach (var (column, need) in needs)
        {
            ranges.Narrow(BoundChange.AtMost(column, need));
        }

        return (ranges, [.. needs.Keys]);
    }

    /// <summary>Bounds the variable that stands for the positive part of <paramref name="excess"/>.</summary>
    private static void Limit(Problem problem, int side, Linear excess, double[] lower, double[] upper)
    {
        var reach = excess.UpperBound(column => lower[column], column => upper[column]);
        var limit = reach < -Tolerance.LongSum ? 0 : BigM.Loosen(reach + Tolerance.LongSum, integer: false);
        var most = upper[side] = Math.Min(upper[side], limit);
        if (BigM.IsUsable(most))
        {
            problem.Shared.Narrow(BoundChange.AtMost(side, most == 0 ? 0 : BigM.Loosen(most, integer: false)));
        }
    }

    /// <summary>The highest that any row can push a column.</summary>
    private static double MostNeeded(LinearModel model, int column, double[] lower, double[] upper)
    {
        var most = 0.0;
        foreach (var row in model.Rows)
        {
            if (Array.IndexOf(row.Columns, column) is >= 0 and var at && PushOf(row, at, lower, upper) is { } push)
            {
                most = Math.Max(most, push);
            }
        }

        return most;
    }

    /// <summary>The highest lower bound that a row can give the column at a place in it; null if it gives none.</summary>
    private static double? PushOf(Row row, int at, double[] lower, double[] upper)
    {
        var side = row.Factors[at] > 0 ? row.Lower : row.Upper;
        double Most(int i)
        {
            var factor = -row.Factors[i] / row.Factors[at];
            return factor * (factor > 0 ? upper : lower)[row.Columns[i]];
        }

        var others = Enumerable.Range(0, row.Columns.Length).Where(i => i != at);
        return double.IsFinite(side) ? (side / row.Factors[at]) + others.Sum(Most) : null;
    }
}
