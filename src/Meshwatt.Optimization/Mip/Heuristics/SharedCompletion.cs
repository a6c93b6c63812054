using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Heuristics;

/// <summary>
/// Completes solutions of the blocks to a solution of the problem. It finds the cheapest shared values at which they all stay feasible,
/// so that nothing is bought or billed beyond their needs.
/// </summary>
internal static class SharedCompletion
{
    /// <summary>Gives the solution, or null where the blocks disagree.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="points">A solution of each block, for any values of its local copies.</param>
    /// <param name="proposed">The shared values that they were solved for.</param>
    public static Solution? Complete(Problem problem, IReadOnlyList<Point> points, double[] proposed)
    {
        var flat = FlatModel.Of(problem, []);
        if (!Confine(problem, flat.Model, points, proposed) || Cheapest(problem, flat) is not { } shared)
        {
            return null;
        }

        var completed = points.Select(point => point with { Values = [.. point.Values], Shared = shared }).ToList();
        foreach (var point in completed)
        {
            foreach (var copy in point.Block.Copies)
            {
                point.Values[copy.Local] = shared[copy.Shared];
            }
        }

        var cost = problem.Shared.Cost(shared) + completed.Sum(point => point.Block.Model.Cost(point.Values));
        return new(cost, shared, completed);
    }

    /// <summary>
    /// Narrows a model's shared variables to where the points stay feasible, and tells whether any values are left. Its valid inequalities
    /// are lifted, or a purchase would be kept for their sake.
    /// </summary>
    public static bool Confine(Problem problem, LinearModel model, IEnumerable<Point> points, double[] proposed)
    {
        foreach (var range in points.SelectMany(Ranges))
        {
            var wanted = proposed[range.Column];
            var noise = Tolerance.CopyMismatch(wanted);
            var lower = range.Lower <= wanted + noise ? Math.Min(range.Lower, wanted) : range.Lower;
            var upper = range.Upper >= wanted - noise ? Math.Max(range.Upper, wanted) : range.Upper;
            (lower, upper) = model.Columns[range.Column].IsInteger
                ? (Math.Ceiling(lower - Tolerance.IntegerRange), Math.Floor(upper + Tolerance.IntegerRange))
                : (Tolerance.Snapped(lower), Tolerance.Snapped(upper));
            model.Narrow(new(range.Column, lower, upper));
        }

        ValidInequalities.Lift(problem, model);
        for (var i = 0; i < proposed.Length; i++)
        {
            var column = model.Columns[i];
            if (column.Lower - column.Upper > Tolerance.Zero)
            {
                return false;
            }

            if (column.Lower > column.Upper)
            {
                model.Columns[i] = column with { Lower = column.Upper };
            }
        }

        return true;
    }

    private static double[]? Cheapest(Problem problem, FlatModel flat)
    {
        var model = flat.Model;
        if (model.Columns.Count == 0)
        {
            return model.Rows.TrueForAll(row => row.Allows(0, Tolerance.Zero)) ? [] : null;
        }

        foreach (var indicator in flat.Indicators.Where(indicator => model.Columns[indicator.Amount].Lower > 0))
        {
            model.Narrow(BoundChange.AtLeast(indicator.Binary, 1));
        }

        BreakTies(problem, model);
        double[]? Solve() => LazyBranchAndCut.Run(flat, new(0, Budget.Unlimited), Dive.Run).Incumbent;
        var shared = Solve();
        var minimalFirst = problem.Definitions.GroupBy(each => problem.Details[each.Column].IsMinimal).OrderByDescending(each => each.Key);
        foreach (var definitions in minimalFirst)
        {
            if (shared is not { } known)
            {
                break;
            }

            foreach (var (column, value) in definitions)
            {
                model.Narrow(BoundChange.Exactly(column, value(expression => Problem.ValueOf(expression, known))));
            }

            shared = Solve();
        }

        return shared;
    }

    /// <summary>Makes the variables that the costs leave open take the values that they stand for.</summary>
    private static void BreakTies(Problem problem, LinearModel model)
    {
        for (var i = 0; i < model.Columns.Count; i++)
        {
            var (column, detail) = (model.Columns[i], problem.Details[i]);
            if (detail is { IsMinimal: true, Role: SharedRole.Peak })
            {
                model.Narrow(BoundChange.AtMost(i, column.Lower));
            }
            else if (column is { Cost: 0, Lower: >= 0 } && detail.Role is SharedRole.Capacity or SharedRole.Peak)
            {
                model.AddCost(i, MipTuning.TieBreakCost);
            }
            else if (detail.Role == SharedRole.Shortfall)
            {
                model.AddCost(i, -MipTuning.ShortfallDiscount * column.Cost);
            }
        }
    }

    /// <summary>
    /// How far each local copy can move with the block's own variables fixed. A row's slack is split evenly among its copies.
    /// </summary>
    private static IEnumerable<BoundChange> Ranges(Point point)
    {
        var (block, values) = (point.Block, point.Values);
        var (down, up) = (new double[values.Length], new double[values.Length]);
        var isCopy = new bool[values.Length];
        foreach (var (shared, local) in block.Copies)
        {
            isCopy[local] = true;
            down[local] = block.UsedByLazyConstraints.Contains(shared) ? 0 : double.PositiveInfinity;
            up[local] = double.PositiveInfinity;
        }

        foreach (var row in block.Model.Rows)
        {
            var copies = 0;
            foreach (var column in row.Columns)
            {
                copies += isCopy[column] ? 1 : 0;
            }

            if (copies == 0)
            {
                continue;
            }

            var activity = row.Activity(values);
            var (slackAbove, slackBelow) = (Math.Max(0, row.Upper - activity), Math.Max(0, activity - row.Lower));
            for (var i = 0; i < row.Columns.Length; i++)
            {
                var (column, factor) = (row.Columns[i], row.Factors[i]);
                if (isCopy[column])
                {
                    var (rising, falling) = factor > 0 ? (slackAbove, slackBelow) : (slackBelow, slackAbove);
                    var weight = copies * Math.Abs(factor);
                    up[column] = Math.Min(up[column], (rising + Tolerance.CompletionSlack) / weight);
                    down[column] = Math.Min(down[column], falling / weight);
                }
            }
        }

        BoundChange RangeOf(LocalCopy copy) => new(copy.Shared, values[copy.Local] - down[copy.Local], values[copy.Local] + up[copy.Local]);
        return block.Copies.Select(RangeOf);
    }
}
