using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>
/// Dantzig-Wolfe decomposition by subsystem: the restricted master prices the coupling constraints, and combines the subproblems'
/// solutions. It suits many meters behind one connection, whose choices would multiply in one branch and bound. Where no coupling
/// constraint binds, each subproblem is solved once. The bound is the Lagrangian one: the master's cost, less the most that each
/// subproblem could still save at the master's prices.
/// </summary>
internal sealed class DantzigWolfeSolver
{
    private readonly Partition partition;
    private readonly SolveOptions options;
    private readonly Action<double, double>? report;
    private readonly RestrictedMaster master;
    private readonly PricingSubproblem[] subproblems;
    private Solution? incumbent;
    private double bound = double.NegativeInfinity;
    private bool hasTestedFeasibility;
    private (double[] Prices, double Gap)? last;
    private int poorRounds;

    /// <summary>
    /// The last optimum of the master that kept the coupling constraints, and the cost of the last that was made a solution.
    /// </summary>
    private ConvexCombination? latest;
    private double recoveredAt = double.PositiveInfinity;

    private DantzigWolfeSolver(Partition partition, SolveOptions options)
    {
        this.partition = partition;
        report = options.Report;
        this.options = options with { Gap = Math.Max(options.Gap, Tolerance.RelativeCost), Report = null, Cuts = null };
        master = new(partition);
        subproblems =
        [
            .. partition.Subsystems.Skip(1).Where(each => each.Columns.Count > 0).Select(each => new PricingSubproblem(partition, each)),
        ];
    }

    private bool IsProved => incumbent is not null && bound >= options.Cutoff(incumbent.Cost);

    /// <summary>A brief search ends once it has a solution at prices that it has tried, or that lie between such.</summary>
    private bool IsStopped => options.Budget.IsSpent || (options.IsBrief && incumbent is not null && double.IsFinite(bound));

    private bool IsInfeasible => double.IsPositiveInfinity(bound);

    /// <summary>Null where the problem does not fall into subsystems.</summary>
    public static Outcome? Run(Problem problem, SolveOptions options) =>
        Partition.Of(problem) is { } partition ? new DantzigWolfeSolver(partition, options).Solve() : null;

    private Outcome Solve()
    {
        if (ProposeUnpriced())
        {
            GenerateColumns();
            Recover();
        }

        var termination =
            IsInfeasible ? Termination.Infeasible
            : IsProved ? Termination.GapReached
            : IsStopped ? Termination.Stopped
            : Termination.Exhausted;
        return new(termination, incumbent, bound) { Duals = new(latest?.Duals) };
    }

    /// <summary>Gets a first proposal from each subproblem, and tells whether all have one.</summary>
    private bool ProposeUnpriced()
    {
        // One whose share of the time was too short has another go with what the others have left.
        for (var open = subproblems; open.Length > 0; open = Array.FindAll(open, subproblem => subproblem.Proposals.Count == 0))
        {
            var ends = SideBySide(open, (subproblem, timed) => subproblem.ProposeUnpriced(timed));
            if (ends.Contains(Termination.Infeasible))
            {
                bound = double.PositiveInfinity;
                return false;
            }

            bool HasFailed(PricingSubproblem subproblem, Termination end) =>
                subproblem.Proposals.Count == 0 && (end != Termination.Stopped || options.Budget.IsSpent);
            if (open.Zip(ends, HasFailed).Contains(true))
            {
                return false;
            }
        }

        return true;
    }

    private void GenerateColumns()
    {
        // The share of the gap that the subproblems may leave together.
        var share = 1.0;
        for (var round = 0; round < DantzigWolfeTuning.MostRounds && SolveMaster() is { } combination; round++)
        {
            var gaps = Array.ConvertAll(subproblems, subproblem => subproblem.GapAt(combination.Prices));
            var allowed = combination.Cost - options.Cutoff(combination.Cost);
            RaiseBound(combination);
            latest = combination.ViolatesCoupling ? latest : combination;
            var isNear = !combination.ViolatesCoupling && combination.Cost - bound <= share * allowed;
            if (isNear || incumbent is null)
            {
                Recover();
            }

            report?.Invoke(incumbent?.Cost ?? double.PositiveInfinity, bound);
            share = isNear ? DantzigWolfeTuning.ShareOfGapAfterMiss * (combination.Cost - bound) / allowed : share;
            var isDone = IsProved || IsStopped || share < DantzigWolfeTuning.LeastShareOfGap || IsTailingOff(combination);
            if (isDone || !Reprice(combination.Prices, gaps, share * allowed))
            {
                return;
            }

            RaiseBound(combination);
        }
    }

    private void RaiseBound(ConvexCombination combination) =>
        bound = Math.Max(bound, combination.OwnPartOfBound + subproblems.Sum(subproblem => subproblem.BoundAt(combination.Prices)));

