using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Benders.Heuristics;
using Meshwatt.Optimization.Mip;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders;

/// <summary>
/// Drives the exact core and the heuristics of Benders decomposition: the root's relaxation, rounding, then branch and bound.
/// A large problem is first given to an <see cref="InteriorSearch"/>, which usually leaves nothing to do.
/// </summary>
internal sealed class BendersSolver
{
    private readonly BendersProof proof;
    private readonly TrustRegionBenders benders;
    private readonly IntegerVariables integers;
    private readonly PrimalHeuristics heuristics;

    /// <summary>The relative gap to which a relaxation is solved.</summary>
    private readonly double tolerance;

    /// <summary>The best iterate of the root's relaxation, until it has been rounded.</summary>
    private Iterate? relaxed;

    private BendersSolver(Problem problem, SolveOptions options)
    {
        proof = new(problem, options);
        integers = new(problem);
        tolerance = Math.Min(BendersTuning.RelaxationShareOfGap * options.Gap, BendersTuning.WidestRelaxationGap);
        var repair = new Repair(proof);
        var periodic = new PeriodicRepair(proof, repair);
        benders = new(proof, periodic.Consider);
        heuristics = new(proof, benders, repair, periodic, integers, tolerance);
    }

    /// <param name="problem">The problem.</param>
    /// <param name="options">The gap and the time.</param>
    /// <param name="known">The incumbent and the bound that another method has reached.</param>
    public static Outcome Solve(Problem problem, SolveOptions options, Outcome? known) => new BendersSolver(problem, options).Solve(known);

    /// <summary>
    /// Searches for a first good solution. Gives limits on purchases that hold for all cheaper ones, and the lazy rows that it met.
    /// </summary>
    public static (bool Found, List<BoundChange> Limits, IReadOnlyList<Row> Rows) Explore(Problem problem, SolveOptions options)
    {
        var solver = new BendersSolver(problem, options);
        var proof = solver.proof;
        List<BoundChange> limits = [];
        try
        {
            solver.Search(branches: false);
            limits = proof.Incumbent is null ? [] : proof.PurchaseLimits(proof.Incumbent.Cost);
        }
        catch (SearchEndedException ended) when (ended.Outcome?.Termination == Termination.Infeasible && proof.Incumbent is null)
        {
            // Which subproblems had been solved by then depends on the threads.
            return (false, [], []);
        }
        catch (SearchEndedException)
        {
            // What was learnt so far still holds.
        }

        return (proof.Incumbent is not null, limits, proof.Subproblems.Flatten().LazyRows);
    }

    private Outcome Solve(Outcome? known)
    {
        var (problem, options) = (proof.Problem, proof.Options);
        try
        {
            proof.Subproblems.Cuts.AddRange(options.Cuts?.For(problem) ?? []);
            proof.Offer(known?.Best);
            proof.RaiseBound(known?.Bound ?? double.NegativeInfinity);
            var near = new InteriorSearch(proof, benders, integers, heuristics.Repair).Run();
            if (near is null || !(proof.IsProved || (options.IsBrief && proof.Incumbent is not null)))
            {
                Search(branches: true, near);
                heuristics.RemoveSmallPurchases();
            }
        }
        catch (SearchEndedException ended)
        {
            return ended.Outcome is { } outcome && (proof.Incumbent is null || outcome.Termination == Termination.Unbounded)
                ? outcome
                : Conclude(isStopped: ended.Outcome is null);
        }
        finally
        {
            options.Cuts?.Store(problem, proof.Subproblems.Cuts);
        }

        var hasSameRelaxation = problem.Definitions.Count > 0 || (heuristics.HasStuckBlock && proof.Incumbent is null);
        var mostRows = hasSameRelaxation ? BendersTuning.MostMonolithicRowsIfUnpromising : BendersTuning.MostMonolithicRows;
        var isDone = proof.IsProved || !options.MayFinishMonolithically || problem.RowCount > mostRows || options.Budget.IsSpent;
        return isDone ? Conclude(options.Budget.IsSpent)
            : options.IsBrief && proof.Incumbent is not null ? Conclude(isStopped: true)
            : FinishMonolithically();
    }

