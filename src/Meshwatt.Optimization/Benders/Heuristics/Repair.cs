using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>Turns a trial design into a solution: one in which no block leaves a shared column and every rule is kept.</summary>
internal static class Repair
{
    private const int Attempts = 8;

    /// <summary>With this many blocks and at least this gap, links are first settled by a <see cref="ForwardPass"/>, which is quick but not the cheapest.</summary>
    private const int ManyBlocks = 30;
    private const double LeastRelayGap = 5e-4;

    /// <summary>A joint model beyond this size takes longer than going on with the search.</summary>
    private const int MostJointRows = 150_000;

    /// <summary>Where a sum's price leaves a block indifferent, this share of the penalty holds it to the part that it had in the trial.</summary>
    private const double Nudge = 1e-3;

    /// <summary>A column that is bought in lumps costs a block this many times more to leave, and so much more again in each of the first attempts that nibbles at it.</summary>
    private const double Lumpiness = 30;
    private const int Refusals = 2;
    private const double Nibble = 0.02;

    /// <summary>A lump that costs less than this share of the gap is simply bought.</summary>
    private const double Negligible = 0.1;

    public static Solution? Run(BendersState state, Iterate iterate)
    {
        var problem = state.Problem;
        double[] shared = [.. iterate.Shared.Select((value, column) => Rounded(problem, column, value))];
        double[] penalties =
        [
            .. state.Penalties.Values.Select((penalty, column) => IsLumpy(problem, column, shared[column]) ? Lumpiness * penalty : penalty),
        ];
        var (best, hasRefused) = ((Solution?)null, false);
        for (var attempt = 0; ; attempt++)
        {
            var (bands, cost) = (BandsFor(problem, iterate, penalties), iterate.Cost - iterate.PenaltyPaid.Sum());
            var relays = attempt < Attempts / 2 && problem.Blocks.Count >= ManyBlocks && state.Options.Gap >= LeastRelayGap;
            var known = state.Subproblems.Cuts.Count;
            state.Subproblems.Evaluate(shared, penalties, bands, Math.Min(state.Accuracy, state.IterateAccuracy), state.Budget);

            // Cuts at such penalties are too steep for the master's arithmetic.
            state.Subproblems.Cuts.RemoveRange(known, hasRefused ? state.Subproblems.Cuts.Count - known : 0);
            var points = state.Subproblems.Realise(cost, state.Budget, mayMissLinks: relays);
            if (relays)
            {
                ForwardPass.Run(state, points, shared = [.. shared], penalties, bands, cost);
            }

            var solved = points.OfType<Point>().ToList();
            var solution = solved.Count == points.Length ? SharedCompletion.Complete(problem, solved, shared) : null;
            best = solution is null || best?.Cost <= solution.Cost ? best : solution;
            if (
                attempt < Refusals
                && !(solution?.Cost < iterate.Cost + (Negligible * state.Options.Gap * Math.Abs(iterate.Cost)))
                && Nibbled(problem, solved, shared) is [_, ..] nibbled
            )
            {
                // The time may run out before there is a better one.
                state.Offer(solution);
                hasRefused = true;
                nibbled.ForEach(column => penalties[column] = Math.Min(Penalties.Highest, Lumpiness * penalties[column]));
                continue;
            }

            if (solution is not null)
            {
                return best;
            }

            var next = Adopt(problem, solved, shared, penalties, attempt);
            if (attempt == Attempts || solved.Count < points.Length || next is null)
            {
                return best ?? SolveJointly(state, points, shared);
            }

            shared = next;
        }
    }

    /// <summary>A limited sum must be kept. One that is paid for keeps the trial's prices.</summary>
    private static DualRanges BandsFor(Problem problem, Iterate iterate, double[] penalties)
    {
        var bands = problem
            .Sums.Select((sum, index) => (Sum: sum, Index: index, Penalty: sum.PenaltyIn(penalties)))
            .Select(each =>
                each.Sum.Price is null
                    ? (Low: 0, High: each.Penalty)
                    : (
                        Low: iterate.DualRanges.Low[each.Index] - (Nudge * each.Penalty),
                        High: iterate.DualRanges.High[each.Index] + (Nudge * each.Penalty)
                    )
            )
            .ToList();
        return new([.. bands.Select(band => band.Low)], [.. bands.Select(band => band.High)]);
    }

    private static double Rounded(Problem problem, int column, double value) =>
        problem.Shared.Columns[column].IsInteger ? Math.Ceiling(value - Tolerance.Zero)
        : Math.Abs(value) < Tolerance.Zero ? 0
        : value;

    /// <summary>Whether a little more of a column would cost a whole unit or a fixed charge.</summary>
    private static bool IsLumpy(Problem problem, int column, double value) =>
        problem.Shared.Columns[column].IsInteger || (value == 0 && problem.Details[column].Role == SharedRole.Capacity);

