namespace Meshwatt.Optimization;

/// <summary>Variables and constraints over consecutive steps. It holds a local copy of each shared variable that it uses.</summary>
public sealed class Block
{
    private readonly Problem problem;
    private readonly Dictionary<int, int> copyOf = [];
    private readonly List<LocalCopy> copies = [];
    private readonly List<Complementarity> complementarities = [];
    private readonly List<LazyConstraint> lazyConstraints = [];
    private readonly HashSet<int> usedByLazyConstraints = [];
    private readonly Dictionary<(int Column, bool IsUpper), NamedGroup> boundLimits = [];

    /// <summary>A block outside the problem's objective, as for a subproblem. <see cref="Problem.AddBlock"/> makes one inside it.</summary>
    public Block(Problem problem, string name, int steps, int firstStep) =>
        (this.problem, Name, Steps, FirstStep) = (problem, name, steps, firstStep);

    internal string Name { get; }

    public int Steps { get; }

    /// <summary>The number of its first step among those of all blocks, for labels.</summary>
    public int FirstStep { get; }

    public LinearModel Model { get; } = new();

    public IReadOnlyList<LocalCopy> Copies => copies;

    internal List<Complementarity> Complementarities => complementarities;

    internal List<NetFlow> NetFlows { get; } = [];

    public IReadOnlyList<LazyConstraint> LazyConstraints => lazyConstraints;

    /// <summary>Shared variables that may appear in lazy rows.</summary>
    internal IReadOnlySet<int> UsedByLazyConstraints => usedByLazyConstraints;

    /// <summary>For a variable whose bound stands for a named constraint, that name.</summary>
    internal IReadOnlyDictionary<(int Column, bool IsUpper), NamedGroup> BoundLimits => boundLimits;

    /// <summary>A variable for each step. The bounds are constants.</summary>
    public Linear Variable(NamedGroup group, Linear lower, Linear upper, bool integer = false)
    {
        Interruptible.Check();
        group = problem.Interned(group);
        var columns = new int[Steps];
        for (var step = 0; step < Steps; step++)
        {
            var label = new Label(group, FirstStep + step);
            columns[step] = Model.Add(new(label, lower.Constant(step), upper.Constant(step), IsInteger: integer));
        }

        return Linear.Of(columns);
    }

    /// <summary>A scalar variable from 0 up, which belongs to one step.</summary>
    public Linear VariableIn(NamedGroup group, int step) =>
        Linear.Of([Model.Add(new(new(problem.Interned(group), FirstStep + step), 0, double.PositiveInfinity))]);

    /// <summary>Adds a row for each step of the constraint, or for those that <paramref name="where"/> picks.</summary>
    public void Require(NamedGroup group, Constraint constraint, Func<int, bool>? where = null)
    {
        Interruptible.Check();
        group = problem.Interned(group);
        var count = where is null ? constraint.Body.Length : Steps;
        for (var step = 0; step < count; step++)
        {
            if (where?.Invoke(step) ?? true)
            {
                Add(RowOf(group, step, constraint.Lower, constraint.Upper, (constraint.Body, 1)));
            }
        }
    }

    /// <summary>In each step, or the first so many, at most one of two variables that cannot be negative is above 0.</summary>
    public void RequireComplementary(NamedGroup group, Linear first, Linear second, int steps = int.MaxValue)
    {
        group = problem.Interned(group);
        var (a, b) = (first.Terms.Single(), second.Terms.Single());
        for (var step = 0; step < Math.Min(steps, Steps); step++)
        {
            complementarities.Add(new(new(group, FirstStep + step), a.Column(step), b.Column(step)));
        }
    }

    /// <summary>
    /// Notes that in some steps it would pay to violate the complementarity of a flow's two directions, so that the search tightens it.
    /// </summary>
    /// <param name="group">Names what the search adds.</param>
    /// <param name="inflow">One of the complementary variables.</param>
    /// <param name="outflow">The other.</param>
    /// <param name="surplus">In no solution is the outflow above both this and 0.</param>
    /// <param name="where">Picks the steps.</param>
    public void MarkNetFlow(NamedGroup group, Linear inflow, Linear outflow, Linear surplus, Func<int, bool> where)
    {
        foreach (var step in Enumerable.Range(0, Steps).Where(where))
        {
            var row = RowOf(group, step, 0, double.PositiveInfinity, (surplus, 1));
            NetFlows.Add(new(inflow.Terms.Single().Column(step), outflow.Terms.Single().Column(step), row));
        }
    }