    /// <param name="branches">Whether it goes on after the first solution.</param>
    /// <param name="near">Shared values near the relaxation's optimum, if they are known.</param>
    private void Search(bool branches, double[]? near = null)
    {
        var (start, isStartRepaired) = near is null ? FindStart() : (near, false);
        var root = benders.Run(proof.Root, start, tolerance, proof.Cutoff, onRound: OnRootRound);
        if (double.IsPositiveInfinity(root.Bound))
        {
            throw new SearchEndedException(Outcome.Infeasible);
        }

        proof.RaiseBound(root.Bound);
        relaxed = root.Best;
        if (relaxed is null || (proof.IsProved && !isStartRepaired) || (proof.Incumbent is null && relaxed.IsFarFromFeasible))
        {
            return;
        }

        integers.ClassifySmall(Math.Min(tolerance, BranchingTuning.SmallUnitShare) * Math.Abs(relaxed.Cost));
        proof.Penalties.RaiseForIntegers(integers.Columns.Except(integers.Small));

        // Branch and bound improves a repaired start sooner than rounding finds another solution.
        if (!isStartRepaired)
        {
            heuristics.Rounding.Run(relaxed);
        }

        var rootSolution = relaxed.Shared;
        relaxed = null;
        heuristics.Periodic.IsNeeded = proof.Incumbent is null;
        if (branches && !(isStartRepaired && proof.IsProved))
        {
            // Beside a cold search this is cheap, so it is worth doing even where the gap is already met.
            proof.TightenPurchases(proof.IncumbentCost);
            proof.RaiseBound(proof.BoundingMaster.Minimise(proof.Root, proof.Budget).Cost);
            ThresholdTightening.Run(proof);
            new BranchAndBound(proof, benders, heuristics, integers, tolerance, rootSolution).Run();
        }
    }

    /// <summary>
    /// A point near the optimum, from the variables' start values or a coarse run; and whether there is an incumbent to go with it.
    /// </summary>
    private (double[] Start, bool IsRepaired) FindStart()
    {
        var details = proof.Problem.Details;
        var start = proof.Root.Clamp([.. details.Select(detail => detail.Start ?? 0)]);
        if (details.Any(detail => detail.Start > 0))
        {
            start = Completed(start);
            var followed = heuristics.Rounding.FollowStart(start);
            return (followed?.Shared ?? start, followed is not null && proof.Incumbent is not null);
        }

        var accuracy = proof.Accuracy;
        proof.Accuracy = BendersTuning.ColdStartAccuracy;
        start = Completed(start);
        var coarse = benders.Run(proof.Root, start, BendersTuning.ColdStartGap, onRound: OnRootRound, isFar: true).Best;
        proof.Accuracy = accuracy;
        return (coarse?.Shared ?? start, false);
    }

    /// <summary>Raises the variables that have no start value to what the subproblems take, which makes a start nearly feasible.</summary>
    private double[] Completed(double[] start)
    {
        var needed = proof.Evaluate(start, proof.Root, DualRanges.At(proof.SumDuals)).Highest;
        bool IsGiven(int column) => proof.Problem.Details[column] is { Role: SharedRole.State } or { Start: not null };
        return [.. start.Select((value, column) => IsGiven(column) ? value : needed[column])];
    }

    private void OnRootRound(Iterate best, double bound)
    {
        relaxed = best;
        proof.RaiseBound(bound);
    }

    /// <summary>Cuts come from LP relaxations, so they cannot close a gap that the blocks' own complementarities leave.</summary>
    private Outcome FinishMonolithically()
    {
        var bound = proof.Bound;
        var options = proof.Options with { Report = (cost, proved) => proof.Options.Report?.Invoke(cost, Math.Max(bound, proved)) };
        var outcome = MonolithicSolver.Solve(proof.Problem, proof.Subproblems.Flatten(), options, proof.Incumbent);
        return outcome.Best is null ? outcome : outcome.WithBound(bound, options) with { Duals = outcome.Duals ?? new(proof.Duals) };
    }

    private Outcome Conclude(bool isStopped)
    {
        if (isStopped && (heuristics.Rounding.Latest ?? relaxed) is { } iterate && !(proof.Incumbent?.Cost <= iterate.Cost))
        {
            proof.Budget = proof.Options.Budget.WithGrace();
            try
            {
                heuristics.RepairOnce(iterate);
            }
            catch (SearchEndedException)
            {
                // The grace ran out too; the incumbent stands.
            }
        }

        var termination =
            proof.IsProved ? Termination.GapReached
            : double.IsPositiveInfinity(proof.Bound) ? Termination.Infeasible
            : isStopped ? Termination.Stopped
            : Termination.Exhausted;
        return new(termination, proof.Incumbent, proof.Bound) { Duals = new(proof.Duals) };
    }
}
