using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>
/// The LP relaxation of a block that is no part of its problem's objective, kept between solves for many shared values and bounds.
/// </summary>
public sealed class ParametricLp(Block block)
{
    private readonly Relaxation relaxation = new(FlatModel.OfBlock(block, block.Model));
    private readonly (double Lower, double Upper)[] bounds = [.. block.Model.Columns.Select(column => (column.Lower, column.Upper))];
    private readonly HashSet<int> moved = [];
    private double[]? reducedCosts;
    private Linear? extraCost;

    /// <summary>The last solution.</summary>
    public Point Point => relaxation.Points[0];

    /// <summary>Sets the bounds of a variable in one step.</summary>
    public void SetBounds(Linear variable, int step, double lower, double upper) => SetBounds(variable.Terms[0].Column(step), lower, upper);

    /// <summary>Adds rows in the block's own columns.</summary>
    public void Add(IReadOnlyList<Row> rows) => relaxation.Add(rows);

    /// <summary>Adds a cost in each step, on the block's own columns, in place of the last that was added; null for none.</summary>
    public void SetExtraCost(Linear? cost)
    {
        if (ReferenceEquals(cost, extraCost))
        {
            return;
        }

        relaxation.ResetCosts(CostsOf(extraCost).Select(column => column.Key));
        extraCost = cost;
        var added = CostsOf(cost);
        relaxation.SetCosts(added.Select(column => column.Key), column => block.Model.Columns[column].Cost + added[column].Sum());
    }

    /// <summary>Fixes the block's local copies at the given shared values.</summary>
    public void FixShared(Func<int, double> shared)
    {
        foreach (var copy in block.Copies)
        {
            var value = shared(copy.Shared);
            SetBounds(copy.Local, value, value);
        }
    }

    /// <summary>The least cost; +∞ where there is no solution. With a limit on the passes of separation, it is a lower bound.</summary>
    public double Solve(double accuracy, int? passes = null)
    {
        if (moved.Count > 0)
        {
            relaxation.SetBounds(moved.Select(column => new BoundChange(column, bounds[column].Lower, bounds[column].Upper)));
            moved.Clear();
        }

        reducedCosts = null;
        var budget = Interruptible.Budget;
        var status = passes is { } most ? relaxation.Solve(accuracy, budget, most) : relaxation.Solve(accuracy, budget);
        Interruptible.Check();
        return status == LpStatus.Optimal ? relaxation.Lp.Objective : double.PositiveInfinity;
    }

    /// <summary>
    /// The best solution that a search of a few nodes finds with some variables at integer multiples; null where it finds none.
    /// </summary>
    public Point? SolveInteger(IEnumerable<(Linear Variable, int Step, double Unit)> multiples, int nodes)
    {
        var (model, added) = (block.Model.Copy(), CostsOf(extraCost));
        foreach (var (i, column) in block.Model.Columns.Index())
        {
            model.Columns[i] = column with { Lower = bounds[i].Lower, Upper = bounds[i].Upper, Cost = column.Cost + added[i].Sum() };
        }

        model.Rows.AddRange(relaxation.Added);
        foreach (var (variable, step, unit) in multiples)
        {
            var column = variable.Terms[0].Column(step);
            var label = model.Columns[column].Label;
            var units = model.Add(new(label, 0, double.PositiveInfinity, IsInteger: true));
            model.Rows.Add(new(label, [column, units], [1, -unit], 0, 0));
        }

        using var mip = new HighsSolver(model, integers: true);
        mip.Set("mip_max_nodes", nodes);
        _ = mip.SolveBriefly(Interruptible.Budget);
        Interruptible.Check();
        return mip.MipSolution is { } values ? new(block, values[..block.Model.Columns.Count], []) : null;
    }

    /// <summary>How the last cost changes with the upper bound of a variable in one step.</summary>
    public double UpperBoundDual(Linear variable, int step) => Math.Min(0, ReducedCost(variable.Terms[0].Column(step)));

    /// <summary>How the last cost changes with the shared variables, to first order: 0 at the values that were fixed.</summary>
    public Linear FirstOrderChange() =>
        Linear.Sum(
            block
                .Copies.Where(copy => Math.Abs(ReducedCost(copy.Local)) > Tolerance.Coefficient)
                .Select(copy => ReducedCost(copy.Local) * (Linear.Of([~copy.Shared]) - bounds[copy.Local].Lower))
        );

    private ILookup<int, double> CostsOf(Linear? cost) =>
        (cost?.Terms ?? [])
            .SelectMany(term => Enumerable.Range(0, block.Steps).Select(step => (Column: term.Column(step), Cost: term.Factor(step))))
            .ToLookup(each => each.Column, each => each.Cost);

    private double ReducedCost(int column) => (reducedCosts ??= relaxation.Lp.ReducedCosts())[column];

    private void SetBounds(int column, double lower, double upper)
    {
        if (bounds[column] != (lower, upper))
        {
            bounds[column] = (lower, upper);
            moved.Add(column);
        }
    }
}
