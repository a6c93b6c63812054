namespace Meshwatt.Optimization.Mip.Core;

/// <summary>
/// Limits both sides of each threshold by the range that loads, ratings and size limits leave its amount. The narrower that is,
/// the nearer the relaxation is to the truth; where the amount cannot reach the threshold there is nothing left to choose.
/// </summary>
internal static class ThresholdLimits
{
    /// <summary>Allows for the solver's tolerance in a sum over many steps.</summary>
    private const double Slack = 1e-3;

    public static void Apply(Problem problem)
    {
        if (problem.Thresholds.Count == 0)
        {
            return;
        }

        var ranges = problem.Shared.Copy();
        var needs = new Dictionary<int, double>();
        foreach (var block in problem.Blocks)
        {
            var (lower, upper) = BoundPropagation.Bounds(block.Model);
            foreach (var copy in block.Copies)
            {
                ranges.Narrow(new(copy.Shared, lower[copy.Local], upper[copy.Local]));
                if (problem.Details[copy.Shared].IsMinimal)
                {
                    needs[copy.Shared] = Math.Max(needs.GetValueOrDefault(copy.Shared), MostNeeded(block.Model, copy.Local, lower, upper));
                }
            }
        }

        foreach (var (column, need) in needs)
        {
            ranges.Narrow(BoundChange.AtMost(column, need));
        }

        // Each threshold's amount holds only earlier columns, so one pass in their order carries the ranges through.
        var (least, most) = BoundPropagation.Bounds(ranges);
        var thresholds = problem.Thresholds.ToDictionary(threshold => threshold.Above);
        for (var column = 0; column < most.Length; column++)
        {
            if (problem.Details[column].IsMinimal && !needs.ContainsKey(column))
            {
                most[column] = Math.Min(most[column], Math.Max(least[column], MostNeeded(ranges, column, least, most)));
            }
            else if (thresholds.TryGetValue(column, out var threshold))
            {
                foreach (var (side, sign) in new[] { (threshold.Above, 1), (threshold.Below, -1) })
                {
                    var excess = threshold.Excess * sign;
                    var reach =
                        excess.Constant(0)
                        + excess
                            .Terms.Where(term => term.Factor(0) != 0)
                            .Sum(term => term.Factor(0) * (term.Factor(0) > 0 ? most : least)[~term.Column(0)]);
                    most[side] = Math.Min(most[side], reach < -Slack ? 0 : BigM.Loosen(reach + Slack, integer: false));
                    problem.Shared.Narrow(
                        BoundChange.AtMost(
                            side,
                            most[side] == 0 ? 0
                                : BigM.IsUsable(most[side]) ? BigM.Loosen(most[side], integer: false)
                                : double.PositiveInfinity
                        )
                    );
                }
            }
        }
    }

    /// <summary>The highest that any row can push a column.</summary>
    private static double MostNeeded(LinearModel model, int column, double[] lower, double[] upper)
    {
        var most = 0.0;
        foreach (var row in model.Rows)
        {
            if (
                Array.IndexOf(row.Columns, column) is >= 0 and var at
                && (row.Factors[at] > 0 ? row.Lower : row.Upper) is var side
                && double.IsFinite(side)
            )
            {
                var pushes = Enumerable
                    .Range(0, row.Columns.Length)
                    .Where(i => i != at)
                    .Select(i => (Column: row.Columns[i], Factor: -row.Factors[i] / row.Factors[at]));
                most = Math.Max(
                    most,
                    (side / row.Factors[at]) + pushes.Sum(push => push.Factor * (push.Factor > 0 ? upper : lower)[push.Column])
                );
            }
        }

        return most;
    }
}
