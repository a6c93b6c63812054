using Meshwatt.Optimization.Decomposition;
using Meshwatt.Optimization.Districts;
using Meshwatt.Optimization.Exact;

namespace Meshwatt.Optimization;

/// <summary>Solves a problem block by block, by Benders decomposition: first the relaxation, then a rounded design, then branch and bound.</summary>
internal sealed class DecomposedSolver
{
    /// <summary>The largest model that is handed to the whole solver when cuts cannot close the gap.</summary>
    private const int MostWholeRows = 200_000;

    /// <summary>A trial is made into a plan along the way only if it beats the last by this share.</summary>
    private const double WorthRepairing = 0.05;

    private readonly SearchState state;
    private readonly Descent descent;
    private readonly double tolerance;
    private Trial? relaxed;

    private DecomposedSolver(SearchState state)
    {
        this.state = state;
        descent = new(state);
        tolerance = Math.Min(0.3 * state.Options.Gap, 1e-3);
    }

    public static Outcome Solve(Problem problem, SolveOptions options)
    {
        ThresholdLimits.Apply(problem);
        var split = DistrictSearch.Run(problem, options);
        if (split is { Ending: not Ending.Exhausted })
        {
            return split;
        }

        using var state = new SearchState(problem, options);
        var solver = new DecomposedSolver(state);
        try
        {
            state.Offer(split?.Best);
            state.Prove(split?.Bound ?? double.NegativeInfinity);
            solver.Search();
        }
        catch (SearchEndedException ended)
        {
            // Margins that the exact checks added can shut out every design, even one that has already passed them.
            return ended.Verdict is { } verdict && (state.Best is null || verdict.Ending == Ending.Unbounded) ? verdict : solver.Conclude(ended.Verdict is null);
        }

        // The whole solver relaxes defined columns just as the cuts do, so on a large model it would take long to get no further.
        var mostRows = problem.Definitions.Count > 0 ? MostWholeRows / 10 : MostWholeRows;
        return state.IsProved || problem.RowCount > mostRows || options.Budget.IsSpent ? solver.Conclude(options.Budget.IsSpent) : solver.HandOver();
    }

    /// <summary>Searches for a first good solution, and gives what that taught about the whole model: limits on sizes that keep it, and the rules' rows.</summary>
    public static (bool Found, List<Restriction> Limits, IReadOnlyList<Row> Rows) Explore(Problem problem, SolveOptions options)
    {
        using var state = new SearchState(problem, options);
        List<Restriction> limits = [];
        try
        {
            new DecomposedSolver(state).Search(branch: false);
            limits = state.Best is null ? [] : state.LimitsBelow(state.Best.Cost);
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

        // What the blocks take when they are given nothing is a design that nearly works.
        var needed = state.Evaluate(start, state.Root, Bands.At(state.Prices)).Most;
        start = [.. start.Select((value, column) => problem.Details[column].Role == SharedRole.Link ? value : needed[column])];
        var nextRepair = 0.0;
        var descended = descent.Run(state.Root, start, tolerance, double.PositiveInfinity, onRound: (best, bound) =>
        {
            relaxed = best;
            state.Prove(bound);

            // A plan to fall back on, at widening intervals so that it costs little.
            if (state.Blocks.Rounds > nextRepair && !(state.Best?.Cost < best.Cost + (WorthRepairing * Math.Abs(best.Cost))))
            {
                state.Offer(Repair.Run(state, best));
                nextRepair = 12 + (1.5 * state.Blocks.Rounds);
            }
        });
        if (double.IsPositiveInfinity(descended.Bound))
        {
            throw new SearchEndedException(new(Ending.Infeasible, null, descended.Bound));
        }

        state.Prove(descended.Bound);
        relaxed = descended.Best;
        if (relaxed is null || (state.Best is null && relaxed.Paid.Sum() > 0.01 * Math.Abs(relaxed.Cost) && tolerance < 0.01))
        {
            return;
        }

        var choices = new Choices(problem);
        if (!new Proposals(state, descent, choices, tolerance).Run(relaxed))
        {
            new Rounding(state, descent, choices, tolerance).Run(relaxed);
        }

        var centre = relaxed.Shared;
        relaxed = null;
        if (branch)
        {
            // This is cheap, so it is worth doing even where the gap is already met.
            state.ShrinkLimits(state.Best?.Cost ?? double.PositiveInfinity);
            state.Prove(state.Prover.Minimise(state.Root, state.Budget).Cost);
            ThresholdRanges.Narrow(state);
            new Tree(state, descent, choices, tolerance).Run(centre);
        }
    }

    /// <summary>Cuts come from the blocks' relaxations, so they cannot close a gap that the blocks' own either-ors leave.</summary>
    private Outcome HandOver()
    {
        var (problem, bound) = (state.Problem, state.Bound);
        var flat = state.Blocks.Flatten([.. Enumerable.Range(0, problem.Blocks.Count)]);
        state.Blocks.Dispose();
        var options = state.Options with { Report = (cost, proved) => state.Options.Report?.Invoke(cost, Math.Max(bound, proved)) };
        var whole = WholeSolver.Solve(problem, flat, options, state.Best);
        if (whole.Best is null)
        {
            return whole;
        }

        bound = Math.Min(Math.Max(bound, whole.Bound), whole.Best.Cost);
        return whole with { Bound = bound, Margins = whole.Margins ?? new(state.Margins), Ending = bound >= options.Cutoff(whole.Best.Cost) ? Ending.GapReached : whole.Ending };
    }

    private Outcome Conclude(bool stopped)
    {
        if (stopped && relaxed is not null && !(state.Best?.Cost <= relaxed.Cost))
        {
            state.Budget = state.Options.Budget.WithGrace();
            try
            {
                state.Offer(Repair.Run(state, relaxed));
            }
            catch (SearchEndedException)
            {
                // The grace ran out too; the earlier solution stands.
            }
        }

        return new(state.IsProved ? Ending.GapReached : stopped ? Ending.Stopped : Ending.Exhausted, state.Best, state.Bound) { Margins = new(state.Margins) };
    }
}
