using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Mip.Heuristics;

/// <summary>Finds the cheapest shared columns under which given block solutions all stay valid, so that nothing is bought or billed beyond their needs.</summary>
internal static class SharedCompletion
{
    /// <summary>Makes a column that costs nothing take its least value.</summary>
    private const double Preference = 1e-6;

    /// <summary>Makes a minimum be reached by its top-up, where raising any other cost would do as well.</summary>
    private const double TopUpDiscount = 0.01;

    /// <summary>Gives the solution, or null where the blocks disagree.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="points">A solution of each block, for any values of its copies.</param>
    /// <param name="proposed">The shared columns that they were asked to meet.</param>
    public static Solution? Complete(Problem problem, IReadOnlyList<Point> points, double[] proposed)
    {
        var flat = FlatModel.Of(problem, []);
        if (!Confine(flat.Model, points, proposed) || Cheapest(problem, flat) is not { } shared)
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

        return new(problem.Shared.Cost(shared) + completed.Sum(point => point.Block.Model.Cost(point.Values)), shared, completed);
    }

    /// <summary>Narrows the shared columns of a model to what the points allow, and tells whether anything is left.</summary>
    public static bool Confine(LinearModel model, IEnumerable<Point> points, double[] proposed)
    {
        foreach (var range in points.SelectMany(Ranges))
        {
            var wanted = proposed[range.Column];
            var noise = Tolerance.Zero + (1e-10 * Math.Abs(wanted));
            var lower = range.Lower <= wanted + noise ? Math.Min(range.Lower, wanted) : range.Lower;
            var upper = range.Upper >= wanted - noise ? Math.Max(range.Upper, wanted) : range.Upper;
            model.Narrow(
                model.Columns[range.Column].IsInteger
                    ? new(range.Column, Math.Ceiling(lower - 1e-8), Math.Floor(upper + 1e-8))
                    : new BoundChange(
                        range.Column,
                        Math.Abs(lower) < Tolerance.Zero ? 0 : lower,
                        Math.Abs(upper) < Tolerance.Zero ? 0 : upper
                    )
            );
        }

        for (var i = 0; i < proposed.Length; i++)
        {
            if (model.Columns[i] is var column && column.Lower > column.Upper)
            {
                if (column.Lower - column.Upper > Tolerance.Zero)
                {
                    return false;
                }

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
            return model.Rows.TrueForAll(row => row.Lower <= Tolerance.Zero && row.Upper >= -Tolerance.Zero) ? [] : null;
        }

        foreach (var indicator in flat.Indicators.Where(indicator => model.Columns[indicator.Amount].Lower > 0))
        {
            model.Narrow(BoundChange.AtLeast(indicator.Binary, 1));
        }

        for (var column = 0; column < model.Columns.Count; column++)
        {
            if (problem.Details[column] is { IsMinimal: true, Role: SharedRole.Peak })
            {
                model.Narrow(BoundChange.AtMost(column, model.Columns[column].Lower));
            }
            else if (
                model.Columns[column] is { Cost: 0, Lower: >= 0 }
                && problem.Details[column].Role is SharedRole.Capacity or SharedRole.Peak
            )
            {
                model.AddCost(column, Preference);
            }
            else if (problem.Details[column].Role == SharedRole.Shortfall)
            {
                model.AddCost(column, -TopUpDiscount * model.Columns[column].Cost);
            }
        }

        var shared = LazyBranchAndCut.Run(flat, new(0, Budget.Unlimited)).Incumbent;
        foreach (
            var round in problem.Definitions.GroupBy(each => problem.Details[each.Column].IsMinimal).OrderByDescending(round => round.Key)
        )
        {
            if (shared is not { } known)
            {
                break;
            }

            foreach (var (column, value) in round)
            {
                model.Narrow(BoundChange.Exactly(column, value(expression => Problem.ValueOf(expression, known))));
            }

            shared = LazyBranchAndCut.Run(flat, new(0, Budget.Unlimited)).Incumbent;
        }

        return shared;
    }

    /// <summary>How far each copy can move with the block's own columns held. A row's slack is split evenly among its copies.</summary>
    private static IEnumerable<BoundChange> Ranges(Point point)
    {
        var block = point.Block;
        var (down, up) = (new double[point.Values.Length], new double[point.Values.Length]);
        var isCopy = new bool[point.Values.Length];
        foreach (var copy in block.Copies)
        {
            isCopy[copy.Local] = true;
            (down[copy.Local], up[copy.Local]) = (
                block.UsedByLazyConstraints.Contains(copy.Shared) ? 0 : double.PositiveInfinity,
                double.PositiveInfinity
            );
        }

        foreach (var row in block.Model.Rows)
        {
            var copies = 0;
            foreach (var column in row.Columns)
            {
                copies += isCopy[column] ? 1 : 0;
            }

            var activity = copies > 0 ? row.Activity(point.Values) : 0;
            for (var i = 0; i < row.Columns.Length && copies > 0; i++)
            {
                if (isCopy[row.Columns[i]])
                {
                    var (column, factor) = (row.Columns[i], row.Factors[i]);
                    var (above, below) = (Math.Max(0, row.Upper - activity), Math.Max(0, activity - row.Lower));
                    up[column] = Math.Min(
                        up[column],
                        ((factor > 0 ? above : below) + (0.1 * Tolerance.Zero)) / (copies * Math.Abs(factor))
                    );
                    down[column] = Math.Min(down[column], (factor > 0 ? below : above) / (copies * Math.Abs(factor)));
                }
            }
        }

        return block.Copies.Select(copy => new BoundChange(
            copy.Shared,
            point.Values[copy.Local] - down[copy.Local],
            point.Values[copy.Local] + up[copy.Local]
        ));
    }
}
