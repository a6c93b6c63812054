using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>
/// Solves a flat model by a sequence of MIP relaxations in HiGHS, each with the lazy rows and complementarities that the last one violated.
/// A disjunction for which no big-M can be derived is branched on here.
/// </summary>
internal sealed class LazyBranchAndCut
{
    private readonly SolveOptions options;
    private readonly PrimalHeuristic heuristic;

    /// <summary>The complementarities that have a binary.</summary>
    private readonly HashSet<Complementarity> enforced = [];

    /// <summary>The costs below which the tightened bounds, and the secants, hold for every solution.</summary>
    private double tightenedAt = double.PositiveInfinity;
    private double secantsAt = double.PositiveInfinity;

    /// <summary>The lowest bound of any node that was left by no-good branching.</summary>
    private double closedBound = double.PositiveInfinity;
    private bool isStopped;
    private int secantRounds;
    private int noGoodNodes;

    private LazyBranchAndCut(FlatModel flat, SolveOptions options, PrimalHeuristic heuristic) =>
        (Flat, this.options, this.heuristic) = (flat, options, heuristic);

    public Termination Termination { get; private set; }

    public double[]? Incumbent { get; private set; }

    /// <summary>The dual values of all rows and columns at the incumbent, with its integers fixed, where they are known.</summary>
    public DualValues? Duals { get; private set; }

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The model with the lazy rows that were found.</summary>
    public FlatModel Flat { get; private set; }

    /// <param name="flat">The model.</param>
    /// <param name="options">The gap and the time.</param>
    /// <param name="heuristic">Makes feasible solutions from those of the relaxations.</param>
    /// <param name="start">A solution that is known to be feasible.</param>
    public static LazyBranchAndCut Run(FlatModel flat, SolveOptions options, PrimalHeuristic heuristic, double[]? start = null)
    {
        var search = new LazyBranchAndCut(flat, options, heuristic);
        search.Offer(start, null);
        var bound = Math.Min(search.Explore([], double.NegativeInfinity), search.closedBound);
        search.Bound = bound;
        search.Termination =
            search.Incumbent is not null && bound >= options.Cutoff(search.Cost) ? Termination.GapReached
            : search.isStopped ? Termination.Stopped
            : double.IsNegativeInfinity(bound) ? Termination.Unbounded
            : double.IsPositiveInfinity(bound) ? Termination.Infeasible
            : Termination.Exhausted;
        return search;
    }

    /// <summary>Searches a node depth first, and gives a lower bound for it.</summary>
    private double Explore(BoundChange[] node, double bound)
    {
        var model = Flat.Model.Copy();
        Array.ForEach(node, model.Narrow);
        if (model.Columns.Exists(column => column.Lower > column.Upper))
        {
            return double.PositiveInfinity;
        }

        var relaxation = new Relaxation(Flat with { Model = model }) { KeepsDuals = Flat.SharedCount > 0 };
        var children = SolveNode(relaxation, node.Length == 0, ref bound);
        Flat = Flat with { LazyRows = [.. relaxation.Added] };
        double BoundOf(BoundChange[] child) => isStopped || bound >= options.Cutoff(Cost) ? bound : Explore([.. node, .. child], bound);
        return children is [_, ..] ? children.Min(BoundOf) : bound;
    }

    /// <summary>
    /// Takes a bound for the tightened model. The solutions that tightening has excluded cost at least what it was done at.
    /// </summary>
    private double Raised(double bound, double proved) => Math.Max(bound, Math.Min(proved, Math.Min(tightenedAt, secantsAt)));

