namespace Meshwatt.Optimization;

/// <summary>A model in two levels: shared columns with their own rows, and blocks that meet only through those columns.</summary>
internal sealed class Problem
{
    private readonly List<Block> blocks = [];
    private readonly List<SharedColumn> details = [];
    private readonly List<Purchase> purchases = [];
    private readonly List<Sum> sums = [];
    private readonly List<Threshold> thresholds = [];
    private readonly List<Definition> definitions = [];
    private readonly List<int> reserves = [];

    public LinearModel Shared { get; } = new();

    public IReadOnlyList<SharedColumn> Details => details;

    public IReadOnlyList<Purchase> Purchases => purchases;

    public IReadOnlyList<Sum> Sums => sums;

    public IReadOnlyList<Threshold> Thresholds => thresholds;

    public IReadOnlyList<Definition> Definitions => definitions;

    public IReadOnlyList<int> Reserves => reserves;

    public IReadOnlyList<Block> Blocks => blocks;

    /// <summary>Where the model falls into districts that few rows join, gives expressions whose columns mark them out. It does not change the optimum.</summary>
    public Func<IReadOnlyList<Anchor>>? Anchors { get; set; }

    public long RowCount => Shared.Rows.Count + blocks.Sum(block => (long)block.Model.Rows.Count);

    public long ColumnCount => Shared.Columns.Count + blocks.Sum(block => (long)block.Model.Columns.Count - block.Copies.Count);

    /// <summary>The number of the one shared column that an expression holds.</summary>
    public static int ColumnOf(Linear variable) => ~variable.Terms.Single().Column(0);

    /// <summary>The value of a scalar in shared columns.</summary>
    public static double ValueOf(Linear expression, double[] shared) =>
        expression.Constant(0) + expression.Terms.Sum(term => term.Factor(0) * shared[~term.Column(0)]);

