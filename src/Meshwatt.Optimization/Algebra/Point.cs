namespace Meshwatt.Optimization;

/// <summary>Values for a block's columns.</summary>
/// <param name="Block">The block.</param>
/// <param name="Values">Its columns, copies included.</param>
/// <param name="Shared">Shared variables, for those of which it has no copy.</param>
public sealed record Point(Block Block, double[] Values, double[] Shared)
{
    public double this[Linear expression, int step]
    {
        get
        {
            var sum = expression.Constant(step);
            foreach (var term in expression.Terms)
            {
                sum += term.Factor(step) * ValueOf(term.Column(step));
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

    private double ValueOf(int column) =>
        column >= 0 ? Values[column]
        : Block.CopyOf(~column) is { } copy ? Values[copy]
        : Shared[~column];
}
