using Meshwatt.Optimization.Decomposition;
using Meshwatt.Optimization.Districts;
using Meshwatt.Optimization.Exact;

namespace Meshwatt.Optimization;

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

    private readonly SearchState state;
    private readonly Fallback fallback;
    private readonly Descent descent;
    private readonly Choices choices;
    private readonly Rounding rounding;
    private readonly double tolerance;
    private Trial? relaxed;

    private DecomposedSolver(SearchState state)
    {
        this.state = state;
        fallback = new(state);
        descent = new(state, fallback);
        tolerance = Math.Min(0.25 * state.Options.Gap, 2.5e-3);
        choices = new(state.Problem);
        rounding = new(
            state,
            new(state, fallback) { IsLocal = state.Problem.Details.Count(detail => detail.Role == SharedRole.Link) > ManyLinks },
            choices,
            tolerance
        );
    }

    public static Outcome Solve(Problem problem, SolveOptions options)
    {
        ThresholdLimits.Apply(problem);
        var split = DistrictSearch.Run(problem, options);
        if (split is { Ending: not Ending.Exhausted })
        {
            return split;
        }

        var state = new SearchState(problem, options);
        var solver = new DecomposedSolver(state);
        try
        {
            state.Blocks.Cuts.AddRange(options.Cuts?.For(problem) ?? []);
            state.Offer(split?.Best);
            state.Prove(split?.Bound ?? double.NegativeInfinity);
            solver.Search();
            solver.DropSlivers();
        }
        catch (SearchEndedException ended)
        {
            return ended.Verdict is { } verdict && (state.Best is null || verdict.Ending == Ending.Unbounded)
                ? verdict
                : solver.Conclude(ended.Verdict is null);
        }
        finally
        {
            options.Cuts?.Keep(problem, state.Blocks.Cuts);
        }

        // The whole solver relaxes defined columns and curves just as the blocks do, so on a large model it would take long to get no further.
        var mostRows = problem.Definitions.Count > 0 || (state.HasStuckBlock && state.Best is null) ? MostWholeRows / 10 : MostWholeRows;
        return state.IsProved || problem.RowCount > mostRows || options.Budget.IsSpent
            ? solver.Conclude(options.Budget.IsSpent)
            : solver.HandOver();
    }

    /// <summary>Searches for a first good solution, and gives what that taught about the whole model: limits on sizes that keep it, and the rules' rows.</summary>
    public static (bool Found, List<Restriction> Limits, IReadOnlyList<Row> Rows) Explore(Problem problem, SolveOptions options)
    {
        var state = new SearchState(problem, options);
        List<Restriction> limits = [];
        try
        {
            new DecomposedSolver(state).Search(branch: false);
            limits = state.Best is null ? [] : state.LimitsBelow(state.Best.Cost);
        }
        catch (SearchEndedException ended) when (ended.Verdict?.Ending == Ending.Infeasible && state.Best is null)
        {
            // Which blocks had been solved by then depends on the threads.
            return (false, [], []);
        }
        catch (SearchEndedException)
        {
            // What was learnt so far still holds.
        }

        return (state.Best is not null, limits, state.Blocks.Flatten([.. Enumerable.Range(0, problem.Blocks.Count)]).Seeds);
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
            !isNear ? descent.Run(state.Root, start, FarTolerance, double.PositiveInfinity, onRound: OnRound, isFar: true).Best
            : state.Options.IsStartRough ? null
            : rounding.Follow(start);
        start = nearer?.Shared ?? start;
        state.Accuracy = accuracy;
        var followed = isNear && nearer is not null ? state.Best : null;
        var descended = descent.Run(
            state.Root,
            start,
            tolerance,
            followed is null ? double.PositiveInfinity : state.Cutoff,
            onRound: OnRound
        );
        if (double.IsPositiveInfinity(descended.Bound))
        {
            throw new SearchEndedException(new(Ending.Infeasible, null, descended.Bound));
        }

        state.Prove(descended.Bound);
        relaxed = descended.Best;
        if (relaxed is null || (state.Best is null && relaxed.PaysMuch && tolerance < 0.01))
        {
            return;
        }

        choices.SetAside(Math.Min(tolerance, SmallUnit) * Math.Abs(relaxed.Cost));
        state.Penalties.Harden([.. choices.Columns.Except(choices.Small)]);

        // The tree mends a start sooner than rounding finds another.
        if (followed is null)
        {
            rounding.Run(relaxed);
        }

        var centre = relaxed.Shared;
        (relaxed, fallback.IsNeeded) = (null, state.Best is null);
        if (branch && (followed is null || !state.IsProved))
        {
            // Beside a search from nothing this is cheap, so it is worth doing even where the gap is already met.
            state.ShrinkLimits(state.Best?.Cost ?? double.PositiveInfinity);
            state.Prove(state.Prover.Minimise(state.Root, state.Budget).Cost);
            ThresholdRanges.Narrow(state);
            new Tree(state, descent, rounding, choices, tolerance).Run(centre);
        }
    }

    private void DropSlivers()
    {
        fallback.IsNeeded = false;
        new SliverPass(state, descent, choices, tolerance).Run();
    }

    /// <summary>What the blocks take beyond a start makes it a design that nearly works.</summary>
    private double[] Completed(double[] start)
    {
        var needed = state.Evaluate(start, state.Root, Bands.At(state.Prices)).Most;
        return
        [
            .. start.Select(
                (value, column) =>
                    state.Problem.Details[column] is { Role: SharedRole.Link } or { Start: not null } ? value : needed[column]
            ),
        ];
    }

    private void OnRound(Trial best, double bound)
    {
        relaxed = best;
        state.Prove(bound);
    }

    /// <summary>Cuts come from the blocks' relaxations, so they cannot close a gap that the blocks' own either-ors leave.</summary>
    private Outcome HandOver()
    {
        var (problem, bound) = (state.Problem, state.Bound);
        var flat = state.Blocks.Flatten([.. Enumerable.Range(0, problem.Blocks.Count)]);
        var options = state.Options with { Report = (cost, proved) => state.Options.Report?.Invoke(cost, Math.Max(bound, proved)) };
        var whole = WholeSolver.Solve(problem, flat, options, state.Best);
        if (whole.Best is null)
        {
            return whole;
        }

        bound = Math.Max(bound, whole.Bound);
        return whole with
        {
            Bound = bound,
            Margins = whole.Margins ?? new(state.Margins),
            Ending = bound >= options.Cutoff(whole.Best.Cost) ? Ending.GapReached : whole.Ending,
        };
    }

    private Outcome Conclude(bool stopped)
    {
        if (stopped && (rounding.Latest ?? relaxed) is { } trial && !(state.Best?.Cost <= trial.Cost))
        {
            state.Budget = state.Options.Budget.WithGrace();
            try
            {
                state.Offer(Repair.Run(state, trial));
            }
            catch (SearchEndedException)
            {
                // The grace ran out too; the earlier solution stands.
            }
        }

        var ending =
            state.IsProved ? Ending.GapReached
            : double.IsPositiveInfinity(state.Bound) ? Ending.Infeasible
            : stopped ? Ending.Stopped
            : Ending.Exhausted;
        return new(ending, state.Best, state.Bound) { Margins = new(state.Margins) };
    }
}