    /// <summary>Raises a node's bound as far as binaries and lazy rows can, and gives its children if that is not enough.</summary>
    private List<BoundChange[]>? SolveNode(Relaxation relaxation, bool isRoot, ref double bound)
    {
        var status = relaxation.Solve(options.Accuracy, options.Budget);
        if (status != LpStatus.Optimal)
        {
            isStopped |= status == LpStatus.Stopped;
            bound = status == LpStatus.Infeasible ? Raised(bound, double.PositiveInfinity) : bound;
            return null;
        }

        var relaxed = relaxation.Values;
        bound = Raised(bound, relaxation.Lp.Objective);
        var version = relaxation.Version;
        if (options.DivesFirst && !SolveMip(relaxation, isRoot, ref bound, ref relaxed))
        {
            return null;
        }

        for (var solves = options.DivesFirst ? 1 : 0; ; solves++)
        {
            var found = heuristic(relaxation, relaxed, enforced, options with { Budget = options.Budget.WithGrace() });
            Offer(found.Values, found.Duals);
            options.Report?.Invoke(Cost, isRoot ? bound : double.NegativeInfinity);
            isStopped |= options.Budget.IsSpent;
            if (bound >= options.Cutoff(Cost) || isStopped || (options.StopsAtFirstSolution && Incumbent is not null))
            {
                return null;
            }

            var hasChanged = Enforce(relaxed, inAllSteps: solves >= MipTuning.SolvesBeforeEnforcingAllSteps) | found.HasNewCuts;
            if (!Interruptible.Try(options.Budget.UntilOverdue(), () => hasChanged |= relaxation.Separate(relaxed, options.Accuracy)))
            {
                isStopped = true;
                return null;
            }

            if (!options.SeeksBound)
            {
                relaxation.Add([.. found.BackOffs.Where(row => solves < MipTuning.MostReplacedBackOffs || row.Role == RowRole.Ordinary)]);
            }
            else if (isRoot)
            {
                AddSecants(relaxation, relaxed);
            }

            if (solves > 0 && !hasChanged && relaxation.Version == version)
            {
                return BranchOnDisjunction(relaxed) ?? BranchAround(relaxation, relaxed, found, bound);
            }

            version = relaxation.Version;
            if (!SolveMip(relaxation, isRoot, ref bound, ref relaxed))
            {
                return null;
            }
        }
    }

    /// <summary>
    /// The relaxation's integer optimum has no feasible solution near its bound. Looks for one with the back-offs kept,
    /// and gives children that cover all other integer values.
    /// </summary>
    private List<BoundChange[]>? BranchAround(Relaxation relaxation, double[] relaxed, HeuristicResult found, double bound)
    {
        if (!options.SeeksBound)
        {
            return null;
        }

        if (found.BackOffs.Count > 0)
        {
            var backedOff = relaxation.Flat with { LazyRows = [.. relaxation.Added, .. found.BackOffs] };
            var primalOnly = options with
            {
                SeeksBound = false,
                Report = null,
                Budget = options.Budget.Part(MipTuning.SideTaskShareOfTime),
            };
            var search = Run(backedOff, primalOnly, heuristic, Incumbent);
            Offer(search.Incumbent, search.Duals);
        }

        closedBound = Math.Min(closedBound, bound);
        var columns = relaxation.Flat.Model.Columns;
        var refused = Enumerable
            .Range(0, Flat.SharedCount)
            .Where(column => columns[column].IsInteger)
            .Except(Flat.IntegerTotals)
            .Except(Flat.Thresholds.SelectMany(each => new[] { each.IsAbove, each.IsBelow }))
            .Select(column => (new BoundChange(column, columns[column].Lower, columns[column].Upper), Math.Round(relaxed[column])));
        var children = NoGoodBranching.Excluding(refused, Flat.Indicators).Take(MipTuning.MostNoGoodNodes - noGoodNodes).ToList();
        noGoodNodes += children.Count;
        return children;
    }

    /// <summary>Raises the bound to that of the relaxation with its integers, and tells whether that has a solution.</summary>
    private bool SolveMip(Relaxation relaxation, bool isRoot, ref double bound, ref double[] relaxed)
    {
        double? rootBound = isRoot ? bound : null;
        TightenBigM(relaxation);
        var model = relaxation.Flat.Model.Copy();
        foreach (var column in Flat.BigMColumns)
        {
            var upper = Math.Max(Flat.Model.Columns[column].Upper, model.Columns[column].Lower);
            model.Narrow(BoundChange.AtMost(column, upper));
        }

        model.Rows.AddRange(relaxation.Added);
        BigM.Write(model, Flat.Indicators, enforced);
        void Report(double _, double proved) =>
            options.Report?.Invoke(Cost, rootBound is { } known ? Raised(known, proved) : double.NegativeInfinity);

        // HiGHS's presolve can cut off the optimum where thresholds follow from each other, as those of carried kWh do.
        var (status, values, reached) = MipRun.Solve(model, options, Report, relaxation.Lp.GetBasis(), Flat.Thresholds.Count == 0);
        bound = Raised(bound, status == LpStatus.Infeasible ? double.PositiveInfinity : reached);
        isStopped |= status == LpStatus.Stopped;
        relaxed = values?[..Flat.Model.Columns.Count] ?? relaxed;
        return values is not null;
    }

