using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>Names the limits that keep a cost from being lower.</summary>
internal static class BindingLimits
{
    /// <summary>Solves one block's relaxation with the shared columns free, and gives its solution and the limits that have a price in it.</summary>
    public static (Point Point, IReadOnlyList<(string Limit, int Step)> Limits)? Of(Problem problem, Block block, Budget budget)
    {
        var relaxation = new Relaxation(FlatModel.Of(problem, [block]));
        return relaxation.Solve(1e-3, budget) == LpStatus.Optimal ? (relaxation.Points[0], WithDualValue(relaxation, block)) : null;
    }

    /// <summary>Solves one block with the shared columns free, keeping its whole numbers, either-ors and rules.</summary>
    public static (Termination Ending, Point? Point, double Cost, double Bound) SolveExactly(
        Problem problem,
        Block block,
        SolveOptions options
    )
    {
        var search = LazyBranchAndCut.Run(FlatModel.Of(problem, [block]), options);
        return (search.Termination, search.Incumbent is { } values ? search.Flat.Points(values)[0] : null, search.Cost, search.Bound);
    }

    /// <summary>Solves a block alone within further bounds, and gives the limits in its steps that have a price, and the columns of which more would help.</summary>
    public static (IReadOnlyList<string> Limits, HashSet<int> Lacking)? Within(
        Block block,
        IEnumerable<(int Column, double Lower, double Upper)> bounds
    )
    {
        var relaxation = new Relaxation(new(block.Model, [new(block, [.. Enumerable.Range(0, block.Model.Columns.Count)])], [], []));
        relaxation.SetBounds(bounds.Select(each => new BoundChange(each.Column, each.Lower, each.Upper)));
        return relaxation.Solve(1e-3, Budget.Unlimited) != LpStatus.Optimal
            ? null
            : (
                [.. WithDualValue(relaxation, block).Where(each => each.Step >= 0).Select(each => each.Limit).Distinct()],
                [.. relaxation.Lp.ReducedCosts().Index().Where(each => each.Item < -1e-7).Select(each => each.Index)]
            );
    }

    /// <summary>For a block that has no solution, the named limits that cannot all be kept.</summary>
    public static IReadOnlyList<(string Limit, int Step)> Conflicting(Problem problem, Block block, Budget budget)
    {
        var strict = FlatModel.Of(problem, [block]).Model;
        var soft = new LinearModel { Columns = [.. strict.Columns.Select(column => column with { Cost = 0 })] };
        var rows = strict.Rows.ToList();
        foreach (
            var (column, index) in strict
                .Columns.Select((column, index) => (column, index))
                .Where(each => each.column.Label is { Group.Limit: not null, Step: >= 0 })
        )
        {
            rows.Add(new(column.Label, [index], [1], column.Lower, column.Upper));
            soft.Columns[index] = soft.Columns[index] with
            {
                Lower = column.Lower == 0 ? 0 : double.NegativeInfinity,
                Upper = double.PositiveInfinity,
            };
        }

        int Slack(Label label) => soft.Add(new(label, 0, double.PositiveInfinity, 1));
        soft.Rows.AddRange(
            rows.Select(row =>
                row.Label.Group.Limit is null
                    ? row
                    : row with
                    {
                        Columns = [.. row.Columns, Slack(row.Label), Slack(row.Label)],
                        Factors = [.. row.Factors, 1, -1],
                    }
            )
        );
        using var lp = new HighsSolver(soft);
        return lp.Solve(budget) != LpStatus.Optimal
            ? []
            :
            [
                .. rows.Zip(lp.Duals())
                    .Where(each => each.First.Label.Group.Limit is not null && Math.Abs(each.Second) > 1e-7)
                    .OrderByDescending(each => Math.Round(Math.Abs(each.Second), 6))
                    .Select(each => (each.First.Label.Group.Limit!, each.First.Label.Step)),
            ];
    }

    /// <summary>The limits on shared columns that a solution has reached.</summary>
    public static IEnumerable<string> Reached(Problem problem, Solution solution) =>
        Reached(problem.Shared, solution.Shared, new Dictionary<int, NamedGroup>())
            .Select(label => label.Group.Limit)
            .OfType<string>()
            .Distinct();

    /// <summary>The limits of a block that a point has reached in a step, or failing that in any.</summary>
    public static IEnumerable<string> Reached(Point point, int step) =>
        Reached(point.Block.Model, point.Values, point.Block.BoundLimits)
            .OrderBy(label => label.Step != step)
            .Select(label => label.Group.Limit)
            .OfType<string>()
            .Distinct();

    /// <summary>The named limits that have a price in the solved relaxation of one block.</summary>
    private static IReadOnlyList<(string Limit, int Step)> WithDualValue(Relaxation relaxation, Block block)
    {
        var (model, map) = (relaxation.Flat.Model, relaxation.Flat.Parts[0].Map);
        var bounds = block.BoundLimits.ToDictionary(each => map[each.Key], each => each.Value);
        var rows = model
            .Rows.Concat(relaxation.Added)
            .Zip(relaxation.Lp.Duals())
            .Where(each => Math.Abs(each.Second) > 1e-7)
            .Select(each => each.First.Label);
        var reduced = relaxation.Lp.ReducedCosts();
        var columns = Enumerable
            .Range(0, reduced.Length)
            .Where(column => reduced[column] < -1e-7 || (reduced[column] > 1e-7 && model.Columns[column].Lower != 0))
            .Select(column =>
                model.Columns[column].Label with
                {
                    Group = bounds.GetValueOrDefault(column, model.Columns[column].Label.Group),
                }
            );
        return [.. rows.Concat(columns).Where(label => label.Group.Limit is not null).Select(label => (label.Group.Limit!, label.Step))];
    }

    private static IEnumerable<Label> Reached(LinearModel model, double[] values, IReadOnlyDictionary<int, NamedGroup> bounds)
    {
        static bool IsAt(double value, double limit) =>
            double.IsFinite(limit) && value >= limit - (1e-3 * Math.Abs(limit)) - Tolerance.Zero;
        var columns = model
            .Columns.Index()
            .Where(each => IsAt(values[each.Index], each.Item.Upper))
            .Select(each => each.Item.Label with { Group = bounds.GetValueOrDefault(each.Index, each.Item.Label.Group) });
        return columns.Concat(model.Rows.Where(row => IsAt(row.Activity(values), row.Upper)).Select(row => row.Label));
    }
}
