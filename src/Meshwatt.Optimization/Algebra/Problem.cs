namespace Meshwatt.Optimization;

/// <summary>A model in two levels: shared columns with their own rows, and blocks that meet only through those columns.</summary>
internal sealed class Problem
{
    private readonly List<Block> blocks = [];
    private readonly List<SharedColumn> details = [];
    private readonly List<IndicatorConstraint> indicators = [];
    private readonly List<Sum> sums = [];
    private readonly List<Threshold> thresholds = [];
    private readonly List<Definition> definitions = [];
    private readonly List<int> backOffSlacks = [];

    public LinearModel Shared { get; } = new();

    public IReadOnlyList<SharedColumn> Details => details;

    public IReadOnlyList<IndicatorConstraint> Indicators => indicators;

    public IReadOnlyList<Sum> Sums => sums;

    public IReadOnlyList<Threshold> Thresholds => thresholds;

    public IReadOnlyList<Definition> Definitions => definitions;

    public IReadOnlyList<int> BackOffSlacks => backOffSlacks;

    public IReadOnlyList<Block> Blocks => blocks;

    /// <summary>Where the model falls into districts that few rows join, gives expressions whose columns mark them out. It does not change the optimum.</summary>
    public Func<IReadOnlyList<PartitionSeed>>? PartitionSeeds { get; set; }

    public long RowCount => Shared.Rows.Count + blocks.Sum(block => (long)block.Model.Rows.Count);

    public long ColumnCount => Shared.Columns.Count + blocks.Sum(block => (long)block.Model.Columns.Count - block.Copies.Count);

    /// <summary>The number of the one shared column that an expression holds.</summary>
    public static int ColumnOf(Linear variable) => ~variable.Terms.Single().Column(0);

    /// <summary>The value of a scalar in shared columns.</summary>
    public static double ValueOf(Linear expression, double[] shared) =>
        expression.Constant(0) + expression.Terms.Sum(term => term.Factor(0) * shared[~term.Column(0)]);

    /// <summary>The most that a scalar in shared columns can be, by their bounds alone.</summary>
    public double UpperBoundOf(Linear expression) =>
        expression.Constant(0)
        + expression
            .Terms.Where(term => term.Factor(0) != 0)
            .Sum(term =>
                term.Factor(0) * (term.Factor(0) > 0 ? Shared.Columns[~term.Column(0)].Upper : Shared.Columns[~term.Column(0)].Lower)
            );

    public Block AddBlock(string name, int steps, int firstStep = 0)
    {
        blocks.Add(new(this, name, steps, firstStep));
        return blocks[^1];
    }

    public Linear Variable(
        NamedGroup group,
        SharedColumn detail,
        double lower = 0,
        double upper = double.PositiveInfinity,
        bool integer = false
    )
    {
        details.Add(detail);
        return Linear.Of([~Shared.Add(new(new(group), lower, upper, IsInteger: integer))]);
    }

    /// <summary>A binary that must be 1 before any of the variables may be above 0. It needs no limit on them.</summary>
    public Linear Indicator(NamedGroup group, params IEnumerable<Linear> variables)
    {
        var bought = Variable(group, new(SharedRole.Auxiliary, 1), upper: 1, integer: true);
        indicators.AddRange(variables.Select(variable => new IndicatorConstraint(ColumnOf(variable), ColumnOf(bought))));
        return bought;
    }

    /// <summary>Exactly max(0, <paramref name="excess"/>), by a choice between the two sides of 0. It needs no limit on either.</summary>
    /// <param name="group">Names it.</param>
    /// <param name="excess">A scalar in shared columns.</param>
    /// <param name="scale">A typical size, which only guides the search.</param>
    /// <param name="least">What the excess is never below, if that is known.</param>
    public Linear PositivePart(NamedGroup group, Linear excess, double scale, double least = double.NegativeInfinity)
    {
        var above = Variable(group, new(SharedRole.Auxiliary, scale));
        var below = Variable(new($"{group.Name}.below"), new(SharedRole.Auxiliary, scale), upper: -least);
        var (isAbove, isBelow) = (Indicator(new($"{group.Name}.is_above"), above), Indicator(new($"{group.Name}.is_below"), below));
        Require(group, above - below == excess);
        Require(new($"{group.Name}.side"), isAbove + isBelow == 1);
        thresholds.Add(new(excess, ColumnOf(above), ColumnOf(below), ColumnOf(isAbove), ColumnOf(isBelow)));
        return above;
    }

    /// <summary>A column that the search takes as free, within its rows, and that every solution has at a value which is not linear in the others.</summary>
    public Linear Defined(NamedGroup group, Func<Func<Linear, double>, double> value)
    {
        var column = Variable(group, new(SharedRole.Auxiliary, 1), double.NegativeInfinity);
        Define(column, value);
        return column;
    }

