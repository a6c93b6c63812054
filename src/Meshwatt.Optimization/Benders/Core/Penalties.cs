namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// What a block pays for each unit by which it leaves a shared column. Low penalties give cuts that hold over a wide range,
/// so they start just above what would make leaving worthwhile, and rise where it still is.
/// </summary>
internal sealed class Penalties
{
    public const double Highest = 1e10;
    private const double MostRise = 1e6;
    private const double Hardening = 10;

    private readonly double[] first;

    public Penalties(Problem problem)
    {
        first = new double[problem.Shared.Columns.Count];
        foreach (var block in problem.Blocks)
        {
            var prices = block.Model.Columns.Select(column => Math.Abs(column.Cost)).Where(cost => cost > 0).Order().ToList();
            var price = prices.Count > 0 ? prices[prices.Count * 9 / 10] : 1;
            foreach (var copy in block.Copies)
            {
                first[copy.Shared] = Math.Max(
                    first[copy.Shared],
                    3
                        * Math.Max(
                            Math.Max(price, problem.Details[copy.Shared].IndirectCost),
                            Math.Abs(problem.Shared.Columns[copy.Shared].Cost)
                        )
                );
            }
        }

        foreach (var sum in problem.Sums.Where(sum => sum.Parts.Count > 0))
        {
            var penalty =
                sum.Price > 0
                    ? 3 * sum.Price.Value
                    : Math.Min(sum.Parts.Max(part => first[part]) / sum.LargestFactor, 3 * Relief(problem, sum));
            foreach (var part in sum.Parts)
            {
                first[part] = penalty;
            }
        }

        Values = [.. first];
    }

    public double[] Values { get; }

    /// <summary>Before choices are made whole. A tenth of a pipe or an engine is often all that a block wants, and it would rather pay for that than do without one that is not bought.</summary>
    public void Harden(List<int> columns) =>
        columns.ForEach(column => Values[column] = Math.Min(Highest, Math.Max(Values[column], Hardening * first[column])));

    /// <summary>Raises the penalties that a trial paid, and tells whether any could still rise.</summary>
    public bool Raise(Iterate iterate)
    {
        var raised = false;
        for (var column = 0; column < Values.Length; column++)
        {
            if (iterate.PenaltyPaid[column] > 0 && Values[column] < Math.Min(Highest, MostRise * first[column]))
            {
                (Values[column], raised) = (Values[column] * 5, true);
            }
        }

        return raised;
    }

    /// <summary>What a unit more of a limited sum costs where a larger size raises the limit, as a store's does that on its cycles; else +∞.</summary>
    private static double Relief(Problem problem, Sum sum) =>
        (
            from row in problem.Shared.Rows
            let own = Array.IndexOf(row.Columns, Problem.ColumnOf(sum.Value))
            where own >= 0
            from term in row.Columns.Zip(row.Factors, (column, factor) => (Column: column, Units: -row.Factors[own] / factor))
            where term.Units > 0 && problem.Details[term.Column].Role == SharedRole.Capacity && problem.Shared.Columns[term.Column].Cost > 0
            select term.Units * problem.Shared.Columns[term.Column].Cost
        )
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
}
