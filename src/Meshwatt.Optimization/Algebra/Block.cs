namespace Meshwatt.Optimization;

/// <summary>Columns and rows over consecutive steps. It holds its own copy of each shared column that it uses.</summary>
internal sealed class Block(Problem problem, string name, int steps, int firstStep)
{
    private readonly Dictionary<int, int> copyOf = [];
    private readonly List<LocalCopy> copies = [];
    private readonly List<Complementarity> complementarities = [];
    private readonly List<LazyConstraint> lazyConstraints = [];
    private readonly HashSet<int> usedByLazyConstraints = [];
    private readonly Dictionary<int, NamedGroup> boundLimits = [];

    public string Name => name;

    public int Steps => steps;

    /// <summary>The number of its first step among those of all blocks, for labels.</summary>
    public int FirstStep => firstStep;

    public LinearModel Model { get; } = new();

    public IReadOnlyList<LocalCopy> Copies => copies;

    public IReadOnlyList<Complementarity> Complementarities => complementarities;

    public IReadOnlyList<LazyConstraint> LazyConstraints => lazyConstraints;

    /// <summary>Shared columns that appear in rows which a rule may add.</summary>
    public IReadOnlySet<int> UsedByLazyConstraints => usedByLazyConstraints;

    /// <summary>For a column whose bound stands for a row, that row's family.</summary>
    public IReadOnlyDictionary<int, NamedGroup> BoundLimits => boundLimits;

    /// <summary>A column for each step. The bounds are constants.</summary>
    public Linear Variable(NamedGroup group, Linear lower, Linear upper, bool integer = false)
    {
        Interruptible.Check();
        var columns = new int[steps];
        for (var step = 0; step < steps; step++)
        {
            columns[step] = Model.Add(new(new(group, firstStep + step), lower.Constant(step), upper.Constant(step), IsInteger: integer));
        }

        return Linear.Of(columns);
    }

    /// <summary>Adds a row for each step of the constraint, or for those that <paramref name="where"/> picks.</summary>
    public void Require(NamedGroup group, Constraint constraint, Func<int, bool>? where = null)
    {
        Interruptible.Check();
        var count = where is null ? constraint.Body.Length : steps;
        for (var step = 0; step < count; step++)
        {
            if (where?.Invoke(step) ?? true)
            {
                Add(RowOf(group, step, constraint.Lower, constraint.Upper, (constraint.Body, 1)));
            }
        }
    }

    /// <summary>In each step at most one of two variables, neither of which can be negative, is above 0.</summary>
    public void RequireComplementary(NamedGroup group, Linear first, Linear second)
    {
        for (var step = 0; step < steps; step++)
        {
            complementarities.Add(new(new(group, firstStep + step), first.Terms.Single().Column(step), second.Terms.Single().Column(step)));
        }
    }

    /// <summary>Adds a rule, with the expressions whose shared columns its rows may hold.</summary>
    public void Require(LazyConstraint lazy, params IEnumerable<Linear> uses)
    {
        lazyConstraints.Add(lazy);
        foreach (var column in uses.SelectMany(use => use.Terms).SelectMany(term => term.Columns).Where(column => column < 0))
        {
            _ = Local(column);
            usedByLazyConstraints.Add(~column);
        }
    }

    /// <summary>Adds the sum over all steps to the objective.</summary>
    public void Minimise(Linear cost)
    {
        for (var step = 0; step < steps; step++)
        {
            Model.Offset += cost.Constant(step);
            foreach (var term in cost.Terms)
            {
                var column = term.Column(step);
                (column < 0 ? problem.Shared : Model).AddCost(column < 0 ? ~column : column, term.Factor(step));
            }
        }
    }

    /// <summary>The row <paramref name="lower"/> ≤ Σ factor·value ≤ <paramref name="upper"/> in one step.</summary>
    public Row RowOf(NamedGroup group, int step, double lower, double upper, params ReadOnlySpan<(Linear Value, double Factor)> parts)
    {
        var (terms, constant) = (new List<(int, double)>(), 0.0);
        foreach (var (value, factor) in parts)
        {
            constant += factor * value.Constant(step);
            foreach (var term in value.Terms)
            {
                if (factor * term.Factor(step) is not 0 and var product)
                {
                    terms.Add((Local(term.Column(step)), product));
                }
            }
        }

        return Row.Of(new(group, firstStep + step), terms, lower - constant, upper - constant);
    }

    /// <summary>
    /// A back-off's upper limit, raised to what its columns' bounds can reach if the values have not reached that already.
    /// </summary>
    public Row WithinReach(Row row, double[] values)
    {
        var least = row
            .Columns.Zip(row.Factors, (column, factor) => factor * (factor > 0 ? Model.Columns[column].Lower : Model.Columns[column].Upper))
            .Sum();
        return least > row.Upper && least < row.Activity(values) - (100 * Tolerance.Zero)
            ? row with
            {
                Upper = least + Tolerance.Zero,
            }
            : row;
    }

    /// <summary>The block's copy of a shared column, if it has one.</summary>
    public int? CopyOf(int shared) => copyOf.TryGetValue(shared, out var local) ? local : null;

    private int Local(int column)
    {
        if (column >= 0)
        {
            return column;
        }

        if (!copyOf.TryGetValue(~column, out var local))
        {
            copyOf[~column] = local = Model.Add(problem.Shared.Columns[~column] with { Cost = 0, IsInteger = false });
            copies.Add(new(~column, local));
        }

        return local;
    }

    /// <summary>Adds a row, as a bound where it holds one column of the block's own: the simplex method handles those for free.</summary>
    private void Add(Row row)
    {
        if (row.Columns.Length == 0 && row.Lower <= Tolerance.Zero && row.Upper >= -Tolerance.Zero)
        {
            return;
        }

        if (
            row.Columns is [var only]
            && Model.Columns[only] is { Label.Step: >= 0 } column
            && (row.Lower != row.Upper || row.Label.Group.Limit is null)
        )
        {
            var (a, b) = (row.Lower / row.Factors[0], row.Upper / row.Factors[0]);
            var narrowed = column with { Lower = Math.Max(column.Lower, Math.Min(a, b)), Upper = Math.Min(column.Upper, Math.Max(a, b)) };
            if (narrowed.Lower <= narrowed.Upper)
            {
                Model.Columns[only] = narrowed;
                if (narrowed != column && row.Label.Group.Limit is not null)
                {
                    boundLimits[only] = row.Label.Group;
                }

                return;
            }
        }

        Model.Rows.Add(row);
    }
}

internal readonly record struct LocalCopy(int Shared, int Local);

/// <summary>Two columns of which at most one is above 0.</summary>
internal readonly record struct Complementarity(Label Label, int First, int Second)
{
    public bool IsViolatedBy(double[] values) => Math.Min(values[First], values[Second]) > Tolerance.Zero;
}

internal static class Tolerance
{
    /// <summary>A value this small counts as 0, and a value this near a whole number as whole.</summary>
    public const double Zero = 1e-6;

    public static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) <= Zero;
}
