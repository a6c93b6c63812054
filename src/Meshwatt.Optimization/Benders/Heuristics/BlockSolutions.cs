using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Turns each subproblem's LP optimum into a solution that satisfies its block's integers, complementarities and lazy constraints.
/// </summary>
internal sealed class BlockSolutions(BendersState state)
{
    private readonly Problem problem = state.Problem;

    /// <summary>For each block, the last solution, and the <see cref="Subproblem.Solves"/> at which it was found.</summary>
    private readonly (Point? Point, int Solves)[] found = new (Point?, int)[state.Problem.Blocks.Count];

    /// <inheritdoc cref="IPrimalHeuristics.HasBackedOff"/>
    public bool HasBackedOff { get; private set; }

    /// <summary>
    /// After an evaluation, a solution of each block where one is found. Its local copies may deviate from their targets.
    /// </summary>
    /// <param name="cost">About what the whole problem costs.</param>
    /// <param name="mayMissStates">
    /// Whether a solution that deviates from a state variable will do, with no search for one that does not.
    /// </param>
    public Point?[] All(double cost, bool mayMissStates) =>
        Workers.Map(found.Length, state.Options.Threads, index => Find(index, cost, mayMissStates));

    /// <summary>The same for one block, which is first evaluated at shared values of its own.</summary>
    public Point? One(int index, double[] shared, ElasticCosts costs, double cost)
    {
        state.Subproblems[index].Evaluate(shared, costs, state.Options.Accuracy, state.Budget, null);
        return Find(index, cost, mayMissStates: true);
    }

    private Point? Find(int index, double cost, bool mayMissStates)
    {
        var subproblem = state.Subproblems[index];
        var known = found[index].Solves == subproblem.Solves ? found[index].Point : null;
        if (known is not null || state.Budget.IsSpent || subproblem.Last is not { Status: LpStatus.Optimal } result)
        {
            return known;
        }

        var block = problem.Blocks[index];
        Point PointOf(double[] values) => new(block, values[..block.Model.Columns.Count], subproblem.Shared);
        var (values, hasNewCuts) = Dived(subproblem);
        if (mayMissStates && values is not null && MissesState(subproblem, values))
        {
            subproblem.Invalidate();
            return PointOf(values);
        }

        var options = SearchOptions(result, cost);
        var hasDiscreteDecisions = block.Complementarities.Count > 0 || block.Model.Columns.Exists(column => column.IsInteger);
        var isWithinGap = values is not null && result.Cost >= options.Cutoff(subproblem.Lp.Full.Cost(values));
        if (hasDiscreteDecisions && !isWithinGap && !state.Budget.IsSpent)
        {
            values = Search(subproblem, result, values, options);
        }

        if (hasNewCuts || values is null)
        {
            subproblem.Invalidate();
        }

        found[index] = (values is null ? null : PointOf(values), subproblem.Solves);
        return found[index].Point;
    }

    /// <summary>Dives with the copies that are fixed, and failing that with all of them free.</summary>
    private (double[]? Values, bool HasNewCuts) Dived(Subproblem subproblem)
    {
        var lp = subproblem.Lp;
        var start = lp.Relaxation.Values;
        var options = state.Options with { Budget = state.Budget };
        var hasNewCuts = false;
        double[]? Try(PrimalHeuristic dive)
        {
            var result = dive(lp.Relaxation, start, [], options);
            hasNewCuts |= result.HasNewCuts;
            if (result.BackOffs.Count > 0)
            {
                HasBackedOff = true;
            }

            return result.Values;
        }

        var isCoarse = subproblem.Accuracy > options.Accuracy;
        var values = lp.SetCapacities([.. subproblem.Targets]) ? Try(isCoarse ? Dive.RunShiftingTangents : Dive.Run) : null;
        if (values is null && lp.Reduction.Count > 0 && !state.Budget.IsSpent)
        {
            lp.LoadAllFree();
            values = Try(Dive.Run);
        }

        return (values, hasNewCuts);
    }

    private bool MissesState(Subproblem subproblem, double[] values)
    {
        bool IsMissed(LocalCopy copy, double target) =>
            problem.RoleOf(copy.Shared) == SharedRole.State && Math.Abs(values[copy.Local] - target) > Tolerance.Zero;
        return subproblem.Lp.Block.Copies.Zip(subproblem.Targets, IsMissed).Contains(true);
    }

    /// <summary>A block may lose a part of the gap on the mean cost of a block, even if its own cost is less.</summary>
    private SolveOptions SearchOptions(SubproblemResult result, double cost)
    {
        var meanOverOwn = Math.Abs(cost) / found.Length / Math.Max(Math.Abs(result.Cost), Tolerance.Zero);
        var gap = state.Options.Gap * RepairTuning.BlockShareOfGap * Math.Clamp(meanOverOwn, 1, RepairTuning.MostBlockGapMultiple);
        return state.Options with { Gap = gap, Report = null, SeeksBound = false };
    }

    private double[]? Search(Subproblem subproblem, SubproblemResult result, double[]? start, SolveOptions options)
    {
        var model = subproblem.Lp.Full.Copy();
        foreach (var (i, copy) in subproblem.Lp.Block.Copies.Index().Where(each => problem.RoleOf(each.Item.Shared) != SharedRole.Subtotal))
        {
            // Upper bounds on the copies give the complementarities their big-M.
            var most = Math.Max(Math.Max(subproblem.Targets[i], result.Copies[i]), start?[copy.Local] ?? 0);
            model.Narrow(BoundChange.AtMost(copy.Local, most));
        }

        var flat = subproblem.Lp.Flat with { Model = model, FixedShared = subproblem.Shared, LazyRows = [.. subproblem.Lp.Added] };
        return LazyBranchAndCut
            .Run(flat, options with { Budget = state.Budget.Part(RepairTuning.BlockShareOfTime) }, Dive.Run, start)
            .Incumbent;
    }
}
