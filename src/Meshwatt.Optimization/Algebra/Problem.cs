using System.Collections.Concurrent;

namespace Meshwatt.Optimization;

/// <summary>
/// A block-structured programme: shared (linking) variables with their own constraints, and blocks that meet only through them.
/// </summary>
public sealed partial class Problem
{
    private readonly List<Block> blocks = [];
    private readonly List<SharedColumn> details = [];
    private readonly List<IndicatorConstraint> indicators = [];
    private readonly List<Sum> sums = [];
    private readonly List<Threshold> thresholds = [];
    private readonly List<Definition> definitions = [];
    private readonly List<int> backOffSlacks = [];
    private readonly ConcurrentDictionary<NamedGroup, NamedGroup> groups = [];

    public LinearModel Shared { get; } = new();

    public IReadOnlyList<SharedColumn> Details => details;

    public IReadOnlyList<IndicatorConstraint> Indicators => indicators;

    public IReadOnlyList<Sum> Sums => sums;

    internal IReadOnlyList<Threshold> Thresholds => thresholds;

    internal IReadOnlyList<Definition> Definitions => definitions;

    internal IReadOnlyList<int> BackOffSlacks => backOffSlacks;

    public IReadOnlyList<Block> Blocks => blocks;

    /// <summary>
    /// Where the model falls into subsystems that few constraints couple, gives expressions that mark them out. It does not change the
    /// optimum.
    /// </summary>
    public Func<IReadOnlyList<PartitionSeed>>? PartitionSeeds { get; set; }

    public long RowCount => Shared.Rows.Count + blocks.Sum(block => (long)block.Model.Rows.Count);

    public long ColumnCount => Shared.Columns.Count + blocks.Sum(block => (long)block.Model.Columns.Count - block.Copies.Count);

    /// <summary>The column of the one shared variable that an expression holds.</summary>
    public static int ColumnOf(Linear variable) => ~variable.Terms.Single().Column(0);

    /// <summary>The value of a scalar in shared variables.</summary>
    public static double ValueOf(Linear expression, double[] shared) =>
        expression.Constant(0) + expression.Terms.Sum(term => term.Factor(0) * shared[~term.Column(0)]);

    /// <summary>The most that a scalar in shared variables can be, by their bounds alone.</summary>
    public double UpperBoundOf(Linear expression) =>
        expression.UpperBound(column => Shared.Columns[column].Lower, column => Shared.Columns[column].Upper);

    /// <summary>The value of a scalar in shared variables at their start values; null unless each has one.</summary>
    public double? StartOf(Linear expression) =>
        expression.Terms.Aggregate((double?)expression.Constant(0), (sum, term) => sum + (term.Factor(0) * details[~term.Column(0)].Start));

    public SharedRole RoleOf(int column) => details[column].Role;

    public Block AddBlock(string name, int steps, int firstStep = 0)
    {
        var block = new Block(this, name, steps, firstStep);
        if (blocks is [.., var last] && last.Steps == steps)
        {
            // Blocks are alike, and lists that grow by doubling would leave a third of their room unused.
            static int WithSpare(int count) => count + (count / 32) + 8;
            block.Model.Columns.Capacity = WithSpare(last.Model.Columns.Count);
            block.Model.Rows.Capacity = WithSpare(last.Model.Rows.Count);
        }

        blocks.Add(block);
        return block;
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

    /// <summary>A binary that must be 1 before any of the variables may be above 0. It needs no big-M.</summary>
    public Linear Indicator(NamedGroup group, params IEnumerable<Linear> variables)
    {
        var start = StartOf(Linear.Sum(variables)) is { } amount ? (amount > Tolerance.Zero ? 1 : 0) : (double?)null;
        var bought = Variable(group, new(SharedRole.Auxiliary, 1) { Start = start }, upper: 1, integer: true);
        indicators.AddRange(variables.Select(variable => new IndicatorConstraint(ColumnOf(variable), ColumnOf(bought))));
        return bought;
    }

    /// <summary>Exactly max(0, <paramref name="excess"/>), by a disjunction of the two sides of 0. It needs no big-M.</summary>
    /// <param name="group">Names it.</param>
    /// <param name="excess">A scalar in shared variables.</param>
    /// <param name="scale">A typical size, which only guides the search.</param>
    /// <param name="least">What the excess is never below, if that is known.</param>
    public Linear PositivePart(NamedGroup group, Linear excess, double scale, double least = double.NegativeInfinity)
    {
        var above = Variable(group, new(SharedRole.Auxiliary, scale));
        var below = Variable(new($"{group.Name}.below"), new(SharedRole.Auxiliary, scale), upper: -least);
        var isAbove = Indicator(new($"{group.Name}.is_above"), above);
        var isBelow = Indicator(new($"{group.Name}.is_below"), below);
        Require(group, above - below == excess);
        Require(new($"{group.Name}.side"), isAbove + isBelow == 1);
        thresholds.Add(new(excess, ColumnOf(above), ColumnOf(below), ColumnOf(isAbove), ColumnOf(isBelow)));
        return above;
    }

    /// <summary>
    /// A variable that the search relaxes, within its constraints, and that every solution has at a nonlinear function of the others.
    /// </summary>
    public Linear Defined(NamedGroup group, Func<Func<Linear, double>, double> value)
    {
        var column = Variable(group, new(SharedRole.Auxiliary, 1), double.NegativeInfinity);
        Define(column, value);
        return column;
    }

    /// <summary>
    /// Makes a variable a <see cref="Defined"/> one. Those that are <see cref="SharedColumn.IsMinimal"/> are computed first.
    /// </summary>
    public void Define(Linear variable, Func<Func<Linear, double>, double> value) => definitions.Add(new(ColumnOf(variable), value));

    /// <summary>Adds to the <see cref="SharedColumn.IndirectCost"/> of a variable; a constant has none.</summary>
    public void AddIndirectCost(Linear variable, double cost)
    {
        if (!variable.IsConstant && ColumnOf(variable) is var column)
        {
            details[column] = details[column] with { IndirectCost = details[column].IndirectCost + cost };
        }
    }

    /// <summary>
    /// The slack of a limit, to be added to what is limited. The search backs off from the limit by it where a solution needs the room.
    /// </summary>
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
        var constant = constraint.Body.Constant(0);
        Shared.Rows.Add(Row.Of(new(group), [.. constraint.Body.SharedTerms], constraint.Lower - constant, constraint.Upper - constant));
    }

    /// <summary>Adds a scalar in shared variables to the objective.</summary>
    public void Minimise(Linear cost)
    {
        Shared.Offset += cost.Constant(0);
        foreach (var term in cost.Terms)
        {
            Shared.AddCost(~term.Column(0), term.Factor(0));
        }
    }

    /// <summary>The one instance of a group, which every block names anew.</summary>
    internal NamedGroup Interned(NamedGroup group) => groups.GetOrAdd(group, group);
}

/// <summary>
/// Puts an expression's variables into a subsystem, counted from 1, or with 0 into the master. A later seed overrules an earlier.
/// </summary>
public sealed record PartitionSeed(int Subsystem, Block Block, Linear Value);

/// <summary>A defined variable, and how to compute it from the values of expressions in the others.</summary>
internal sealed record Definition(int Column, Func<Func<Linear, double>, double> Value);