    /// <summary>
    /// Whether the prices keep turning and the gap hardly falls. A limit that binds in many steps has a price in each, which takes far more
    /// rounds to find than Benders takes for the whole.
    /// </summary>
    private bool IsTailingOff(ConvexCombination combination)
    {
        var gap = combination.ViolatesCoupling ? double.PositiveInfinity : combination.Cost - bound;
        var hasTurned = last is var (prices, _) && !LagrangianBounds.AreProportional(combination.Prices, prices);
        poorRounds += hasTurned && !(gap < DantzigWolfeTuning.GapLeftByRound * last!.Value.Gap) ? 1 : 0;
        last = (combination.Prices, gap);
        return poorRounds >= DantzigWolfeTuning.MostPoorRounds;
    }

    /// <summary>Null where the master has no optimum, or the problem is proved infeasible.</summary>
    private ConvexCombination? SolveMaster()
    {
        ConvexCombination? Solve() => master.Solve(subproblems, 1, options with { Budget = options.Budget.WithGrace() });
        var combination = Solve();
        if (combination is not { ViolatesCoupling: true })
        {
            return combination;
        }

        // A first price at which the violation costs far less than all the rest is unlikely to end it, and each try takes a round.
        var restOverPenalty = Math.Abs(combination.Cost - combination.Penalty) / combination.Penalty;
        var mostRise = last is null ? DantzigWolfeTuning.MostFirstPenaltyRise : DantzigWolfeTuning.PenaltyRise;
        master.PenaltyFactor *= Math.Clamp(restOverPenalty, DantzigWolfeTuning.PenaltyRise, mostRise);
        if (master.PenaltyFactor > DantzigWolfeTuning.PenaltyBeforePhaseOne && !hasTestedFeasibility)
        {
            hasTestedFeasibility = true;
            bound = IsProvedInfeasible() ? double.PositiveInfinity : bound;
        }

        return IsInfeasible ? null : Solve();
    }

    /// <summary>
    /// Solves the subproblems with the widest gaps again, and as few as would bring the sum of all within what is allowed. False where
    /// nothing more can come of these prices.
    /// </summary>
    private bool Reprice(double[] prices, double[] gaps, double allowed)
    {
        var (chosen, left) = (new List<PricingSubproblem>(), 0.0);
        var allowances = Allowances(DantzigWolfeTuning.SolvedShareOfGap * allowed);
        foreach (var (subproblem, gap) in subproblems.Zip(gaps).OrderBy(each => each.Second))
        {
            var excess = gap - allowances[subproblem];
            if (left + excess <= DantzigWolfeTuning.UnsolvedShareOfGap * allowed)
            {
                left += Math.Max(0, excess);
            }
            else if (excess > 0 && !subproblem.IsSettledAt(prices))
            {
                chosen.Insert(0, subproblem);
            }
        }

        SideBySide(chosen, (subproblem, timed) =>
        {
            subproblem.Propose(prices, allowances[subproblem], timed);
            return true;
        });

        // A price that is only a penalty rises in the next round.
        return chosen.Count > 0 || latest is null;
    }

    /// <summary>Shares an amount of money among the subproblems.</summary>
    private Dictionary<PricingSubproblem, double> Allowances(double money)
    {
        // Even one that costs nothing needs room.
        var mean = subproblems.Sum(subproblem => subproblem.Size) / subproblems.Length;
        return subproblems.ToDictionary(
            subproblem => subproblem,
            subproblem => money * (subproblem.Size + mean) / (2 * mean * subproblems.Length)
        );
    }

    /// <summary>
    /// Phase one: minimises the violation of the coupling constraints alone, and tells whether its bound is clearly above 0.
    /// </summary>
    private bool IsProvedInfeasible()
    {
        for (var round = 0; round < DantzigWolfeTuning.MostRounds; round++)
        {
            if (master.Solve(subproblems, 0, options) is not { ViolatesCoupling: true } combination)
            {
                return false;
            }

            var allowances = Allowances(DantzigWolfeTuning.PhaseOneShareOfViolation * combination.Cost);
            var bounds = SideBySide(subproblems, (each, timed) => each.ProposeForPhaseOne(combination.Prices, allowances[each], timed));
            if (combination.OwnPartOfBound + bounds.Sum() > Tolerance.PhaseOneBound(combination.Cost, master.PenaltyFactor))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Makes a solution of the latest combination, unless one as cheap has been tried.</summary>
    private void Recover()
    {
        if (IsProved || latest is null || latest.Cost >= recoveredAt - (Tolerance.RelativeCost * Math.Abs(latest.Cost)))
        {
            return;
        }

        recoveredAt = latest.Cost;
        if (PrimalRecovery.Run(partition, latest, options) is { } solution && !(incumbent?.Cost <= solution.Cost))
        {
            incumbent = solution;
        }
    }

    /// <summary>Solves subproblems on the threads, each with a share of the time that is left when it starts.</summary>
    private T[] SideBySide<T>(IReadOnlyList<PricingSubproblem> some, Func<PricingSubproblem, SolveOptions, T> solve) =>
        Workers.Map(some.Count, options.Threads, index =>
        {
            var turns = Math.Ceiling((double)(some.Count - index) / options.Threads);
            var budget = options.Budget.Part(Math.Min(DantzigWolfeTuning.MostShareOfTime, DantzigWolfeTuning.EvenSharesOfTime / turns));
            return solve(some[index], options with { Budget = budget, Threads = Math.Max(1, options.Threads / some.Count) });
        });
}
