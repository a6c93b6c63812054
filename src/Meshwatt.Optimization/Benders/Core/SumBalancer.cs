using Meshwatt.Optimization.Lp;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Costs an iterate by the totals that its subproblems reached, in place of the terms that the master gave them: one may be above its term
/// by what another is below. Only the violation of a whole sum pays a penalty.
/// </summary>
internal sealed class SumBalancer
{
    private readonly Problem problem;
    private readonly int[] columns;

    /// <summary>Two elastic columns for each sum.</summary>
    private readonly int[] elastics;
    private readonly bool[] isCopied;
    private readonly IncrementalLp lp;

    /// <param name="problem">The problem.</param>
    /// <param name="rows">Further constraints on the shared variables.</param>
    public SumBalancer(Problem problem, IEnumerable<Row> rows)
    {
        this.problem = problem;
        var model = problem.Shared.Copy();
        columns = [.. Enumerable.Range(0, model.Columns.Count)];
        foreach (var sum in problem.Sums)
        {
            var elastic = new Column(default, 0, sum.Parts.Count > 0 ? double.PositiveInfinity : 0);
            model.Rows[sum.Row] = model.Elastic(model.Rows[sum.Row], elastic);
        }

        elastics = [.. Enumerable.Range(columns.Length, 2 * problem.Sums.Count)];
        model.Rows.AddRange(rows);
        isCopied = new bool[columns.Length];
        foreach (var copy in problem.Blocks.SelectMany(block => block.Copies))
        {
            isCopied[copy.Shared] = true;
        }

        lp = new(model);
    }

    /// <summary>
    /// The iterate with its terms as the subproblems reached them, and the variables that no block uses optimised to suit.
    /// </summary>
    public Iterate Balance(Iterate iterate, VariableBounds bounds, double[] penalties, Budget budget)
    {
        double[] FixingCopied(double[] free) => [.. columns.Select(column => isCopied[column] ? iterate.Reached[column] : free[column])];
        lp.SetBounds(columns, FixingCopied(bounds.Lower), FixingCopied(bounds.Upper));
        lp.SetCosts(elastics, [.. problem.Sums.SelectMany(sum => Enumerable.Repeat(sum.PenaltyIn(penalties), 2))]);
        var status = lp.Solve(budget);
        if (status == LpStatus.Stopped)
        {
            throw new SearchEndedException(null);
        }

        double[] paid = [.. iterate.PenaltyPaid];
        double[] highest = [.. iterate.Highest];
        foreach (var part in problem.Sums.SelectMany(sum => sum.Parts))
        {
            highest[part] = iterate.Reached[part];
        }

        var (shared, cost, duals) =
            status == LpStatus.Optimal ? SpreadViolations(bounds, penalties, paid) : ChargeInFull(iterate, penalties, paid);
        return iterate with
        {
            Shared = shared,
            Cost = cost + iterate.BlockCost,
            Highest = highest,
            PenaltyPaid = paid,
            SumDuals = duals,
            DualRanges = iterate.DualRanges.Including(duals),
        };
    }

    /// <summary>Takes each sum's violation off its terms, in proportion to their scales.</summary>
    private (double[] Shared, double Cost, double[] Duals) SpreadViolations(VariableBounds bounds, double[] penalties, double[] paid)
    {
        var (values, duals) = (lp.Values(), lp.Duals());
        var shared = values[..columns.Length];
        foreach (var (index, sum) in problem.Sums.Index())
        {
            var violation = values[elastics[2 * index]] - values[elastics[(2 * index) + 1]];
            var scale = sum.Parts.Sum(part => problem.Details[part].Scale);
            foreach (var part in sum.Parts)
            {
                var deviation = violation * problem.Details[part].Scale / scale;
                paid[part] = Math.Abs(violation) > Tolerance.Zero ? Math.Abs(deviation) * penalties[part] : 0;
                shared[part] = Math.Max(bounds.Lower[part], shared[part] - deviation);
            }
        }

        return (shared, lp.Objective, [.. problem.Sums.Select(sum => duals[sum.Row])]);
    }

    /// <summary>
    /// A first iterate may violate a shared constraint, which leaves the LP infeasible. Every deviation then pays in full.
    /// </summary>
    private (double[] Shared, double Cost, double[] Duals) ChargeInFull(Iterate iterate, double[] penalties, double[] paid)
    {
        var cost = problem.Shared.Cost(iterate.Shared);
        foreach (var part in problem.Sums.SelectMany(sum => sum.Parts))
        {
            var deviation = Math.Abs(iterate.Reached[part] - iterate.Shared[part]);
            paid[part] = deviation > Tolerance.Zero ? deviation * penalties[part] : 0;
            cost += paid[part];
        }

        return (iterate.Shared, cost, iterate.DualRanges.High);
    }
}
