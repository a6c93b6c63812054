namespace Meshwatt.Optimization;

/// <summary>A part of a block with too many rows to write out, or one that an exact calculation must confirm.</summary>
internal abstract class LazyConstraint
{
    /// <summary>All that its rows are made from, so that two rules with equal data have the same rows. Null where that cannot be said.</summary>
    public virtual IEnumerable<Linear>? Inputs => null;

    /// <summary>
    /// Adds rows that the point breaks and that every solution keeps. <paramref name="accuracy"/> is the relative error
    /// that an approximated curve may keep; hard limits ignore it.
    /// </summary>
    public virtual void Separate(Point point, double accuracy, List<Row> rows) { }

    /// <summary>Whether the point is near enough for a trial, whose cost only guides the search, though it may break some rows.</summary>
    public virtual bool IsNearlySatisfied(Point point, double accuracy)
    {
        var rows = new List<Row>();
        Separate(point, accuracy, rows);
        return rows.Count == 0;
    }

    /// <summary>A row that every solution keeps and that is like one from another block, which has been put into this block's columns and steps; or null.</summary>
    public virtual Row? AnalogousRow(Block block, Row other) => null;

    /// <summary>Each column that is further from its curve than the accuracy allows, and by how much it would have to rise.</summary>
    public virtual IEnumerable<(int Column, double By)> CurveErrors(Point point, double accuracy) => [];

    /// <summary>Columns that sit above the convex curve which they should lie on, because wasting pays.</summary>
    public virtual IEnumerable<int> AboveCurve(Point point) => [];

    /// <summary>Adds rows that hold inflated columns down, given the <paramref name="range"/> that an expression can take in a step.</summary>
    public virtual void AddSecants(Point point, Func<Linear, int, (double Least, double Most)> range, List<Row> rows) { }

    /// <summary>Checks a point that keeps every row.</summary>
    /// <param name="point">The point.</param>
    /// <param name="backOffs">Takes rows that steer this design toward a point that passes. They may cut off true solutions, so no bound rests on them.</param>
    public virtual Verification Verify(Point point, List<Row> backOffs) => Verification.Passed;
}

/// <summary>From best to worst.</summary>
internal enum Verification
{
    Passed,

    /// <summary>The point fails, and there are back-offs to try.</summary>
    BackedOff,

    /// <summary>The point fails, and the rule now knows rows that cut it off and that every solution keeps.</summary>
    CutOff,

    Rejected,
}

/// <summary>Values for a block's columns.</summary>
/// <param name="Block">The block.</param>
/// <param name="Values">Its columns, copies included.</param>
/// <param name="Shared">Shared columns, for those of which it has no copy.</param>
internal sealed record Point(Block Block, double[] Values, double[] Shared)
{
    public double this[Linear expression, int step]
    {
        get
        {
            var sum = expression.Constant(step);
            foreach (var term in expression.Terms)
            {
                var column = term.Column(step);
                sum +=
                    term.Factor(step)
                    * (
                        column >= 0 ? Values[column]
                        : Block.CopyOf(~column) is { } copy ? Values[copy]
                        : Shared[~column]
                    );
            }

            return sum;
        }
    }

    public double[] this[Linear expression]
    {
        get
        {
            var values = new double[Block.Steps];
            for (var step = 0; step < values.Length; step++)
            {
                values[step] = this[expression, step];
            }

            return values;
        }
    }

    /// <summary>The row that holds a quantity in one step this much higher than it is here, or lower if the change is negative.</summary>
    public Row BackOffRow(NamedGroup group, Linear quantity, int step, double change)
    {
        var moved = this[quantity, step] + change;
        var (least, most) = change > 0 ? (moved, double.PositiveInfinity) : (double.NegativeInfinity, moved);
        return Block.RowOf(group, step, least, most, (quantity, 1));
    }
}
