namespace Meshwatt.Optimization;

/// <summary>Names the constraints or variables that were added together.</summary>
/// <param name="Name">The name in an MPS file, before the step.</param>
/// <param name="Limit">The limit that they impose, in words, for explaining why a model has no solution.</param>
public sealed record NamedGroup(string Name, string? Limit = null);

/// <summary>One member of a group. A scalar has no step.</summary>
public readonly record struct Label(NamedGroup Group, int Step = -1)
{
    internal bool IsLimitInStep => this is { Step: >= 0, Group.Limit: not null };
}

public readonly record struct Column(Label Label, double Lower, double Upper, double Cost = 0, bool IsInteger = false)
{
    /// <summary>A percentile of the sizes of the costs that are not 0; 1 if there are none.</summary>
    internal static double TypicalCost(IEnumerable<Column> columns, int percentile)
    {
        var costs = columns.Select(column => Math.Abs(column.Cost)).Where(cost => cost > 0).Order().ToList();
        return costs.Count > 0 ? costs[(int)((long)costs.Count * percentile / 100)] : 1;
    }

    /// <summary>Whether a reduced cost shows that one of its bounds binds. That a flow cannot be negative counts as no limit.</summary>
    internal bool IsHeldByLimit(double reducedCost) => reducedCost < -Tolerance.Dual || (reducedCost > Tolerance.Dual && Lower != 0);
}

/// <summary>Holds a sum of columns between two numbers. Rows share their arrays, so those are never changed.</summary>
public sealed record Row(Label Label, int[] Columns, double[] Factors, double Lower, double Upper)
{
    /// <summary>In a tangent, the place among <see cref="Columns"/> of the variable that it keeps on or above a curve; else −1.</summary>
    public int EpigraphIndex { get; init; } = -1;

    public RowRole Role { get; init; }

    /// <summary>
    /// What a back-off is about. Labels repeat in the blocks of a joint model, but the newest column that it holds does not.
    /// </summary>
    internal (Label, int) Subject => (Label, Columns.LastOrDefault());

    /// <summary>Builds a row from terms in any order, merging those of one column.</summary>
    internal static Row Of(Label label, List<(int Column, double Factor)> terms, double lower, double upper)
    {
        var (columns, factors) = (new int[terms.Count], new double[terms.Count]);
        for (var i = 0; i < terms.Count; i++)
        {
            (columns[i], factors[i]) = terms[i];
        }

        return Of(label, columns, factors, lower, upper);
    }

    /// <summary>The same from two buffers, which it overwrites.</summary>
    internal static Row Of(Label label, Span<int> columns, Span<double> factors, double lower, double upper)
    {
        columns.Sort(factors);
        var count = 0;
        for (var i = 0; i < columns.Length; i++)
        {
            var (column, factor) = (columns[i], factors[i]);
            while (i + 1 < columns.Length && columns[i + 1] == column)
            {
                factor += factors[++i];
            }

            if (factor != 0)
            {
                (columns[count], factors[count]) = (column, factor);
                count++;
            }
        }

        return new(label, ArrayCache.Of(columns[..count]), ArrayCache.Of(factors[..count]), lower, upper);
    }

    public double Activity(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var i = 0; i < Columns.Length; i++)
        {
            sum += Factors[i] * values[Columns[i]];
        }

        return sum;
    }

    /// <summary>Takes its factors, times a dual value, off the columns' costs.</summary>
    internal void Subtract(double dual, Span<double> costs)
    {
        for (var i = 0; i < Columns.Length; i++)
        {
            costs[Columns[i]] -= dual * Factors[i];
        }
    }

    /// <summary>Whether an activity is within its bounds.</summary>
    internal bool Allows(double activity, double tolerance) => activity >= Lower - tolerance && activity <= Upper + tolerance;

    /// <summary>The same row in a model that numbers its columns by <paramref name="map"/>.</summary>
    internal Row Mapped(int[] map) => this with { Columns = Array.ConvertAll(Columns, column => map[column]) };
}

/// <summary>A mixed-integer linear programme that is minimised.</summary>
public sealed class LinearModel
{
    public List<Column> Columns { get; init; } = [];

    public List<Row> Rows { get; init; } = [];

    public double Offset { get; set; }

    internal int Add(Column column)
    {
        Columns.Add(column);
        return Columns.Count - 1;
    }

    internal LinearModel Copy() =>
        new()
        {
            Columns = [.. Columns],
            Rows = [.. Rows],
            Offset = Offset,
        };

    public void Narrow(BoundChange change)
    {
        var column = Columns[change.Column];
        Columns[change.Column] = column with { Lower = Math.Max(column.Lower, change.Lower), Upper = Math.Min(column.Upper, change.Upper) };
    }

    /// <summary>The objective, without its constant, as a row with an upper limit.</summary>
    internal Row ObjectiveRow(double upper) =>
        Row.Of(default, [.. Columns.Select((column, index) => (index, column.Cost))], double.NegativeInfinity, upper);

    /// <summary>
    /// Adds two columns like <paramref name="elastic"/>, and gives the row with them, so that it may be violated either way.
    /// </summary>
    internal Row Elastic(Row row, Column elastic) =>
        row with
        {
            Columns = [.. row.Columns, Add(elastic), Add(elastic)],
            Factors = [.. row.Factors, 1, -1],
        };

    internal void AddCost(int column, double cost) => Columns[column] = Columns[column] with { Cost = Columns[column].Cost + cost };

    internal double Cost(ReadOnlySpan<double> values)
    {
        var sum = Offset;
        for (var column = 0; column < Columns.Count; column++)
        {
            sum += Columns[column].Cost * values[column];
        }

        return sum;
    }
}

/// <summary>Narrows a column's bounds.</summary>
public readonly record struct BoundChange(int Column, double Lower, double Upper)
{
    public static BoundChange AtMost(int column, double value) => new(column, double.NegativeInfinity, value);

    public static BoundChange AtLeast(int column, double value) => new(column, value, double.PositiveInfinity);

    public static BoundChange Exactly(int column, double value) => new(column, value, value);
}
