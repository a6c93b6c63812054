namespace Meshwatt.Optimization.Exact;

/// <summary>Finds the cheapest shared columns under which given block solutions all stay valid, so that nothing is bought or billed beyond their needs.</summary>
internal static class Settlement
{
    /// <summary>Makes a column that costs nothing take its least value.</summary>
    private const double Preference = 1e-6;

    /// <summary>Makes a minimum be reached by its top-up, where raising any other cost would do as well.</summary>
    private const double TopUpDiscount = 0.01;

    /// <summary>Gives the solution, or null where the blocks disagree.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="points">A solution of each block, for any values of its copies.</param>
    /// <param name="proposed">The shared columns that they were asked to meet.</param>
    public static Solution? Settle(Problem problem, IReadOnlyList<Point> points, double[] proposed)
    {
        var flat = FlatModel.Of(problem, []);
        if (!Confine(flat.Model, points, proposed) || Cheapest(problem, flat) is not { } shared)
        {
            return null;
        }

        var settled = points.Select(point => point with { Values = [.. point.Values], Shared = shared }).ToList();
        foreach (var point in settled)
        {
            foreach (var copy in point.Block.Copies)
            {
                point.Values[copy.Local] = shared[copy.Shared];
            }
        }

        return new(problem.Shared.Cost(shared) + settled.Sum(point => point.Block.Model.Cost(point.Values)), shared, settled);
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
                    : new Restriction(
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

        foreach (var purchase in flat.Purchases.Where(purchase => model.Columns[purchase.Amount].Lower > 0))
        {
            model.Narrow(Restriction.AtLeast(purchase.Switch, 1));
        }

        for (var column = 0; column < model.Columns.Count; column++)
        {
            if (problem.Details[column] is { IsLeast: true, Role: SharedRole.Ceiling })
            {
                model.Narrow(Restriction.AtMost(column, model.Columns[column].Lower));
            }
            else if (
                model.Columns[column] is { Cost: 0, Lower: >= 0 }
                && problem.Details[column].Role is SharedRole.Capacity or SharedRole.Ceiling
            )
            {
                model.AddCost(column, Preference);
            }
            else if (problem.Details[column].Role == SharedRole.TopUp)
            {
                model.AddCost(column, -TopUpDiscount * model.Columns[column].Cost);
            }
        }

        var shared = ExactSearch.Run(flat, new(0, Budget.Unlimited)).Best;
        foreach (
            var round in problem.Definitions.GroupBy(each => problem.Details[each.Column].IsLeast).OrderByDescending(round => round.Key)
        )
        {
            if (shared is not { } known)
            {
                break;
            }

            foreach (var (column, value) in round)
            {
                model.Narrow(Restriction.Exactly(column, value(expression => Problem.ValueOf(expression, known))));
            }

            shared = ExactSearch.Run(flat, new(0, Budget.Unlimited)).Best;
        }

        return shared;
    }

    /// <summary>How far each copy can move with the block's own columns held. A row's slack is split evenly among its copies.</summary>
    private static IEnumerable<Restriction> Ranges(Point point)
    {
        var block = point.Block;
        var (down, up) = (new double[point.Values.Length], new double[point.Values.Length]);
        var isCopy = new bool[point.Values.Length];
        foreach (var copy in block.Copies)
        {
            isCopy[copy.Local] = true;
            (down[copy.Local], up[copy.Local]) = (
                block.UsedByRules.Contains(copy.Shared) ? 0 : double.PositiveInfinity,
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

        return block.Copies.Select(copy => new Restriction(
            copy.Shared,
            point.Values[copy.Local] - down[copy.Local],
            point.Values[copy.Local] + up[copy.Local]
        ));
    }
}
