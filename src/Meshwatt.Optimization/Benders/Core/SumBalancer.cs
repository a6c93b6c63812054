using Meshwatt.Optimization.Lp;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Prices a trial by the sums that the blocks reached, in place of the parts that they were given: what one is above its part, another may be below.
/// Only what a whole sum misses of a limit pays a penalty.
/// </summary>
internal sealed class SumBalancer
{
    private readonly Problem problem;
    private readonly int[] columns;
    private readonly int[] misses;
    private readonly bool[] isCopied;
    private readonly IncrementalLp lp;

    /// <param name="problem">The problem.</param>
    /// <param name="rows">Further rows in the shared columns.</param>
    public SumBalancer(Problem problem, IEnumerable<Row> rows)
    {
        this.problem = problem;
        var model = problem.Shared.Copy();
        columns = [.. Enumerable.Range(0, model.Columns.Count)];
        foreach (var sum in problem.Sums)
        {
            var (row, miss) = (model.Rows[sum.Row], new Column(default, 0, sum.Parts.Count > 0 ? double.PositiveInfinity : 0));
            model.Rows[sum.Row] = row with
            {
                Columns = [.. row.Columns, model.Add(miss), model.Add(miss)],
                Factors = [.. row.Factors, 1, -1],
            };
        }

        misses = [.. Enumerable.Range(columns.Length, 2 * problem.Sums.Count)];
        model.Rows.AddRange(rows);
        isCopied = new bool[columns.Length];
        foreach (var copy in problem.Blocks.SelectMany(block => block.Copies))
        {
            isCopied[copy.Shared] = true;
        }

        lp = new(model);
    }

    /// <summary>The trial with its parts as the blocks reached them, and the columns that no block sees made to suit.</summary>
    public Iterate Of(Iterate iterate, VariableBounds bounds, double[] penalties, Budget budget)
    {
        double[] Bounds(double[] free) => [.. columns.Select(column => isCopied[column] ? iterate.Reached[column] : free[column])];
        lp.SetBounds(columns, Bounds(bounds.Lower), Bounds(bounds.Upper));
        lp.SetCosts(misses, [.. problem.Sums.SelectMany(sum => Enumerable.Repeat(sum.PenaltyIn(penalties), 2))]);
        var status = lp.Solve(budget);
        if (status == LpStatus.Stopped)
        {
            throw new SearchEndedException(null);
        }

        // A first design may break a shared row. Every miss then pays in full.
        var isReckoned = status == LpStatus.Optimal;
        var (values, duals) = isReckoned ? (lp.Values(), lp.Duals()) : ([], []);
        double[] shared = isReckoned ? values[..columns.Length] : iterate.Shared,
            paid = [.. iterate.PenaltyPaid],
            most = [.. iterate.Highest];
        var cost = isReckoned ? lp.Objective : problem.Shared.Cost(shared);
        foreach (var (index, sum) in problem.Sums.Index())
        {
            var (excess, scale) = (
                isReckoned ? values[misses[2 * index]] - values[misses[(2 * index) + 1]] : 0,
                sum.Parts.Sum(part => problem.Details[part].Scale)
            );
            foreach (var part in sum.Parts)
            {
                var miss = isReckoned ? excess * problem.Details[part].Scale / scale : iterate.Reached[part] - shared[part];
                paid[part] = Math.Abs(isReckoned ? excess : miss) > Tolerance.Zero ? Math.Abs(miss) * penalties[part] : 0;
                most[part] = iterate.Reached[part];
                cost += isReckoned ? 0 : paid[part];
                if (isReckoned)
                {
                    shared[part] = Math.Max(bounds.Lower[part], shared[part] - miss);
                }
            }
        }

        double[] prices = isReckoned ? [.. problem.Sums.Select(sum => duals[sum.Row])] : iterate.DualRanges.High;
        return iterate with
        {
            Shared = shared,
            Cost = cost + iterate.BlockCost,
            Highest = most,
            PenaltyPaid = paid,
            SumDuals = prices,
            DualRanges = iterate.DualRanges.Including(prices),
        };
    }
}