    /// <summary>The most that a scalar in shared columns can be, by their bounds alone.</summary>
    public double Most(Linear expression) =>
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
        Family family,
        SharedColumn detail,
        double lower = 0,
        double upper = double.PositiveInfinity,
        bool integer = false
    )
    {
        details.Add(detail);
        return Linear.Of([~Shared.Add(new(new(family), lower, upper, IsInteger: integer))]);
    }

    /// <summary>A binary that must be 1 before any of the variables may be above 0. It needs no limit on them.</summary>
    public Linear Switch(Family family, params IEnumerable<Linear> variables)
    {
        var bought = Variable(family, new(SharedRole.Choice, 1), upper: 1, integer: true);
        purchases.AddRange(variables.Select(variable => new Purchase(ColumnOf(variable), ColumnOf(bought))));
        return bought;
    }

    /// <summary>Exactly max(0, <paramref name="excess"/>), by a choice between the two sides of 0. It needs no limit on either.</summary>
    /// <param name="family">Names it.</param>
    /// <param name="excess">A scalar in shared columns.</param>
    /// <param name="scale">A typical size, which only guides the search.</param>
    /// <param name="least">What the excess is never below, if that is known.</param>
    public Linear Above(Family family, Linear excess, double scale, double least = double.NegativeInfinity)
    {
        var above = Variable(family, new(SharedRole.Choice, scale));
        var below = Variable(new($"{family.Name}.below"), new(SharedRole.Choice, scale), upper: -least);
        var (isAbove, isBelow) = (Switch(new($"{family.Name}.is_above"), above), Switch(new($"{family.Name}.is_below"), below));
        Require(family, above - below == excess);
        Require(new($"{family.Name}.side"), isAbove + isBelow == 1);
        thresholds.Add(new(excess, ColumnOf(above), ColumnOf(below), ColumnOf(isAbove), ColumnOf(isBelow)));
        return above;
    }

    /// <summary>A column that the search takes as free, within its rows, and that every solution has at a value which is not linear in the others.</summary>
    public Linear Defined(Family family, Func<Func<Linear, double>, double> value)
    {
        var column = Variable(family, new(SharedRole.Choice, 1), double.NegativeInfinity);
        Define(column, value);
        return column;
    }

    /// <summary>Makes a variable a <see cref="Defined"/> one. Those that are <see cref="SharedColumn.IsLeast"/> are settled first.</summary>
    public void Define(Linear variable, Func<Func<Linear, double>, double> value) => definitions.Add(new(ColumnOf(variable), value));

    /// <summary>Adds to the <see cref="SharedColumn.Worth"/> of a variable; a constant has none.</summary>
    public void AddWorth(Linear variable, double worth)
    {
        if (!variable.IsConstant && ColumnOf(variable) is var column)
        {
            details[column] = details[column] with { Worth = details[column].Worth + worth };
        }
    }

    /// <summary>The unused part of a limit, to be added to what is limited. The search holds some back where a solution needs the room.</summary>
    public Linear Reserve(Family family)
    {
        var reserve = Variable(family, new(SharedRole.Choice, 1));
        reserves.Add(ColumnOf(reserve));
        return reserve;
    }

    /// <inheritdoc cref="Sum(Problem, Family, double?)"/>
    public Sum AddSum(Family family, double? price)
    {
        sums.Add(new(this, family, price));
        return sums[^1];
    }

    public void Require(Family family, Constraint constraint)
    {
        var body = constraint.Body;
        Shared.Rows.Add(
            Row.Of(
                new(family),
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
    public double Worth { get; init; }

    /// <summary>Whether it stands for the least that its rows allow, as a peak does. A solution has such a ceiling there even where a higher one would cost less.</summary>
    public bool IsLeast { get; init; }
}

internal enum SharedRole
{
    /// <summary>Something that is bought. More of it seldom hurts a block.</summary>
    Capacity,

    /// <summary>A limit that blocks stay under and that can be raised at a price, such as a peak.</summary>
    Ceiling,

    /// <summary>A block's part of a limit on a sum, which can only be raised at another block's expense.</summary>
    Share,

    /// <summary>A block's part of a sum that is paid for, which is whatever the block makes it.</summary>
    Part,

    /// <summary>A value that blocks must meet exactly, such as the energy handed from one to the next.</summary>
    Link,

    /// <summary>A column that only shared rows use.</summary>
    Choice,

    /// <summary>A column that only shared rows use, and that makes other costs up to a minimum.</summary>
    TopUp,

    /// <summary>A sum of like integer columns. Branching on it first avoids trying each of them in turn.</summary>
    Count,
}

/// <summary><paramref name="Amount"/> is 0 unless the binary <paramref name="Switch"/> is 1.</summary>
internal readonly record struct Purchase(int Amount, int Switch);

/// <summary>An amount as the difference of two columns, each with a switch, of which one is on. The switches follow from the other shared columns.</summary>
internal sealed record Threshold(Linear Excess, int Above, int Below, int Switch, int Opposite)
{
    /// <summary>Well inside the solver's tolerance, so that either side is feasible where it matters.</summary>
    private const double Noise = 1e-9;

    /// <summary>The value of <see cref="Switch"/> beside the values of the others.</summary>
    public double At(double[] shared) => shared[Above] - shared[Below] > Noise ? 1 : 0;

    /// <summary>Whether both sides are above 0, as only a relaxation can have them.</summary>
    public bool IsDodgedBy(double[] shared) => Math.Min(shared[Above], shared[Below]) > Tolerance.Zero;
}

/// <summary>Puts an expression's columns into a district, counted from 1, or with 0 into the hub that joins them. A later anchor overrules an earlier.</summary>
internal sealed record Anchor(int Group, Block Block, Linear Value);

/// <summary>A column, and how to work it out from the values of expressions in the others.</summary>
internal sealed record Definition(int Column, Func<Func<Linear, double>, double> Value);
