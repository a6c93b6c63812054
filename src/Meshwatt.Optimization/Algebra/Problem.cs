namespace Meshwatt.Optimization;

/// <summary>A model in two levels: shared columns with their own rows, and blocks that meet only through those columns.</summary>
internal sealed class Problem
{
    private readonly List<Block> blocks = [];
    private readonly List<SharedColumn> details = [];
    private readonly List<Purchase> purchases = [];
    private readonly List<Sum> sums = [];
    private readonly List<Threshold> thresholds = [];

    public LinearModel Shared { get; } = new();

    public IReadOnlyList<SharedColumn> Details => details;

    public IReadOnlyList<Purchase> Purchases => purchases;

    public IReadOnlyList<Sum> Sums => sums;

    public IReadOnlyList<Threshold> Thresholds => thresholds;

    public IReadOnlyList<Block> Blocks => blocks;

    public long RowCount => Shared.Rows.Count + blocks.Sum(block => (long)block.Model.Rows.Count);

    public long ColumnCount => Shared.Columns.Count + blocks.Sum(block => (long)block.Model.Columns.Count - block.Copies.Count);

    /// <summary>The number of the one shared column that an expression holds.</summary>
    public static int ColumnOf(Linear variable) => ~variable.Terms.Single().Column(0);

    public Block AddBlock(string name, int steps, int firstStep = 0)
    {
        blocks.Add(new(this, name, steps, firstStep));
        return blocks[^1];
    }

    public Linear Variable(Family family, SharedColumn detail, double lower = 0, double upper = double.PositiveInfinity, bool integer = false)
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

    /// <summary>A switch that some best solution has at 1 exactly where <paramref name="excess"/> is above 0, which tells the search how to round it.</summary>
    public Linear Threshold(Family family, Linear excess, params IEnumerable<Linear> variables)
    {
        var passed = Switch(family, variables);
        thresholds.Add(new(ColumnOf(passed), excess));
        return passed;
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
        Shared.Rows.Add(Row.Of(
            new(family), [.. body.Terms.Select(term => (~term.Column(0), term.Factor(0)))], constraint.Lower - body.Constant(0), constraint.Upper - body.Constant(0)));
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

/// <summary>What the search may assume about a shared column. None of it changes the optimum.</summary>
/// <param name="Role">How blocks use it.</param>
/// <param name="Scale">A typical value, which sets the first step of the search.</param>
internal readonly record struct SharedColumn(SharedRole Role, double Scale)
{
    /// <summary>A good value to start from.</summary>
    public double? Start { get; init; }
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

/// <summary>A binary that follows from the other shared columns.</summary>
internal sealed record Threshold(int Switch, Linear Excess)
{
    /// <summary>Its value beside the values of the others.</summary>
    public double At(double[] shared) => Excess.Constant(0) + Excess.Terms.Sum(term => term.Factor(0) * shared[~term.Column(0)]) > Tolerance.Zero ? 1 : 0;
}