    private static IEnumerable<(int Column, double Value)> Misses(Problem problem, Point point, double[] shared) =>
        point
            .Block.Copies.Select(copy => (Column: copy.Shared, Value: point.Values[copy.Local]))
            .Where(copy =>
                problem.Details[copy.Column].Role switch
                {
                    SharedRole.Subtotal => false,
                    SharedRole.Allocation => copy.Value - shared[copy.Column] > Tolerance.Zero,
                    _ => Math.Abs(copy.Value - shared[copy.Column]) > Tolerance.Zero,
                }
            );

    /// <summary>The columns of which blocks took so little more that another lump is unlikely to be the cheapest answer.</summary>
    private static List<int> Nibbled(Problem problem, List<Point> points, double[] shared) =>
        [
            .. points
                .SelectMany(point => Misses(problem, point, shared))
                .Where(miss =>
                    problem.Details[miss.Column].Role == SharedRole.Capacity && IsLumpy(problem, miss.Column, shared[miss.Column])
                )
                .GroupBy(
                    miss => miss.Column,
                    miss =>
                        (miss.Value - shared[miss.Column])
                        / (problem.Shared.Columns[miss.Column].IsInteger ? 1 : problem.Details[miss.Column].Scale)
                )
                .Where(taken => taken.Max() is > 0 and < Nibble)
                .Select(taken => taken.Key),
        ];

    /// <summary>Gives blocks what they took, and makes it dearer for the next block to take it back. Null if none took anything.</summary>
    private static double[]? Adopt(Problem problem, List<Point> points, double[] shared, double[] penalties, int attempt)
    {
        var misses = points.SelectMany(point => Misses(problem, point, shared)).GroupBy(miss => miss.Column, miss => miss.Value).ToList();
        double[] next = [.. shared];
        foreach (var values in misses)
        {
            var (column, most) = (values.Key, values.Max());
            var role = problem.Details[column].Role;
            if (role is SharedRole.Capacity or SharedRole.Peak && most > shared[column])
            {
                // Overshooting ends a run of ever smaller steps.
                next[column] = Math.Min(
                    problem.Shared.Columns[column].Upper,
                    Rounded(problem, column, most + (0.25 * attempt * (most - shared[column])))
                );
            }
            else
            {
                next[column] = role == SharedRole.Allocation ? shared[column] : values.MaxBy(value => Math.Abs(value - shared[column]));
                penalties[column] = Math.Min(Penalties.Highest, penalties[column] * (role == SharedRole.Allocation ? 30 : 4));
            }
        }

        return misses.Count > 0 ? next : null;
    }

    /// <summary>Solves the blocks that disagree as one model, leaving the others valid, and takes in ever more neighbours until that has a solution.</summary>
    private static Solution? SolveJointly(BendersState state, Point?[] points, double[] shared)
    {
        var problem = state.Problem;
        var all = Enumerable.Range(0, points.Length).ToList();
        var troubled = all.Where(index => points[index] is not { } point || Misses(problem, point, shared).Any()).ToList();

        // A block that has no solution even where it may leave every shared column has little to gain from its neighbours.
        var isStuck = points.Contains(null);
        var mostRows =
            isStuck ? MostJointRows / 50
            : problem.BackOffSlacks.Count > 0 ? MostJointRows / 10
            : MostJointRows;
        state.HasStuckBlock = isStuck;
        for (var reach = 1; ; reach *= 3)
        {
            var joint = all.Where(index =>
                    troubled
                        .DefaultIfEmpty()
                        .Any(other => Math.Min(Math.Abs(index - other), points.Length - Math.Abs(index - other)) <= reach)
                )
                .ToList();
            if (joint.Sum(index => problem.Blocks[index].Model.Rows.Count) > mostRows || state.Budget.IsSpent)
            {
                return null;
            }

            var flat = state.Subproblems.Flatten(joint);
            foreach (
                var column in Enumerable
                    .Range(0, shared.Length)
                    .Where(column => problem.Details[column].Role == SharedRole.Capacity && IsLumpy(problem, column, shared[column]))
            )
            {
                flat.Model.Narrow(BoundChange.Exactly(column, shared[column]));
            }

            if (
                SharedCompletion.Confine(flat.Model, all.Except(joint).Select(index => points[index]!), shared)
                && LazyBranchAndCut
                    .Run(
                        flat,
                        new(Math.Max(state.Options.Gap, 1e-4), state.Budget.Part(0.5)) { StopsAtFirstSolution = true, SeeksBound = false }
                    )
                    .Incumbent
                    is { } values
            )
            {
                var merged = points.ToArray();
                foreach (var (index, point) in joint.Zip(flat.Points(values)))
                {
                    merged[index] = point;
                }

                if (SharedCompletion.Complete(problem, [.. merged.OfType<Point>()], values[..shared.Length]) is { } solution)
                {
                    return solution;
                }
            }

            if (joint.Count == points.Length)
            {
                return null;
            }
        }
    }
}
