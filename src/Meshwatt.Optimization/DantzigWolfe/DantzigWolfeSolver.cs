using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>
/// Dantzig-Wolfe decomposition by subsystem: the restricted master prices the few coupling constraints, and combines the subproblems'
/// proposals. It suits many meters behind one connection, whose sizes, peaks and balances would swamp a Benders master.
/// The bound is the Lagrangian one, at the master's dual values.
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
    private bool isInfeasible;

    private DantzigWolfeSolver(Partition partition, SolveOptions options)
    {
        this.partition = partition;
        (this.options, report) = (options with { Report = null }, options.Report);
        master = new(partition);
        var subsystems = Enumerable.Range(1, partition.Columns.Length - 1).Where(each => partition.Columns[each].Count > 0).ToList();
        subproblems = Workers.Map(subsystems.Count, options.Threads, index => new PricingSubproblem(partition, subsystems[index]));
    }

    private bool IsProved => incumbent is not null && bound >= options.Cutoff(incumbent.Cost);

    /// <summary>Null where the problem does not fall into subsystems that suit this method.</summary>
    public static Outcome? Run(Problem problem, SolveOptions options)
    {
        if (problem.PartitionSeeds?.Invoke() is not [_, ..] seeds || Partition.Of(problem, seeds) is not { } partition)
        {
            return null;
        }

        var sizes = partition.Rows.Skip(1).Select(rows => rows.Count).ToList();
        var hasFewLarge = sizes.Count <= DantzigWolfeTuning.FewSubproblems && sizes.Exists(rows => rows > DantzigWolfeTuning.MostRowsIfFew);
        return hasFewLarge ? null : new DantzigWolfeSolver(partition, options).Solve();
    }

    private Outcome Solve()
    {
        var duals = Search();
        var termination =
            isInfeasible ? Termination.Infeasible
            : IsProved ? Termination.GapReached
            : options.Budget.IsSpent ? Termination.Stopped
            : Termination.Exhausted;
        return new(termination, incumbent, isInfeasible ? double.PositiveInfinity : bound) { Duals = new(duals) };
    }

    private DualValues? Search()
    {
        if (GenerateColumns(options with { Budget = options.Budget.Part(DantzigWolfeTuning.PricingShareOfTime) }) is not { } relaxed)
        {
            return null;
        }

        var recovery = new PrimalRecovery(partition, master, subproblems, options, Offer);
        double[] RelaxedValues(PricingSubproblem subproblem) => subproblem.Submodel.Gather(relaxed.Values);
        recovery.Run(relaxed, [.. subproblems.Select(RelaxedValues)]);
        if (!IsProved && !options.Budget.IsSpent && !relaxed.ViolatesCoupling)
        {
            // What is left of the gap lies in the subproblems' own integers, and each can close its part by itself.
            var closely = options with
            {
                Gap = options.Gap * DantzigWolfeTuning.SubproblemShareOfGap,
                Budget = options.Budget.Part(DantzigWolfeTuning.PricingShareOfTime),
            };
            var exact = ForEach(subproblem => subproblem.SolveInteger(relaxed.Prices, closely));
            RaiseBound(relaxed.BoundFrom(exact.Sum(each => each.Bound)));
            if (!IsProved)
            {
                recovery.Run(relaxed, [.. subproblems.Zip(exact, (subproblem, each) => each.Best ?? RelaxedValues(subproblem))]);
            }
        }

        return relaxed.Duals;
    }

    /// <summary>Column generation, until the master's cost is near the bound.</summary>
    private ConvexCombination? GenerateColumns(SolveOptions timed)
    {
        var tolerance = Math.Max(DantzigWolfeTuning.RelaxationShareOfGap * options.Gap, DantzigWolfeTuning.LeastRelaxationGap);
        var hasTestedFeasibility = false;
        var combination = Price(new double[partition.CouplingRows.Count], 1, timed) is null ? null : master.Solve(subproblems, 1, timed);
        for (var round = 0; round < DantzigWolfeTuning.MostRounds && combination is not null; round++)
        {
            if (Price(combination.Prices, 1, timed) is not { } subproblemBound)
            {
                break;
            }

            RaiseBound(combination.BoundFrom(subproblemBound));
            var next = master.Solve(subproblems, 1, timed);
            if (next is { ViolatesCoupling: true })
            {
                master.PenaltyFactor *= DantzigWolfeTuning.PenaltyRise;
                if (master.PenaltyFactor > DantzigWolfeTuning.PenaltyBeforePhaseOne && !hasTestedFeasibility)
                {
                    hasTestedFeasibility = true;
                    isInfeasible = IsProvedInfeasible(timed);
                    if (isInfeasible)
                    {
                        return null;
                    }
                }

                next = master.Solve(subproblems, 1, timed);
            }

            if (next is null)
            {
                break;
            }

            combination = next;
            var allowedGap = Math.Max(tolerance * Math.Abs(next.Cost), Tolerance.AbsoluteCost);
            if (!next.ViolatesCoupling && next.Cost - bound <= allowedGap)
            {
                break;
            }
        }

        return combination;
    }

    /// <summary>
    /// Phase one: minimises the violation of the coupling constraints alone, and tells whether its bound is clearly above 0.
    /// </summary>
    private bool IsProvedInfeasible(SolveOptions timed)
    {
        for (var round = 0; round < DantzigWolfeTuning.MostRounds; round++)
        {
            if (
                master.Solve(subproblems, 0, timed) is not { ViolatesCoupling: true } combination
                || Price(combination.Prices, 0, timed) is not { } subproblemBound
            )
            {
                return false;
            }

            if (combination.BoundFrom(subproblemBound) > Tolerance.PhaseOneBound(combination.Cost, master.PenaltyFactor))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Solves every pricing subproblem, and gives a lower bound on what they cost together; null where one has no optimum.
    /// </summary>
    private double? Price(double[] prices, double weight, SolveOptions timed)
    {
        var results = ForEach(subproblem => subproblem.Propose(prices, weight, timed));
        return Array.TrueForAll(results, result => result.Status == LpStatus.Optimal) ? results.Sum(result => result.Bound) : null;
    }

    /// <summary>Makes a solution the incumbent if it is cheaper, and tells whether the gap is proved.</summary>
    private bool Offer(Solution? solution)
    {
        if (solution is not null && !(incumbent?.Cost <= solution.Cost))
        {
            incumbent = solution;
            report?.Invoke(solution.Cost, bound);
        }

        return IsProved;
    }

    private void RaiseBound(double proved)
    {
        bound = Math.Max(bound, proved);
        report?.Invoke(incumbent?.Cost ?? double.PositiveInfinity, bound);
    }

    private T[] ForEach<T>(Func<PricingSubproblem, T> solve) =>
        Workers.Map(subproblems.Length, options.Threads, index => solve(subproblems[index]));
}
