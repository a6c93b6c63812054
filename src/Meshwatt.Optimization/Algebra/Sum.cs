namespace Meshwatt.Optimization;

/// <summary>A sum over the steps of several blocks. Each block's term is a shared variable, which keeps the blocks separable.</summary>
public sealed class Sum
{
    private readonly Problem problem;
    private readonly NamedGroup group;
    private readonly SharedRole role;
    private readonly List<int> parts = [];

    /// <param name="problem">Takes the columns and rows.</param>
    /// <param name="group">Names them.</param>
    /// <param name="price">About the most that a unit of it can cost; null for a sum that is limited from above and not priced.</param>
    internal Sum(Problem problem, NamedGroup group, double? price)
    {
        (this.problem, this.group, Price) = (problem, group, price);
        role = price is null ? SharedRole.Allocation : SharedRole.Subtotal;
        Value = problem.Variable(group, new(SharedRole.Auxiliary, 1), double.NegativeInfinity);
        Row = problem.Shared.Rows.Count;
        problem.Require(group, Value == 0);
    }

    /// <summary>A copy in a problem that already has its row, and numbers its columns by <paramref name="map"/>.</summary>
    internal Sum(Problem problem, Sum other, int row, Func<int, int> map)
    {
        (this.problem, group, role) = (problem, other.group, other.role);
        (Price, LargestFactor, Row) = (other.Price, other.LargestFactor, row);
        Value = Linear.Of([~map(Problem.ColumnOf(other.Value))]);
        parts = other.parts.ConvertAll(part => map(part));
    }

    public Linear Value { get; }

    internal double? Price { get; }

    /// <summary>The shared row that sets the value to the sum of its terms. Its dual value is what one more unit costs.</summary>
    internal int Row { get; }

    /// <summary>The shared variable of each block's term.</summary>
    internal IReadOnlyList<int> Parts => parts;

    /// <summary>The largest factor of a block's column in it, which turns a price for each step into a price for each unit.</summary>
    internal double LargestFactor { get; private set; }

    /// <summary>Its penalty among those of the shared variables; all its terms have the same.</summary>
    internal double PenaltyIn(double[] penalties) => parts.Count > 0 ? parts.Max(part => penalties[part]) : 0;

    /// <summary>Adds an amount over all the steps of a block.</summary>
    /// <param name="block">The block.</param>
    /// <param name="perStep">The amount in each step.</param>
    /// <param name="typicalValue">A typical value of the columns in it, which only guides the search.</param>
    public void Add(Block block, Linear perStep, double typicalValue)
    {
        var (total, row) = (perStep.Total(block.Steps), problem.Shared.Rows[Row]);
        if (total.IsConstant)
        {
            problem.Shared.Rows[Row] = row with { Lower = row.Lower + total.Constant(0), Upper = row.Upper + total.Constant(0) };
            return;
        }

        var largest = total.Terms.Max(term => Math.Abs(term.Factor(0)));
        var isNeverNegative =
            total.Constant(0) >= 0 && Array.TrueForAll(total.Terms, term => term.Factor(0) > 0 && LowerOf(term.Column(0)) >= 0);
        var named = new NamedGroup(FormattableString.Invariant($"{group.Name}.part[{block.FirstStep}]"));
        var scale = Math.Max(1, largest * typicalValue * block.Steps);
        var part = problem.Variable(named, new(role, scale), isNeverNegative ? 0 : double.NegativeInfinity);
        block.Require(named, total == part);
        parts.Add(Problem.ColumnOf(part));
        problem.Shared.Rows[Row] = row with { Columns = [.. row.Columns, parts[^1]], Factors = [.. row.Factors, -1] };
        LargestFactor = Math.Max(LargestFactor, largest);

        double LowerOf(int column) => column < 0 ? problem.Shared.Columns[~column].Lower : block.Model.Columns[column].Lower;
    }
}