    /// <summary>Makes a variable a <see cref="Defined"/> one. Those that are <see cref="SharedColumn.IsMinimal"/> are settled first.</summary>
    public void Define(Linear variable, Func<Func<Linear, double>, double> value) => definitions.Add(new(ColumnOf(variable), value));

    /// <summary>Adds to the <see cref="SharedColumn.IndirectCost"/> of a variable; a constant has none.</summary>
    public void AddIndirectCost(Linear variable, double cost)
    {
        if (!variable.IsConstant && ColumnOf(variable) is var column)
        {
            details[column] = details[column] with { IndirectCost = details[column].IndirectCost + cost };
        }
    }

    /// <summary>The unused part of a limit, to be added to what is limited. The search holds some back where a solution needs the room.</summary>
    public Linear BackOffSlack(NamedGroup group)
    {
        var slack = Variable(group, new(SharedRole.Auxiliary, 1));
        backOffSlacks.Add(ColumnOf(slack));
        return slack;
    }

    /// <inheritdoc cref="Sum(Problem, NamedGroup, double?)"/>
    public Sum AddSum(NamedGroup group, double? price)
    {
        sums.Add(new(this, group, price));
        return sums[^1];
    }

    public void Require(NamedGroup group, Constraint constraint)
    {
        var body = constraint.Body;
        Shared.Rows.Add(
            Row.Of(
                new(group),
                [.. body.Terms.Select(term => (~term.Column(0), term.Factor(0)))],
                constraint.Lower - body.Constant(0),
                constraint.Upper - body.Constant(0)
            )
        );
    }

    /// <summary>Adds a scalar in shared columns to the objective.</summary>
    public void Minimise(Linear cost)
    {
        Shared.Offset += cost.Constant(0);
        foreach (var term in cost.Terms)
        {
            Shared.AddCost(~term.Column(0), term.Factor(0));
        }
    }
}

/// <summary>What the search may assume about a shared column.</summary>
/// <param name="Role">How blocks use it.</param>
/// <param name="Scale">A typical value, which sets the first step of the search.</param>
internal readonly record struct SharedColumn(SharedRole Role, double Scale)
{
    /// <summary>A good value to start from.</summary>
    public double? Start { get; init; }

    /// <summary>About what a unit of it costs through other columns, where its own cost does not tell.</summary>
    public double IndirectCost { get; init; }

    /// <summary>Whether it stands for the least that its rows allow, as a peak does. A solution has such a ceiling there even where a higher one would cost less.</summary>
    public bool IsMinimal { get; init; }
}

internal enum SharedRole
{
    /// <summary>Something that is bought. More of it seldom hurts a block.</summary>
    Capacity,

    /// <summary>A limit that blocks stay under and that can be raised at a price, such as a peak.</summary>
    Peak,

    /// <summary>A block's part of a limit on a sum, which can only be raised at another block's expense.</summary>
    Allocation,

    /// <summary>A block's part of a sum that is paid for, which is whatever the block makes it.</summary>
    Subtotal,

    /// <summary>A value that blocks must meet exactly, such as the energy handed from one to the next.</summary>
    State,

    /// <summary>A column that only shared rows use.</summary>
    Auxiliary,

    /// <summary>A column that only shared rows use, and that makes other costs up to a minimum.</summary>
    Shortfall,

    /// <summary>A sum of like integer columns. Branching on it first avoids trying each of them in turn.</summary>
    IntegerTotal,
}

/// <summary><paramref name="Amount"/> is 0 unless the binary <paramref name="Binary"/> is 1.</summary>
internal readonly record struct IndicatorConstraint(int Amount, int Binary);

/// <summary>An amount as the difference of two columns, each with a switch, of which one is on. The switches follow from the other shared columns.</summary>
internal sealed record Threshold(Linear Excess, int Above, int Below, int IsAbove, int IsBelow)
{
    /// <summary>Well inside the solver's tolerance, so that either side is feasible where it matters.</summary>
    private const double Noise = 1e-9;

    /// <summary>The value of <see cref="IsAbove"/> beside the values of the others.</summary>
    public double SideAt(double[] shared) => shared[Above] - shared[Below] > Noise ? 1 : 0;

    /// <summary>Whether both sides are above 0, as only a relaxation can have them.</summary>
    public bool IsViolatedBy(double[] shared) => Math.Min(shared[Above], shared[Below]) > Tolerance.Zero;
}

/// <summary>Puts an expression's columns into a district, counted from 1, or with 0 into the hub that joins them. A later anchor overrules an earlier.</summary>
internal sealed record PartitionSeed(int Subsystem, Block Block, Linear Value);

/// <summary>A column, and how to work it out from the values of expressions in the others.</summary>
internal sealed record Definition(int Column, Func<Func<Linear, double>, double> Value);
