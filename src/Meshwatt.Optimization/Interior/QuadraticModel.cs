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
    private readonly double[] least;

    /// <param name="columns">The variables.</param>
    /// <param name="inverse">The inverse of the Hessian among them.</param>
    /// <param name="shared">The optimum.</param>
    public QuadraticModel(IReadOnlyList<int> columns, double[][] inverse, double[] shared)
    {
        places = columns.Index().ToDictionary(each => each.Item, each => each.Index);
        (values, this.inverse) = ([.. columns.Select(column => shared[column])], [.. inverse.Select(row => row.ToArray())]);
        least = [.. inverse.Select((row, i) => Math.Max(Spent * row[i], double.Epsilon))];
    }

    /// <summary>Its value after those that have been fixed.</summary>
    public double this[int column] => values[places[column]];

    /// <summary>What it costs to move one variable to a value.</summary>
    public double CostOf(int column, double value) => Math.Pow(value - this[column], 2) / (2 * Freedom(places[column]));

    /// <summary>What it costs to take some variables to 0 together.</summary>
    public double CostOfDropping(IReadOnlyList<int> columns)
    {
        double[][] own = [.. columns.Select(row => columns.Select(column => inverse[places[row]][places[column]]).ToArray())];
        var (part, cost) = (new QuadraticModel([.. columns.Select(column => places[column])], own, values), 0.0);
        foreach (var place in columns.Select(column => places[column]).Where(place => part[place] > Tolerance.Zero))
        {
            cost += part.CostOf(place, 0);
            part.Fix(place, 0);
        }

        return cost;
    }

    /// <summary>Holds a variable at a value, and lets the others adapt.</summary>
    public void Fix(int column, double value)
    {
        var place = places[column];
        var (move, pivot, row) = (value - values[place], inverse[place][place], inverse[place].ToArray());
        for (var i = 0; i < values.Length && pivot > least[place]; i++)
        {
            values[i] += row[i] / pivot * move;
            for (var j = 0; j < values.Length; j++)
            {
                inverse[i][j] -= row[i] / pivot * row[j];
            }
        }

        values[place] = value;
    }

    private double Freedom(int place) => Math.Max(inverse[place][place], least[place]);
}
