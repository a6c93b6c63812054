using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Turns an iterate into a feasible solution: one in which every local copy equals its shared variable, and every constraint holds.
/// </summary>
internal sealed class Repair(BendersState state)
{
    private readonly Problem problem = state.Problem;

    public BlockSolutions Blocks { get; } = new(state);

    /// <inheritdoc cref="IPrimalHeuristics.HasStuckBlock"/>
    public bool HasStuckBlock { get; private set; }

    public Solution? Run(Iterate iterate)
    {
        var shared = ValidInequalities.Idle(problem, [.. iterate.Shared.Select((value, column) => RoundedUp(column, value))]);
        double FirstPenalty(double penalty, int column) =>
            IsLumpy(column, shared[column]) ? RepairTuning.LumpyPenaltyMultiple * penalty : penalty;
        double[] penalties = [.. state.Penalties.Values.Select(FirstPenalty)];
        var closeEnough = iterate.Cost + (RepairTuning.NegligibleShareOfGap * state.Options.Gap * Math.Abs(iterate.Cost));
        var hasSteepPenalties = false;
        Solution? best = null;
        for (var attempt = 0; ; attempt++)
        {
            (var points, shared) = SolveBlocks(iterate, shared, penalties, attempt, keepsCuts: !hasSteepPenalties);
            var solved = points.OfType<Point>().ToList();
            var solution = solved.Count == points.Length ? SharedCompletion.Complete(problem, solved, shared) : null;
            best = solution is null || best?.Cost <= solution.Cost ? best : solution;
            var mayRefuse = attempt < RepairTuning.Refusals && !(solution?.Cost < closeEnough);
            if (mayRefuse && BarelyExceeded(solved, shared) is [_, ..] exceeded)
            {
                // The time may run out before there is a better one.
                state.Offer(solution);
                hasSteepPenalties = true;
                exceeded.ForEach(column => penalties[column] = Penalties.Scaled(penalties[column], RepairTuning.LumpyPenaltyMultiple));
                continue;
            }

            if (solution is not null)
            {
                return best;
            }

            var next = Adopt(solved, shared, penalties, attempt);
            if (attempt == RepairTuning.Attempts || solved.Count < points.Length || next is null)
            {
                return best ?? SolveJointly(points, shared);
            }

            shared = next;
        }
    }

    /// <summary>A solution of each block, and the shared values with the state variables as a forward pass has left them.</summary>
    private (Point?[] Points, double[] Shared) SolveBlocks(
        Iterate iterate,
        double[] shared,
        double[] penalties,
        int attempt,
        bool keepsCuts
    )
    {
        var ranges = RangesFor(iterate, penalties);
        var cuts = state.Subproblems.Cuts;
        var known = cuts.Count;
        state.Subproblems.Evaluate(shared, penalties, ranges, Math.Min(state.Accuracy, state.IterateAccuracy), state.Budget);
        if (!keepsCuts)
        {
            // Cuts at such penalties are too steep for the master's arithmetic.
            cuts.RemoveRange(known, cuts.Count - known);
        }

        var passesForward =
            attempt < RepairTuning.ForwardPassAttempts
            && problem.Blocks.Count >= RepairTuning.LeastBlocksForForwardPass
            && state.Options.Gap >= RepairTuning.LeastGapForForwardPass;
        var cost = iterate.Cost - iterate.PenaltyPaid.Sum();
        var points = Blocks.All(cost, mayMissStates: passesForward);
        if (passesForward)
        {
            shared = [.. shared];
            ForwardPass.Run(problem, Blocks, points, shared, penalties, ranges, cost);
        }

        return (points, shared);
    }

    /// <summary>A limited sum must be satisfied. One that is paid for keeps the iterate's dual values.</summary>
    private DualRanges RangesFor(Iterate iterate, double[] penalties)
    {
        var ranges = new DualRanges(new double[problem.Sums.Count], new double[problem.Sums.Count]);
        foreach (var (i, sum) in problem.Sums.Index())
        {
            var penalty = sum.PenaltyIn(penalties);
            var tieBreak = RepairTuning.TieBreakShareOfPenalty * penalty;
            ranges.Low[i] = sum.Price is null ? 0 : iterate.DualRanges.Low[i] - tieBreak;
            ranges.High[i] = sum.Price is null ? penalty : iterate.DualRanges.High[i] + tieBreak;
        }

        return ranges;
    }

    private double RoundedUp(int column, double value) =>
        problem.Shared.Columns[column].IsInteger ? Math.Ceiling(value - Tolerance.Zero) : Tolerance.Snapped(value);

    /// <summary>Whether a little more of a variable would cost a whole unit or a fixed cost.</summary>
    private bool IsLumpy(int column, double value) =>
        problem.Shared.Columns[column].IsInteger || (value == 0 && problem.RoleOf(column) == SharedRole.Capacity);

    private bool IsLumpyCapacity(int column, double[] shared) =>
        problem.RoleOf(column) == SharedRole.Capacity && IsLumpy(column, shared[column]);

