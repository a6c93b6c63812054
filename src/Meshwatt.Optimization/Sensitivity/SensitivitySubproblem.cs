namespace Meshwatt.Optimization.Sensitivity;

/// <summary>One block, run again and again for designs near a plan. It may take more or less of a shared column than it is given, at a price.</summary>
internal sealed class SensitivitySubproblem
{
    private readonly Block block;
    private readonly SensitivityLp lp;
    private Point? near;

    /// <param name="block">The block.</param>
    /// <param name="near">How it runs in the plan, if that is known. The first solve then has little to do.</param>
    public SensitivitySubproblem(Block block, Point? near)
    {
        (this.block, this.near) = (block, near);
        var model = block.Model.Copy();
        foreach (var (_, local) in block.Copies)
        {
            // A cap is left to the shared column, so that all of its price shows there.
            model.Columns[local] = model.Columns[local] with
            {
                Upper = model.Columns[local].Upper + Math.Abs(model.Columns[local].Upper) + 1,
            };
            var miss = new Column(default, 0, double.PositiveInfinity);
            model.Rows.Add(new(default, [local, model.Add(miss), model.Add(miss)], [1, -1, 1], 0, 0));
        }

        lp = new(new(model, [new(block, [.. Enumerable.Range(0, block.Model.Columns.Count)])], [], []));
    }

    /// <summary>Null where the block has no least cost, or the time ran out.</summary>
    /// <param name="shared">The design.</param>
    /// <param name="prices">For a shared column, the cost of each unit above it and below it.</param>
    /// <param name="options">The accuracy and the time.</param>
    public SubproblemSensitivity? Run(double[] shared, Func<int, (double Above, double Below)> prices, SolveOptions options)
    {
        var (relaxation, copies, firstRow, firstMiss) = (lp.Relaxation, block.Copies, block.Model.Rows.Count, block.Model.Columns.Count);
        relaxation.Shared = shared;
        foreach (var (i, copy) in copies.Index())
        {
            relaxation.Lp.SetRowBounds(firstRow + i, shared[copy.Shared], shared[copy.Shared]);
        }

        relaxation.Lp.SetCosts(
            [.. Enumerable.Range(firstMiss, 2 * copies.Count)],
            [.. copies.Select(copy => prices(copy.Shared)).SelectMany(price => new[] { price.Above, price.Below })]
        );
        if (near is not null)
        {
            relaxation.Lp.SetStart([.. near.Values, .. new double[2 * copies.Count]]);
            near = null;
        }

        if (lp.Solve(options.Accuracy, options.Budget) != LpStatus.Optimal)
        {
            return null;
        }

        var (duals, values) = (relaxation.Lp.Duals(), relaxation.Values);
        return new(
            relaxation.Lp.Objective,
            [.. copies.Select((copy, i) => (copy.Shared, Slope: duals[firstRow + i])).Where(each => Math.Abs(each.Slope) > 1e-9)],
            [.. copies.Where(copy => Math.Abs(values[copy.Local] - shared[copy.Shared]) > 10 * Tolerance.Zero).Select(copy => copy.Shared)],
            lp.Limits()
        );
    }
}

/// <summary>What a block makes of one design.</summary>
/// <param name="Cost">Its least cost.</param>
/// <param name="Slopes">How that changes with shared columns.</param>
/// <param name="Missed">The shared columns that it left.</param>
/// <param name="Limits">The prices of its own limits.</param>
internal sealed record SubproblemSensitivity(
    double Cost,
    (int Column, double Slope)[] Slopes,
    int[] Missed,
    Dictionary<LimitSide, double> Limits
);
