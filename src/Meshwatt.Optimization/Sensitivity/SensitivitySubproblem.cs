using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>
/// One block's elastic LP, solved again and again near a known solution. Beside a cut, it gives the dual values of its limits.
/// </summary>
internal sealed class SensitivitySubproblem
{
    private readonly Block block;
    private readonly SensitivityLp lp;
    private Point? near;

    /// <param name="block">The block.</param>
    /// <param name="near">Its part of the solution, if that is known, as a warm start.</param>
    public SensitivitySubproblem(Block block, Point? near)
    {
        (this.block, this.near) = (block, near);
        var model = block.Model.Copy();
        foreach (var (_, local) in block.Copies)
        {
            // An upper bound is left to the shared variable, so that all of its dual value shows there.
            var copy = model.Columns[local];
            model.Columns[local] = copy with { Upper = copy.Upper + Math.Abs(copy.Upper) + 1 };
            var elastic = new Column(default, 0, double.PositiveInfinity);
            model.Rows.Add(new(default, [local, model.Add(elastic), model.Add(elastic)], [1, -1, 1], 0, 0));
        }

        lp = new(FlatModel.OfBlock(block, model));
    }

    public long Work => lp.Relaxation.Lp.Work;

    /// <summary>Null where the block has no optimum, or the time ran out.</summary>
    /// <param name="shared">The shared values.</param>
    /// <param name="penalties">For a shared variable, the cost of each unit by which its copy is above it, and below it.</param>
    /// <param name="options">The accuracy and the time.</param>
    public SubproblemSensitivity? Solve(double[] shared, Func<int, (double Above, double Below)> penalties, SolveOptions options)
    {
        var (relaxation, copies) = (lp.Relaxation, block.Copies);
        var (firstRow, firstElastic) = (block.Model.Rows.Count, block.Model.Columns.Count);
        relaxation.Shared = shared;
        foreach (var (i, copy) in copies.Index())
        {
            relaxation.Lp.SetRowBounds(firstRow + i, shared[copy.Shared], shared[copy.Shared]);
        }

        var elasticCosts = copies.Select(copy => penalties(copy.Shared)).SelectMany(penalty => new[] { penalty.Above, penalty.Below });
        relaxation.Lp.SetCosts([.. Enumerable.Range(firstElastic, 2 * copies.Count)], [.. elasticCosts]);
        if (near is not null)
        {
            relaxation.Lp.SetBasis(CrashBasis(near.Values));
            near = null;
        }

        if (lp.Solve(options.Accuracy, options.Budget) != LpStatus.Optimal)
        {
            return null;
        }

        var (duals, values) = (relaxation.Lp.Duals(), relaxation.Values);
        var slopes = copies
            .Select((copy, i) => (copy.Shared, Slope: duals[firstRow + i]))
            .Where(each => Math.Abs(each.Slope) > Tolerance.Coefficient);
        var deviating = copies.Where(copy => Math.Abs(values[copy.Local] - shared[copy.Shared]) > Tolerance.Deviation);
        return new(relaxation.Lp.Objective, [.. slopes], [.. deviating.Select(copy => copy.Shared)], lp.Limits());
    }

    /// <summary>Whatever lies strictly between its bounds at the solution is basic. The simplex method completes the rest.</summary>
    private Basis CrashBasis(double[] values)
    {
        static int StatusOf(double value, double lower, double upper) =>
            value <= lower + Tolerance.Zero ? Basis.AtLower
            : value >= upper - Tolerance.Zero ? Basis.AtUpper
            : Basis.Basic;
        var (model, copies) = (block.Model, block.Copies);
        var columns = new int[model.Columns.Count + (2 * copies.Count)];
        for (var i = 0; i < model.Columns.Count; i++)
        {
            columns[i] = StatusOf(values[i], model.Columns[i].Lower, model.Columns[i].Upper);
        }

        foreach (var copy in copies)
        {
            columns[copy.Local] = Basis.Basic;
        }

        var rows = new int[model.Rows.Count + copies.Count];
        for (var i = 0; i < model.Rows.Count; i++)
        {
            var row = model.Rows[i];
            rows[i] = StatusOf(row.Activity(values), row.Lower, row.Upper);
        }

        return new(columns, rows);
    }
}

/// <summary>A block's optimum at one point.</summary>
/// <param name="Cost">Its least cost.</param>
/// <param name="Slopes">How that changes with shared variables.</param>
/// <param name="Deviating">The shared variables that its copies deviate from.</param>
/// <param name="Limits">The dual values of its own limits.</param>
internal sealed record SubproblemSensitivity(
    double Cost,
    (int Column, double Slope)[] Slopes,
    int[] Deviating,
    Dictionary<LimitSide, double> Limits
);