    /// <summary>Optimality-based bound tightening, with the first incumbent and with each that is much cheaper.</summary>
    private void TightenBigM(Relaxation relaxation)
    {
        var needsBigM = Flat.Indicators.Count > 0 || enforced.Count > 0;
        var isMuchCheaper = double.IsInfinity(tightenedAt) || tightenedAt - Cost > MipTuning.SavingBeforeTightening * Math.Abs(Cost);
        if (needsBigM && Cost < tightenedAt && isMuchCheaper)
        {
            tightenedAt = Cost;
            Flat = Flat with { Model = Flat.Model.Copy() };
            var budget = options.Budget.Part(MipTuning.SideTaskShareOfTime);
            BigM.CapacityLimits(Flat with { LazyRows = relaxation.Added }, Cost, budget).ForEach(Flat.Model.Narrow);
        }
    }

    /// <summary>
    /// Cuts off variables that lie above their convex curves, by secants over the ranges of solutions cheaper than the incumbent.
    /// </summary>
    private void AddSecants(Relaxation relaxation, double[] relaxed)
    {
        var points = Flat.Points(relaxed);
        var above = points.Sum(point => point.Block.LazyConstraints.Sum(lazy => lazy.AboveCurve(point).Count()));
        var isAffordable = (long)above * Flat.Model.Rows.Count <= MipTuning.MostSecantWork;
        if (above > 0 && isAffordable && secantRounds++ < MipTuning.MostSecantRounds)
        {
            secantsAt = Cost;
            var budget = options.Budget.Part(MipTuning.SideTaskShareOfTime);
            using var cheaper = new ObjectiveCutoffLp(Flat with { LazyRows = relaxation.Added }, Cost, budget);
            relaxation.Add([.. Flat.Parts.Zip(points, cheaper.Secants).SelectMany(rows => rows)]);
        }
    }

    /// <summary>Gives binaries to the complementarities that the values violate, and tells whether any was new.</summary>
    private bool Enforce(double[] values, bool inAllSteps)
    {
        var before = enforced.Count;
        var violated = Flat.Complementarities.Where(pair => pair.IsViolatedBy(values)).ToList();
        var groups = violated.Select(pair => pair.Label.Group).ToHashSet();
        enforced.UnionWith(inAllSteps ? Flat.Complementarities.Where(pair => groups.Contains(pair.Label.Group)) : violated);
        return enforced.Count > before;
    }

    /// <summary>
    /// The two sides of a disjunction that is still violated, because it has no big-M or slips through the solver's tolerance.
    /// </summary>
    private List<BoundChange[]>? BranchOnDisjunction(double[] values)
    {
        var indicators =
            from indicator in Flat.Indicators
            where indicator.IsViolatedBy(values)
            select new List<BoundChange[]>
            {
                new[] { BoundChange.AtLeast(indicator.Binary, 1) },
                new[] { BoundChange.AtMost(indicator.Binary, 0), BoundChange.AtMost(indicator.Amount, 0) },
            };
        var pairs =
            from pair in Flat.Complementarities
            where pair.IsViolatedBy(values)
            select new List<BoundChange[]> { new[] { BoundChange.AtMost(pair.First, 0) }, new[] { BoundChange.AtMost(pair.Second, 0) } };
        return indicators.Concat(pairs).FirstOrDefault();
    }

    private void Offer(double[]? values, DualValues? duals)
    {
        if (values is not null && Flat.Model.Cost(values) is var cost && cost < Cost)
        {
            (Incumbent, Cost, Duals) = (values, cost, duals);
        }
    }
}
