using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>Names the limits that keep a cost from being lower, or a block from being feasible.</summary>
public static class BindingLimits
{
    /// <summary>
    /// Solves one block's relaxation with the shared variables free. Gives its solution and the limits that have a dual value.
    /// </summary>
    public static (Point Point, IReadOnlyList<(string Limit, int Step)> Limits)? Of(Problem problem, Block block, Budget budget)
    {
        var relaxation = new Relaxation(FlatModel.Of(problem, [block]));
        var isSolved = relaxation.Solve(SensitivityTuning.DiagnosisAccuracy, budget) == LpStatus.Optimal;
        return isSolved ? (relaxation.Points[0], WithDualValue(relaxation, block)) : null;
    }

    /// <summary>Solves one block as a MIP, with the shared variables free.</summary>
    public static (Termination Ending, Point? Point, double Cost, double Bound) SolveExactly(
        Problem problem,
        Block block,
        SolveOptions options
    )
    {
        var search = LazyBranchAndCut.Run(FlatModel.Of(problem, [block]), options, Dive.Run);
        var point = search.Incumbent is { } values ? search.Flat.Points(values)[0] : null;
        return (search.Termination, point, search.Cost, search.Bound);
    }

    /// <summary>
    /// Solves a block alone within other bounds. Gives the limits in its steps that have a dual value, and the columns of which more would
    /// help.
    /// </summary>
    public static (IReadOnlyList<string> Limits, HashSet<int> Lacking)? Within(
        Block block,
        IEnumerable<(int Column, double Lower, double Upper)> bounds
    )
    {
        var relaxation = new Relaxation(FlatModel.OfBlock(block, block.Model));
        relaxation.SetBounds(bounds.Select(each => new BoundChange(each.Column, each.Lower, each.Upper)));
        if (relaxation.Solve(SensitivityTuning.DiagnosisAccuracy, Budget.Unlimited) != LpStatus.Optimal)
        {
            return null;
        }

        var limits = WithDualValue(relaxation, block).Where(each => each.Step >= 0).Select(each => each.Limit).Distinct();
        var lacking = relaxation.Lp.ReducedCosts().Index().Where(each => each.Item < -Tolerance.Dual).Select(each => each.Index);
        return ([.. limits], [.. lacking]);
    }

    /// <summary>
    /// For an infeasible block, the named limits that cannot all hold: those with a dual value once all of them are elastic.
    /// </summary>
    public static IReadOnlyList<(string Limit, int Step)> Conflicting(Problem problem, Block block, Budget budget)
    {
        var strict = FlatModel.Of(problem, [block]).Model;
        var elastic = new LinearModel { Columns = [.. strict.Columns.Select(column => column with { Cost = 0 })] };
        var rows = strict.Rows.ToList();
        foreach (var (index, column) in strict.Columns.Index().Where(each => each.Item.Label.IsLimitInStep))
        {
            rows.Add(new(column.Label, [index], [1], column.Lower, column.Upper));
            var lower = column.Lower == 0 ? 0 : double.NegativeInfinity;
            elastic.Columns[index] = elastic.Columns[index] with { Lower = lower, Upper = double.PositiveInfinity };
        }

        foreach (var row in rows)
        {
            elastic.Rows.Add(row.Label.Group.Limit is null ? row : elastic.Elastic(row, new(row.Label, 0, double.PositiveInfinity, 1)));
        }

        using var lp = new HighsSolver(elastic);
        if (lp.Solve(budget) != LpStatus.Optimal)
        {
            return [];
        }

        var conflicting = rows.Zip(lp.Duals(), (row, dual) => (row.Label, Size: Math.Abs(dual)))
            .Where(each => each.Size > Tolerance.Dual)
            .OrderByDescending(each => Math.Round(each.Size, Tolerance.DualDigits));
        return Named(conflicting.Select(each => each.Label));
    }

    /// <summary>The upper limits on shared variables that a solution has reached.</summary>
    public static IEnumerable<string> Reached(Problem problem, Solution solution) =>
        LimitsOf(AtUpper(problem.Shared, solution.Shared, new Dictionary<(int, bool), NamedGroup>()));