    /// <summary>The shared variables that a block's solution deviates from in a way that matters, with its own values.</summary>
    private IEnumerable<(int Column, double Value)> Deviations(Point point, double[] shared)
    {
        bool Matters(int column, double deviation) =>
            problem.RoleOf(column) switch
            {
                SharedRole.Subtotal => false,
                SharedRole.Allocation => deviation > Tolerance.Zero,
                _ => Math.Abs(deviation) > Tolerance.Zero,
            };
        return point
            .Block.Copies.Select(copy => (Column: copy.Shared, Value: point.Values[copy.Local]))
            .Where(copy => Matters(copy.Column, copy.Value - shared[copy.Column]));
    }

    /// <summary>The lumpy capacities of which blocks took so little more that another unit is unlikely to be the cheapest answer.</summary>
    private List<int> BarelyExceeded(List<Point> points, double[] shared)
    {
        double UnitOf(int column) => problem.Shared.Columns[column].IsInteger ? 1 : problem.Details[column].Scale;
        var excesses = points
            .SelectMany(point => Deviations(point, shared))
            .Where(copy => IsLumpyCapacity(copy.Column, shared))
            .GroupBy(copy => copy.Column, copy => (copy.Value - shared[copy.Column]) / UnitOf(copy.Column));
        return [.. excesses.Where(units => units.Max() is > 0 and < RepairTuning.SmallExcess).Select(units => units.Key)];
    }

    /// <summary>
    /// Moves the shared values to what the blocks took, and raises penalties where they may disagree again. Null if none deviated.
    /// </summary>
    private double[]? Adopt(List<Point> points, double[] shared, double[] penalties, int attempt)
    {
        var deviations = points.SelectMany(point => Deviations(point, shared)).GroupBy(copy => copy.Column, copy => copy.Value).ToList();
        double[] next = [.. shared];
        foreach (var values in deviations)
        {
            var (column, most) = (values.Key, values.Max());
            var role = problem.RoleOf(column);
            if (role is SharedRole.Capacity or SharedRole.Peak && most > shared[column])
            {
                var overshoot = RepairTuning.OvershootPerAttempt * attempt * (most - shared[column]);
                next[column] = Math.Min(problem.Shared.Columns[column].Upper, RoundedUp(column, most + overshoot));
            }
            else if (role == SharedRole.Allocation)
            {
                penalties[column] = Penalties.Scaled(penalties[column], RepairTuning.AllocationPenaltyRise);
            }
            else
            {
                next[column] = values.MaxBy(value => Math.Abs(value - shared[column]));
                penalties[column] = Penalties.Scaled(penalties[column], RepairTuning.PenaltyRise);
            }
        }

        return deviations.Count > 0 ? next : null;
    }

    /// <summary>A large-neighbourhood search: solves the blocks that disagree as one model, with ever more of their neighbours.</summary>
    private Solution? SolveJointly(Point?[] points, double[] shared)
    {
        var all = Enumerable.Range(0, points.Length).ToList();
        var disagreeing = all.Where(index => points[index] is not { } point || Deviations(point, shared).Any()).DefaultIfEmpty().ToList();
        int CyclicDistance(int a, int b) => Math.Min(Math.Abs(a - b), points.Length - Math.Abs(a - b));
        HasStuckBlock = points.Contains(null);
        var mostRows =
            HasStuckBlock ? RepairTuning.MostJointRowsIfStuck
            : problem.BackOffSlacks.Count > 0 ? RepairTuning.MostJointRowsWithBackOff
            : RepairTuning.MostJointRows;
        for (var reach = 1; ; reach *= RepairTuning.NeighbourhoodGrowth)
        {
            var joint = all.FindAll(index => disagreeing.Exists(other => CyclicDistance(index, other) <= reach));
            if (joint.Sum(index => problem.Blocks[index].Model.Rows.Count) > mostRows || state.Budget.IsSpent)
            {
                return null;
            }

            var solution = SolveNeighbourhood(joint, points, shared);
            if (solution is not null || joint.Count == points.Length)
            {
                return solution;
            }
        }
    }

    /// <summary>Solves some blocks together, within the shared values at which the other blocks' solutions stay feasible.</summary>
    private Solution? SolveNeighbourhood(List<int> joint, Point?[] points, double[] shared)
    {
        var flat = state.Subproblems.Flatten(joint);
        foreach (var column in Enumerable.Range(0, shared.Length).Where(column => IsLumpyCapacity(column, shared)))
        {
            flat.Model.Narrow(BoundChange.Exactly(column, shared[column]));
        }

        var others = Enumerable.Range(0, points.Length).Except(joint).Select(index => points[index]!);
        if (!SharedCompletion.Confine(problem, flat.Model, others, shared))
        {
            return null;
        }

        var gap = Math.Max(state.Options.Gap, RepairTuning.LeastJointGap);
        var options = new SolveOptions(gap, state.Budget.Part(RepairTuning.JointShareOfTime))
        {
            StopsAtFirstSolution = true,
            SeeksBound = false,
        };
        if (LazyBranchAndCut.Run(flat, options, Dive.Run).Incumbent is not { } values)
        {
            return null;
        }

        var merged = points.ToArray();
        foreach (var (index, point) in joint.Zip(flat.Points(values)))
        {
            merged[index] = point;
        }

        return SharedCompletion.Complete(problem, [.. merged.OfType<Point>()], values[..shared.Length]);
    }
}
