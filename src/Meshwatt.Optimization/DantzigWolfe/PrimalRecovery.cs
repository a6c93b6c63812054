using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>The heuristic that turns a convex combination of proposals into a feasible solution. No bound depends on it.</summary>
/// <param name="partition">The subsystems.</param>
/// <param name="master">Combines proposals.</param>
/// <param name="subproblems">Make them.</param>
/// <param name="options">The accuracy and the time.</param>
/// <param name="offer">Takes each round's solution, if it has one, and tells whether to stop.</param>
internal sealed class PrimalRecovery(
    Partition partition,
    RestrictedMaster master,
    PricingSubproblem[] subproblems,
    SolveOptions options,
    Func<Solution?, bool> offer
)
{
    /// <summary>
    /// Fixes each subproblem's integers near its start, combines the proposals that agree, and repairs what that violates.
    /// </summary>
    public void Run(ConvexCombination combination, double[][] starts)
    {
        var timed = options with { Budget = options.Budget.WithGrace() };
        for (var round = 0; round < DantzigWolfeTuning.MostRecoveryRounds; round++)
        {
            var prices = combination.Prices;
            var isFixed = Workers.Map(subproblems.Length, options.Threads, i => subproblems[i].FixIntegers(starts[i], prices, timed));
            if (isFixed.Contains(false) || master.Solve(subproblems, 1, timed) is not { } next)
            {
                return;
            }

            combination = next;
            if (offer(next.ViolatesCoupling ? null : Repaired(next, timed)))
            {
                return;
            }

            if (next.ViolatesCoupling)
            {
                master.PenaltyFactor *= DantzigWolfeTuning.PenaltyRise;
            }
            else if (prices.Zip(next.Prices, IsSamePrice).All(isSame => isSame))
            {
                // The same prices would bring the same proposals.
                return;
            }
        }
    }

    private static bool IsSamePrice(double before, double after) =>
        Math.Abs(before - after) <= Tolerance.Coefficient + (DantzigWolfeTuning.SamePriceShare * Math.Abs(before));

    private Solution? Repaired(ConvexCombination combination, SolveOptions timed)
    {
        double[] values = [.. combination.Values];
        var mixed = combination.Mixed.Select(index => subproblems[index]).ToList();
        var violating = mixed.FindAll(subproblem => subproblem.ViolatesComplementarity(subproblem.Submodel.Gather(values)));
        bool Resolve(PricingSubproblem? subproblem) => DiveWithMaster(subproblem, values, timed);

        // Where a coupling constraint binds, the master's own variables have no room for rounding errors, but a mixed subproblem has.
        var isRepaired = violating.Count > 0 ? violating.TrueForAll(Resolve) : Resolve(null) || mixed.Exists(Resolve);
        if (!isRepaired)
        {
            return null;
        }

        var (problem, flat) = (partition.Problem, partition.Flat);
        var (shared, points) = (values[..flat.SharedCount], flat.Points(values));
        var violatedRows = new List<Row>();
        foreach (var point in points)
        {
            foreach (var lazy in point.Block.LazyConstraints)
            {
                lazy.Separate(point, options.Accuracy, violatedRows);
            }
        }

        if (violatedRows.Count > 0)
        {
            return null;
        }

        return SharedCompletion.Complete(problem, points, shared)
            ?? (problem.Definitions.Count == 0 ? new(flat.Model.Cost(values), shared, points) : null);
    }

    /// <summary>Dives in the master's variables and one subproblem's, with the others fixed. On success it updates the values.</summary>
    private bool DiveWithMaster(PricingSubproblem? subproblem, double[] values, SolveOptions timed)
    {
        var joint = subproblem is null ? new Submodel(partition, 0) : new Submodel(partition, 0, subproblem.Subsystem);
        joint.Flat.Model.Rows.AddRange(partition.CouplingRows.Select(row => joint.Within(row, values)));
        var first = master.Submodel.Columns.Length;
        int[] afterMaster = [.. Enumerable.Range(first, joint.Columns.Length - first)];
        var ownRows = (subproblem?.Added ?? []).Select(row => row.Mapped(afterMaster));
        var relaxation = new Relaxation(joint.Flat with { LazyRows = [.. master.Added, .. ownRows] });
        if (Dive.Run(relaxation, joint.Gather(values), [], timed).Values is not { } own)
        {
            return false;
        }

        joint.Scatter(own, values);
        return true;
    }
}
