using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Benders.Heuristics;
using Meshwatt.Optimization.DantzigWolfe;
using Meshwatt.Optimization.Mip;
using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Solving;

/// <summary>Solves a problem block by block, by Benders decomposition: first the relaxation, then a rounded design, then branch and bound.</summary>
internal sealed class DecomposedSolver
{
    /// <summary>The largest model that is handed to the whole solver when cuts cannot close the gap.</summary>
    private const int MostWholeRows = 200_000;

    /// <summary>Until it is this near the relaxed optimum, a search follows curves only to the second share.</summary>
    private const double FarTolerance = 0.015;
    private const double FarAccuracy = 0.4;

    /// <summary>With more links than this, a bound takes the master longer than a round takes the blocks, so rounding does without.</summary>
    private const int ManyLinks = 1500;

    /// <summary>A unit is small if it costs less than this share of the whole.</summary>
    private const double SmallUnit = 1e-3;

    private readonly BendersState state;
    private readonly PeriodicRepair fallback;
    private readonly TrustRegionBenders benders;
    private readonly IntegerVariables integers;
    private readonly Rounding rounding;
    private readonly double tolerance;
    private Iterate? relaxed;

    private DecomposedSolver(BendersState state)
    {
        this.state = state;
        fallback = new(state);
        benders = new(state, fallback);
        tolerance = Math.Min(0.25 * state.Options.Gap, 2.5e-3);
        integers = new(state.Problem);
        rounding = new(
            state,
            new(state, fallback) { IsLocal = state.Problem.Details.Count(detail => detail.Role == SharedRole.State) > ManyLinks },
            integers,
            tolerance
        );
    }

    public static Outcome Solve(Problem problem, SolveOptions options)
    {
        ThresholdLimits.Apply(problem);
        var split = DantzigWolfeSolver.Run(problem, options);
        if (split is { Termination: not Termination.Exhausted })
        {
            return split;
        }

        var state = new BendersState(problem, options);
        var solver = new DecomposedSolver(state);
        try
        {
            state.Subproblems.Cuts.AddRange(options.Cuts?.For(problem) ?? []);
            state.Offer(split?.Best);
            state.RaiseBound(split?.Bound ?? double.NegativeInfinity);
            solver.Search();
            solver.DropSlivers();
        }
        catch (SearchEndedException ended)
        {
            return ended.Outcome is { } verdict && (state.Incumbent is null || verdict.Termination == Termination.Unbounded)
                ? verdict
                : solver.Conclude(ended.Outcome is null);
        }
        finally
        {
            options.Cuts?.Store(problem, state.Subproblems.Cuts);
        }

        // The whole solver relaxes defined columns and curves just as the blocks do, so on a large model it would take long to get no further.
        var mostRows =
            problem.Definitions.Count > 0 || (state.HasStuckBlock && state.Incumbent is null) ? MostWholeRows / 10 : MostWholeRows;
        return state.IsProved || problem.RowCount > mostRows || options.Budget.IsSpent
            ? solver.Conclude(options.Budget.IsSpent)
            : solver.HandOver();
    }

    /// <summary>Searches for a first good solution, and gives what that taught about the whole model: limits on sizes that keep it, and the rules' rows.</summary>
    public static (bool Found, List<BoundChange> Limits, IReadOnlyList<Row> Rows) Explore(Problem problem, SolveOptions options)
    {
        var state = new BendersState(problem, options);
        List<BoundChange> limits = [];
        try
        {
            new DecomposedSolver(state).Search(branch: false);
            limits = state.Incumbent is null ? [] : state.LimitsBelow(state.Incumbent.Cost);
        }
        catch (SearchEndedException ended) when (ended.Outcome?.Termination == Termination.Infeasible && state.Incumbent is null)
        {
            // Which blocks had been solved by then depends on the threads.
            return (false, [], []);
        }
        catch (SearchEndedException)
        {
            // What was learnt so far still holds.
        }

        return (state.Incumbent is not null, limits, state.Subproblems.Flatten([.. Enumerable.Range(0, problem.Blocks.Count)]).LazyRows);
    }