    /// <summary>Adds a lazy constraint, with the expressions whose shared variables its rows may hold.</summary>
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
        for (var step = 0; step < Steps; step++)
        {
            Model.Offset += cost.Constant(step);
            foreach (var term in cost.Terms)
            {
                var column = term.Column(step);
                var (owner, index) = column < 0 ? (problem.Shared, ~column) : (Model, column);
                owner.AddCost(index, term.Factor(step));
            }
        }
    }

    /// <summary>The row <paramref name="lower"/> ≤ Σ factor·value ≤ <paramref name="upper"/> in one step.</summary>
    public Row RowOf(NamedGroup group, int step, double lower, double upper, params ReadOnlySpan<(Linear Value, double Factor)> parts)
    {
        var most = 0;
        foreach (var part in parts)
        {
            most += part.Value.Terms.Length;
        }

        var columns = most <= ArrayCache.Longest ? stackalloc int[most] : new int[most];
        var factors = most <= ArrayCache.Longest ? stackalloc double[most] : new double[most];
        var (count, constant) = (0, 0.0);
        foreach (var (value, factor) in parts)
        {
            constant += factor * value.Constant(step);
            foreach (var term in value.Terms)
            {
                if (factor * term.Factor(step) is not 0 and var product)
                {
                    (columns[count], factors[count]) = (Local(term.Column(step)), product);
                    count++;
                }
            }
        }

        return Row.Of(new(group, FirstStep + step), columns[..count], factors[..count], lower - constant, upper - constant);
    }

    /// <summary>
    /// A back-off with its upper limit raised to what its variables' bounds can reach, unless the values are there already.
    /// </summary>
    public Row WithinReach(Row row, double[] values)
    {
        double Least(int column, double factor) => factor * (factor > 0 ? Model.Columns[column].Lower : Model.Columns[column].Upper);
        var least = row.Columns.Zip(row.Factors, Least).Sum();
        var isUnreachable = least > row.Upper;
        var canFall = least < row.Activity(values) - Tolerance.BackOffMove;
        return isUnreachable && canFall ? row with { Upper = least + Tolerance.Zero } : row;
    }

    /// <summary>The block's copy of a shared column, if it has one.</summary>
    internal int? CopyOf(int shared) => copyOf.TryGetValue(shared, out var local) ? local : null;

    /// <summary>The variables whose bounds are named limits. One that is simply fixed has none.</summary>
    internal IEnumerable<(int Column, bool IsUpper, NamedGroup Group)> NamedBounds()
    {
        for (var i = 0; i < Model.Columns.Count; i++)
        {
            var column = Model.Columns[i];
            for (var side = 0; side < 2 && column.Label.Step >= 0; side++)
            {
                var group = boundLimits.GetValueOrDefault((i, side > 0)) ?? (column.Lower < column.Upper ? column.Label.Group : null);
                if (group is { Limit: not null })
                {
                    yield return (i, side > 0, group);
                }
            }
        }
    }

    /// <summary>One of its own columns, or for the complement of a shared one its copy, which is made if need be.</summary>
    internal int Local(int column)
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
    internal void Add(Row row)
    {
        if (row.Columns.Length == 0 && row.Allows(0, Tolerance.Zero))
        {
            return;
        }

        var isNamedEquality = row.Lower == row.Upper && row.Label.Group.Limit is not null;
        if (row.Columns is [var only] && Model.Columns[only] is { Label.Step: >= 0 } column && !isNamedEquality)
        {
            var (a, b) = (row.Lower / row.Factors[0], row.Upper / row.Factors[0]);
            var narrowed = column with { Lower = Math.Max(column.Lower, Math.Min(a, b)), Upper = Math.Min(column.Upper, Math.Max(a, b)) };
            if (narrowed.Lower <= narrowed.Upper)
            {
                Model.Columns[only] = narrowed;
                if (narrowed.Lower != column.Lower && row.Label.Group.Limit is not null)
                {
                    boundLimits[(only, false)] = row.Label.Group;
                }

                if (narrowed.Upper != column.Upper && row.Label.Group.Limit is not null)
                {
                    boundLimits[(only, true)] = row.Label.Group;
                }

                return;
            }
        }

        Model.Rows.Add(row);
    }
}

/// <summary>A shared variable, and the column of a block that stands for it there.</summary>
public readonly record struct LocalCopy(int Shared, int Local);

/// <summary>Two variables, neither negative, of which at most one is above 0.</summary>
internal readonly record struct Complementarity(Label Label, int First, int Second)
{
    public bool IsViolatedBy(double[] values) => Math.Min(values[First], values[Second]) > Tolerance.Zero;

    /// <summary>The side that is nearer to 0.</summary>
    public int SmallerIn(double[] values) => values[First] < values[Second] ? First : Second;
}
