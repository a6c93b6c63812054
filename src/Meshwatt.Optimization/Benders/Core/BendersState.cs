using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// What the parts of a Benders search share: the subproblems, their cuts, the master problems and the incumbent. Whoever holds it can add
/// valid cuts and offer solutions. Only a <see cref="BendersProof"/> can raise the bound or exclude solutions.
/// </summary>
internal class BendersState
{
    private SumBalancer? sumBalancer;
    private long earlierMasterWork;

    public BendersState(Problem problem, SolveOptions options)
    {
        Problem = problem;
        Options = options;
        Budget = options.Budget;
        Subproblems = new(problem, options);
        Penalties = new(problem);
        Root = VariableBounds.Of(problem.Shared);
        SumDuals = new double[problem.Sums.Count];
        Accuracy = IterateAccuracy = options.CoarseAccuracy;
        BuildMasters();
    }

    public Problem Problem { get; }

    public SolveOptions Options { get; }

    public Budget Budget { get; set; }

    public SubproblemPool Subproblems { get; }

    public Penalties Penalties { get; }

    /// <summary>The root node's bounds. They hold every solution that is cheaper than the cutoff.</summary>
    public VariableBounds Root { get; private set; }

    /// <summary>The indicator constraints whose amounts the root limits.</summary>
    public IReadOnlyList<Row> BigMRows { get; private set; } = [];

    /// <summary>The master problem that is solved inside a trust region, for the next iterate.</summary>
    public MasterProblem StabilisedMaster { get; private set; } = null!;

    /// <summary>The master problem that is solved for bounds. The two are apart so that each keeps a basis near its next optimum.</summary>
    public MasterProblem BoundingMaster { get; private set; } = null!;

    /// <summary>The accuracy of curves in the subproblems. A coarse outer approximation gives valid cuts too, and sooner.</summary>
    public double Accuracy { get; set; }

    /// <summary>The coarsest <see cref="Accuracy"/> at which an iterate's cost is right to a small part of the gap.</summary>
    public double IterateAccuracy { get; }

    /// <summary>The dual value of each sum in the last iterate.</summary>
    public double[] SumDuals { get; set; }

    public Solution? Incumbent { get; private set; }

    /// <summary>The incumbent's cost; +∞ without one.</summary>
    public double IncumbentCost => Incumbent?.Cost ?? double.PositiveInfinity;

    /// <summary>No solution costs less.</summary>
    public double Bound { get; protected set; } = double.NegativeInfinity;

    /// <summary>A node whose bound reaches this is pruned.</summary>
    public double Cutoff =>
        Incumbent is { Cost: var cost }
            ? cost - (BendersTuning.PruningShareOfGap * (cost - Options.Cutoff(cost)))
            : double.PositiveInfinity;

    public bool IsProved => Incumbent is not null && Bound >= Options.Cutoff(Incumbent.Cost);

    public long MasterWork => earlierMasterWork + StabilisedMaster.Work + BoundingMaster.Work;

    public long Work => MasterWork + Subproblems.Work;

    /// <summary>
    /// Solves the subproblems at these shared values, and may stop once they cost more than <paramref name="ceiling"/>.
    /// A sum needs every block's term, so a problem with sums never stops early.
    /// </summary>
    public Iterate Evaluate(double[] shared, VariableBounds bounds, DualRanges ranges, double ceiling = double.PositiveInfinity)
    {
        var stopAbove = sumBalancer is null ? ceiling : double.PositiveInfinity;
        var iterate = Subproblems.Evaluate(shared, Penalties.Values, ranges, Accuracy, Budget, stopAbove);
        iterate = sumBalancer?.Balance(iterate, bounds, Penalties.Values, Budget) ?? iterate;
        SumDuals = iterate.SumDuals;
        return iterate;
    }

    /// <summary>Makes a feasible solution the incumbent if it is cheaper.</summary>
    public void Offer(Solution? solution)
    {
        if (solution is not null && (Incumbent is null || solution.Cost < Incumbent.Cost))
        {
            Incumbent = solution;
            Report();
        }
    }

    /// <summary>
    /// The master's dual values with the incumbent's integers fixed. Bounds that the search derived have no part in them.
    /// </summary>
    public DualValues? Duals()
    {
        if (Incumbent is null)
        {
            return null;
        }

        var master = new MasterProblem(Problem, Subproblems.Cuts, []);
        var bounds = VariableBounds.Of(Problem.Shared).With(new IntegerVariables(Problem).FixAll(Incumbent.Shared));
        try
        {
            var duals = master.DualsIn(bounds, Problem.Shared.Rows.Count, Options.Budget.WithGrace());
            foreach (var column in Subproblems.HeldByBound)
            {
                duals?.Columns[column] = double.NaN;
            }

            return duals;
        }
        catch (SearchEndedException)
        {
            return null;
        }
    }

    protected void Report() => Options.Report?.Invoke(IncumbentCost, Bound);

    /// <summary>Changes the root's bounds, and with them each indicator's big-M.</summary>
    protected void ChangeRoot(IEnumerable<BoundChange> changes)
    {
        Root = Root.With(changes);
        earlierMasterWork = MasterWork;
        BuildMasters();
    }

    private void BuildMasters()
    {
        BigMRows = Problem
            .Indicators.Where(indicator => BigM.IsUsable(Root.Upper[indicator.Amount]))
            .Select(indicator => BigM.RowOf(indicator, Problem.Shared, Root.Upper[indicator.Amount]))
            .ToList();
        StabilisedMaster = new(Problem, Subproblems.Cuts, BigMRows);
        BoundingMaster = new(Problem, Subproblems.Cuts, BigMRows);
        sumBalancer = Problem.Sums.Count > 0 ? new(Problem, BigMRows) : null;
    }
}