    private void Search(bool branch = true)
    {
        var problem = state.Problem;
        var start = state.Root.Clamp([.. problem.Details.Select(detail => detail.Start ?? 0)]);

        var (isNear, accuracy) = (problem.Details.Any(detail => detail.Start > 0), state.Accuracy);

        // Far from the optimum, rough curves point the same way as fine ones.
        state.Accuracy = isNear ? accuracy : FarAccuracy;
        start = Completed(start);
        var nearer =
            !isNear ? benders.Run(state.Root, start, FarTolerance, double.PositiveInfinity, onRound: OnRound, isFar: true).Best
            : state.Options.IsStartRough ? null
            : rounding.Follow(start);
        start = nearer?.Shared ?? start;
        state.Accuracy = accuracy;
        var followed = isNear && nearer is not null ? state.Incumbent : null;
        var result = benders.Run(state.Root, start, tolerance, followed is null ? double.PositiveInfinity : state.Cutoff, onRound: OnRound);
        if (double.IsPositiveInfinity(result.Bound))
        {
            throw new SearchEndedException(new(Termination.Infeasible, null, result.Bound));
        }

        state.RaiseBound(result.Bound);
        relaxed = result.Best;
        if (relaxed is null || (state.Incumbent is null && relaxed.IsFarFromFeasible && tolerance < 0.01))
        {
            return;
        }

        integers.ClassifySmall(Math.Min(tolerance, SmallUnit) * Math.Abs(relaxed.Cost));
        state.Penalties.Harden([.. integers.Columns.Except(integers.Small)]);

        // The tree mends a start sooner than rounding finds another.
        if (followed is null)
        {
            rounding.Run(relaxed);
        }

        var centre = relaxed.Shared;
        (relaxed, fallback.IsNeeded) = (null, state.Incumbent is null);
        if (branch && (followed is null || !state.IsProved))
        {
            // Beside a search from nothing this is cheap, so it is worth doing even where the gap is already met.
            state.ShrinkLimits(state.Incumbent?.Cost ?? double.PositiveInfinity);
            state.RaiseBound(state.BoundingMaster.Minimise(state.Root, state.Budget).Cost);
            ThresholdTightening.Narrow(state);
            new BranchAndBound(state, benders, rounding, integers, tolerance).Run(centre);
        }
    }

    private void DropSlivers()
    {
        fallback.IsNeeded = false;
        new SmallPurchaseRemoval(state, benders, integers, tolerance).Run();
    }

    /// <summary>What the blocks take beyond a start makes it a design that nearly works.</summary>
    private double[] Completed(double[] start)
    {
        var needed = state.Evaluate(start, state.Root, DualRanges.At(state.SumDuals)).Highest;
        return
        [
            .. start.Select(
                (value, column) =>
                    state.Problem.Details[column] is { Role: SharedRole.State } or { Start: not null } ? value : needed[column]
            ),
        ];
    }

    private void OnRound(Iterate best, double bound)
    {
        relaxed = best;
        state.RaiseBound(bound);
    }

    /// <summary>Cuts come from the blocks' relaxations, so they cannot close a gap that the blocks' own either-ors leave.</summary>
    private Outcome HandOver()
    {
        var (problem, bound) = (state.Problem, state.Bound);
        var flat = state.Subproblems.Flatten([.. Enumerable.Range(0, problem.Blocks.Count)]);
        var options = state.Options with { Report = (cost, proved) => state.Options.Report?.Invoke(cost, Math.Max(bound, proved)) };
        var whole = MonolithicSolver.Solve(problem, flat, options, state.Incumbent);
        if (whole.Best is null)
        {
            return whole;
        }

        bound = Math.Max(bound, whole.Bound);
        return whole with
        {
            Bound = bound,
            Duals = whole.Duals ?? new(state.Duals),
            Termination = bound >= options.Cutoff(whole.Best.Cost) ? Termination.GapReached : whole.Termination,
        };
    }

    private Outcome Conclude(bool stopped)
    {
        if (stopped && (rounding.Latest ?? relaxed) is { } iterate && !(state.Incumbent?.Cost <= iterate.Cost))
        {
            state.Budget = state.Options.Budget.WithGrace();
            try
            {
                state.Offer(Repair.Run(state, iterate));
            }
            catch (SearchEndedException)
            {
                // The grace ran out too; the earlier solution stands.
            }
        }

        var termination =
            state.IsProved ? Termination.GapReached
            : double.IsPositiveInfinity(state.Bound) ? Termination.Infeasible
            : stopped ? Termination.Stopped
            : Termination.Exhausted;
        return new(termination, state.Incumbent, state.Bound) { Duals = new(state.Duals) };
    }
}
