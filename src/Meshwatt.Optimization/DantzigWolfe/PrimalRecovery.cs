using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>The heuristic that turns a convex combination of proposals into a feasible solution. No bound depends on it.</summary>
internal static class PrimalRecovery
{
    /// <summary>
    /// Solves each subsystem that mixes proposals again, together with the master's own and the coupling constraints, and with all others
    /// fixed. At a vertex no more are mixed than coupling constraints bind. Null where one has no solution.
    /// </summary>
    public static Solution? Run(Partition partition, ConvexCombination combination, SolveOptions options)
    {
        var own = partition.Subsystems[0];
        List<Subsystem[]> groups = [.. combination.Mixed.Select(mixed => new[] { own, mixed })];
        if (groups.Count == 0 && !combination.IsOwnPartExact)
        {
            groups.Add([own]);
        }

        double[] values = [.. combination.Values];
        var closely = options with { Gap = DantzigWolfeTuning.RecoveryShareOfGap * options.Gap, MayFinishMonolithically = false };
        foreach (var (index, group) in groups.Index())
        {
            var joint = new Submodel(partition, group, column => partition.Costs[column], values);
            joint.Problem.StartFrom(column => values[joint.Columns[column]]);
            var budget = options.Budget.WithGrace().Part(1.0 / (groups.Count - index));
            if (joint.Solve(closely with { Budget = budget }).Best is not { } solution)
            {
                return null;
            }

            foreach (var (column, value) in joint.Columns.Zip(joint.ValuesIn(solution)))
            {
                values[column] = value;
            }
        }

        return partition.SolutionOf(values);
    }
}
