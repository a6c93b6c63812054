namespace Meshwatt.Optimization.Interior;

/// <summary>
/// How a relaxation's cost rises as some shared variables are moved from their optimum, while all others adapt. It is the curvature that the
/// Newton system has, which over thousands of steps is near that of the true cost. It only guides a search.
/// </summary>
internal sealed class QuadraticModel
{
    /// <summary>Below this share of what it was, a variable's freedom is the rounding error of others that have been fixed.</summary>
    private const double Spent = 1e-9;

    private readonly Dictionary<int, int> places;
    private readonly double[] values;
    private readonly double[][] inverse;
    private readonly double[] leastFreedom;
    private readonly IReadOnlyList<BoundChange> ranges;

    /// <param name="ranges">The variables, with their bounds.</param>
    /// <param name="inverse">The inverse of the Hessian among them.</param>
    /// <param name="shared">The optimum.</param>
    public QuadraticModel(IReadOnlyList<BoundChange> ranges, double[][] inverse, double[] shared)
    {
        (this.ranges, places) = (ranges, ranges.Index().ToDictionary(each => each.Item.Column, each => each.Index));
        (values, this.inverse) = ([.. ranges.Select(range => shared[range.Column])], [.. inverse.Select(row => row.ToArray())]);
        leastFreedom = [.. inverse.Select((row, i) => Math.Max(Spent * row[i], double.Epsilon))];
    }

    private QuadraticModel(QuadraticModel other)
    {
        (ranges, places, leastFreedom) = (other.ranges, other.places, other.leastFreedom);
        (values, inverse) = ([.. other.values], [.. other.inverse.Select(row => row.ToArray())]);
    }

    /// <summary>Its value after those that have been fixed.</summary>
    public double this[int column] => values[places[column]];

    /// <summary>What it costs to move one variable to a value, if the others could pass their bounds.</summary>
    public double CostOf(int column, double value) => CostAt(places[column], value);

    /// <summary>What it costs to take some variables to 0 together, with the others within their bounds.</summary>
    public double CostOfDropping(IEnumerable<int> columns) => new QuadraticModel(this).Drop(columns);

    /// <summary>Holds some variables at 0, and gives what that costs.</summary>
    public double Drop(IEnumerable<int> columns) => columns.Sum(column => Hold(places[column], 0)) + KeepWithinBounds();

    /// <summary>Holds a variable at a value, and gives what that costs.</summary>
    public double Fix(int column, double value) => Hold(places[column], value) + KeepWithinBounds();

    private double CostAt(int place, double value) =>
        Math.Abs(value - values[place]) <= Tolerance.Zero
            ? 0
            : Math.Pow(value - values[place], 2) / (2 * Math.Max(inverse[place][place], leastFreedom[place]));

    private bool IsFree(int place) => inverse[place][place] > leastFreedom[place];

    private double Hold(int place, double value)
    {
        var (cost, move, row) = (CostAt(place, value), value - values[place], inverse[place].ToArray());
        for (var (i, isFree) = (0, IsFree(place)); i < values.Length && isFree; i++)
        {
            var share = row[i] / row[place];
            values[i] += share * move;
            for (var j = 0; j < values.Length; j++)
            {
                inverse[i][j] -= share * row[j];
            }
        }

        values[place] = value;
        return cost;
    }

    /// <summary>Holds each variable that has passed a bound there, the dearest first.</summary>
    private double KeepWithinBounds()
    {
        double Inside(int place) => Math.Clamp(values[place], ranges[place].Lower, ranges[place].Upper);
        double Excess(int place) => IsFree(place) ? CostAt(place, Inside(place)) : 0;
        var cost = 0.0;
        while (Enumerable.Range(0, values.Length).MaxBy(Excess) is var worst && Excess(worst) > 0)
        {
            cost += Hold(worst, Inside(worst));
        }

        return cost;
    }
}