    /// <summary>The upper limits of a block that a point has reached, first those in one step.</summary>
    public static IEnumerable<string> Reached(Point point, int step) =>
        LimitsOf(AtUpper(point.Block.Model, point.Values, point.Block.BoundLimits).OrderBy(label => label.Step != step));

    /// <summary>
    /// The named limits in its steps that are active at a point, leaving aside lazy ones. No other can have a dual value.
    /// </summary>
    public static IEnumerable<NamedGroup> Active(Point point)
    {
        static bool IsAt(double value, double limit) =>
            double.IsFinite(limit) && Math.Abs(value - limit) <= (SensitivityTuning.NearLimit * Math.Abs(limit)) + Tolerance.Zero;
        var (model, values) = (point.Block.Model, point.Values);
        bool IsRowActive(Row row) => row.Activity(values) is var activity && (IsAt(activity, row.Lower) || IsAt(activity, row.Upper));
        bool IsBoundActive(Column column, bool isUpper, double value) =>
            isUpper ? IsAt(value, column.Upper) : column.Lower != 0 && IsAt(value, column.Lower);
        var rows = model.Rows.Where(row => row.Label.IsLimitInStep && IsRowActive(row));
        var bounds = point.Block.NamedBounds().Where(each => IsBoundActive(model.Columns[each.Column], each.IsUpper, values[each.Column]));
        return rows.Select(row => row.Label.Group).Concat(bounds.Select(each => each.Group));
    }

    /// <summary>The named limits that have a dual value in the solved relaxation of one block.</summary>
    private static IReadOnlyList<(string Limit, int Step)> WithDualValue(Relaxation relaxation, Block block)
    {
        var (model, map) = (relaxation.Flat.Model, relaxation.Flat.Parts[0].Map);
        var boundLimits = block.BoundLimits.ToDictionary(each => (map[each.Key.Column], each.Key.IsUpper), each => each.Value);
        var rows = model
            .Rows.Concat(relaxation.Added)
            .Zip(relaxation.Lp.Duals(), (row, dual) => (row.Label, Dual: dual))
            .Where(each => Math.Abs(each.Dual) > Tolerance.Dual)
            .Select(each => each.Label);
        var reduced = relaxation.Lp.ReducedCosts();
        var columns = Enumerable
            .Range(0, reduced.Length)
            .Where(column => model.Columns[column].IsHeldByLimit(reduced[column]))
            .Select(column => BoundLabel(model, column, reduced[column] < 0, boundLimits));
        return Named(rows.Concat(columns));
    }

    private static IEnumerable<Label> AtUpper(LinearModel model, double[] values, IReadOnlyDictionary<(int, bool), NamedGroup> boundLimits)
    {
        static bool IsAt(double value, double limit) =>
            double.IsFinite(limit) && value >= limit - (SensitivityTuning.NearLimit * Math.Abs(limit)) - Tolerance.Zero;
        var columns = Enumerable.Range(0, model.Columns.Count).Where(column => IsAt(values[column], model.Columns[column].Upper));
        var rows = model.Rows.Where(row => IsAt(row.Activity(values), row.Upper));
        return columns.Select(column => BoundLabel(model, column, isUpper: true, boundLimits)).Concat(rows.Select(row => row.Label));
    }

    /// <summary>A column's label, with the name of the constraint that its bound stands for, if there is one.</summary>
    private static Label BoundLabel(LinearModel model, int column, bool isUpper, IReadOnlyDictionary<(int, bool), NamedGroup> boundLimits)
    {
        var label = model.Columns[column].Label;
        return label with { Group = boundLimits.GetValueOrDefault((column, isUpper), label.Group) };
    }

    private static IReadOnlyList<(string Limit, int Step)> Named(IEnumerable<Label> labels) =>
        [.. labels.Where(label => label.Group.Limit is not null).Select(label => (label.Group.Limit!, label.Step))];

    private static IEnumerable<string> LimitsOf(IEnumerable<Label> labels) =>
        labels.Select(label => label.Group.Limit).OfType<string>().Distinct();
}
