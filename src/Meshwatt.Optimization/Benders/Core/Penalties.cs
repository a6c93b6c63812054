using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// What a subproblem pays for each unit by which a local copy deviates from its shared variable. Low penalties give cuts that are accurate
/// over a wide range, so they start just above what would make deviating worthwhile, and rise where it still is. Any values give valid
/// cuts.
/// </summary>
internal sealed class Penalties
{
    private readonly double[] first;

    public Penalties(Problem problem)
    {
        first = new double[problem.Shared.Columns.Count];
        foreach (var block in problem.Blocks)
        {
            var highCost = Column.TypicalCost(block.Model.Columns, PenaltyTuning.CostPercentile);
            var covered = CoveredBy(block, problem);
            foreach (var (column, local) in block.Copies)
            {
                var indirectCost = Math.Max(problem.Details[column].IndirectCost, highCost * covered.GetValueOrDefault(local));
                var ownCost = Math.Max(indirectCost, Math.Abs(problem.Shared.Columns[column].Cost));
                first[column] = Math.Max(first[column], PenaltyTuning.CostMultiple * Math.Max(highCost, ownCost));
            }
        }

        foreach (var sum in problem.Sums.Where(sum => sum.Parts.Count > 0))
        {
            var penalty = sum.Price > 0 ? PenaltyTuning.CostMultiple * sum.Price.Value : OfLimitedSum(problem, sum);
            foreach (var part in sum.Parts)
            {
                first[part] = penalty;
            }
        }

        Values = [.. first];
    }

    public double[] Values { get; }

    /// <summary>A penalty times a factor, up to the highest that is allowed.</summary>
    public static double Scaled(double penalty, double factor) => Math.Min(PenaltyTuning.Highest, factor * penalty);

    /// <summary>Raises the penalties of integers, before they are rounded or branched on.</summary>
    public void RaiseForIntegers(IEnumerable<int> columns)
    {
        foreach (var column in columns)
        {
            Values[column] = Math.Min(PenaltyTuning.Highest, Math.Max(Values[column], PenaltyTuning.IntegerMultiple * first[column]));
        }
    }

    /// <summary>Raises the penalties that an iterate paid, and tells whether any could still rise.</summary>
    public bool Raise(Iterate iterate)
    {
        var hasRaised = false;
        for (var column = 0; column < Values.Length; column++)
        {
            if (iterate.PenaltyPaid[column] > 0 && Values[column] < Scaled(first[column], PenaltyTuning.MostRise))
            {
                Values[column] *= PenaltyTuning.Rise;
                hasRaised = true;
            }
        }

        return hasRaised;
    }

    /// <summary>For a block's copy of each cover variable, by how much a unit of it eases all the rows together.</summary>
    private static Dictionary<int, double> CoveredBy(Block block, Problem problem)
    {
        var covered = block
            .Copies.Where(copy => problem.RoleOf(copy.Shared) == SharedRole.Cover)
            .ToDictionary(copy => copy.Local, _ => 0.0);
        foreach (var row in covered.Count > 0 ? block.Model.Rows : [])
        {
            for (var i = 0; i < row.Columns.Length; i++)
            {
                if (covered.ContainsKey(row.Columns[i]))
                {
                    covered[row.Columns[i]] += Math.Abs(row.Factors[i]);
                }
            }
        }

        return covered;
    }

    /// <summary>
    /// What it costs to raise a sum's limit by 1 with more capacity, as a larger store raises that on its cycles; else +∞.
    /// </summary>
    private static double CostOfRaisingLimit(Problem problem, Sum sum)
    {
        var costs =
            from row in problem.Shared.Rows
            let own = Array.IndexOf(row.Columns, Problem.ColumnOf(sum.Value))
            where own >= 0
            from term in row.Columns.Zip(row.Factors, (column, factor) => (Column: column, Units: -row.Factors[own] / factor))
            let cost = problem.Shared.Columns[term.Column].Cost
            where term.Units > 0 && problem.RoleOf(term.Column) == SharedRole.Capacity && cost > 0
            select term.Units * cost;
        return costs.DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    private double OfLimitedSum(Problem problem, Sum sum)
    {
        var byBlockCosts = sum.Parts.Max(part => first[part]) / sum.LargestFactor;
        return Math.Min(byBlockCosts, PenaltyTuning.CostMultiple * CostOfRaisingLimit(problem, sum));
    }
}
