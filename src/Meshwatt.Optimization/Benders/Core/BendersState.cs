using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>What the parts of a decomposed search share: the blocks, their cuts, the best solution and the bound.</summary>
internal sealed class BendersState
{
    /// <summary>Limits are found in this many runs, so that threads can share them.</summary>
    private const int LimitParts = 8;

    private SumBalancer? sumBalancer;
    private long earlierMasterWork;
    private double limitedAt = double.PositiveInfinity;

    public BendersState(Problem problem, SolveOptions options)
    {
        Problem = problem;
        Options = options;
        Budget = options.Budget;
        Subproblems = new(problem, options);
        Penalties = new(problem);
        Root = VariableBounds.Of(problem.Shared);
        SumDuals = new double[problem.Sums.Count];
        Accuracy = IterateAccuracy = options.Gap < 1e-4 ? options.Accuracy : Math.Clamp(10 * options.Gap, options.Accuracy, 0.2);
        BuildMasters();
    }

    public Problem Problem { get; }

    public SolveOptions Options { get; }

    public Budget Budget { get; set; }

    public SubproblemPool Subproblems { get; }

    public Penalties Penalties { get; }

    /// <summary>Holds every solution that is cheaper than the cutoff.</summary>
    public VariableBounds Root { get; private set; }

    /// <summary>The master for steps inside a box.</summary>
    public MasterProblem StabilisedMaster { get; private set; } = null!;

    /// <summary>The master for bounds. It is apart so that each keeps a basis near its next answer.</summary>
    public MasterProblem BoundingMaster { get; private set; } = null!;

    /// <summary>The accuracy of curves in trials. Coarse rows give valid cuts too, and sooner.</summary>
    public double Accuracy { get; set; }

    /// <summary>The coarsest <see cref="Accuracy"/> at which a trial's cost is right to a small part of the gap.</summary>
    public double IterateAccuracy { get; }

    /// <summary>What one more unit of each sum cost in the last trial.</summary>
    public double[] SumDuals { get; private set; }

    /// <summary>Whether the last repair that failed had a block of which no solution was found that keeps its rules.</summary>
    public bool HasStuckBlock { get; set; }

    public Solution? Incumbent { get; private set; }

    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>Designs that cannot cost less than this need not be looked at. It is just inside the gap, so that rounding cannot reopen it.</summary>
    public double Cutoff =>
        Incumbent is null ? double.PositiveInfinity : Incumbent.Cost - (0.99 * (Incumbent.Cost - Options.Cutoff(Incumbent.Cost)));

    public bool IsProved => Incumbent is not null && Bound >= Options.Cutoff(Incumbent.Cost);

    public long MasterWork => earlierMasterWork + StabilisedMaster.Work + BoundingMaster.Work;

    public long Work => MasterWork + Subproblems.Work;

    /// <summary>The amounts behind switches that are chosen, and do not follow from other columns.</summary>
    private IEnumerable<int> Bought =>
        Problem
            .Indicators.Select(indicator => indicator.Amount)
            .Except(Problem.Thresholds.SelectMany(each => new[] { each.Above, each.Below }));

    /// <summary>Tries a design, and may give it up once it costs more than <paramref name="ceiling"/>. Sums need every block's part, so with them it never does.</summary>
    public Iterate Evaluate(double[] shared, VariableBounds bounds, DualRanges bands, double ceiling = double.PositiveInfinity)
    {
        var iterate = Subproblems.Evaluate(
            shared,
            Penalties.Values,
            bands,
            Accuracy,
            Budget,
            sumBalancer is null ? ceiling : double.PositiveInfinity
        );
        iterate = sumBalancer?.Of(iterate, bounds, Penalties.Values, Budget) ?? iterate;
        SumDuals = iterate.SumDuals;
        return iterate;
    }

    public void Offer(Solution? solution)
    {
        if (solution is not null && (Incumbent is null || solution.Cost < Incumbent.Cost))
        {
            Incumbent = solution;
            RaiseBound(Bound);
        }
    }

    /// <summary>Takes a lower bound for <see cref="Root"/>. The designs outside that cost at least what it was narrowed at.</summary>
    public void RaiseBound(double bound)
    {
        Bound = Math.Max(Bound, Math.Min(bound, limitedAt));
        Options.Report?.Invoke(Incumbent?.Cost ?? double.PositiveInfinity, Bound);
    }

    /// <summary>Shrinks each purchase's limit to the most that the cuts allow up to a cost, which makes its fixed cost count in the relaxation.</summary>
    public void ShrinkLimits(double cost)
    {
        if (double.IsInfinity(cost) || !Bought.Any())
        {
            return;
        }

        Narrow(LimitsBelow(Math.Min(limitedAt, cost)), cost);
    }

    /// <summary>Takes restrictions that every design keeps which costs less than <paramref name="cost"/>, and ties each purchase to its new limit.</summary>
    public void Narrow(IEnumerable<BoundChange> changes, double cost)
    {
        (Root, limitedAt) = (Root.With(changes), Math.Min(limitedAt, cost));
        earlierMasterWork = MasterWork;
        BuildMasters();
    }

    /// <summary>The most of each purchase in any design that costs no more than <paramref name="cost"/>.</summary>
    public List<BoundChange> LimitsBelow(double cost)
    {
        var columns = Bought.Where(column => Root.Upper[column] > 0).ToList();
        var parts = columns.Chunk(Math.Max(1, (columns.Count + LimitParts - 1) / LimitParts)).ToList();
        BoundingMaster.Minimise(Root, Budget);
        return
        [
            .. BoundingMaster
                .AskEach(parts, Options.Threads, (master, part) => master.Limits(part, [], Root, cost + (1e-9 * Math.Abs(cost)), Budget))
                .SelectMany(limits => limits),
        ];
    }

    /// <summary>The prices that the cuts give with the best solution's choices held. The limits that the search derived have no part in them.</summary>
    public DualValues? Duals()
    {
        if (Incumbent is null)
        {
            return null;
        }

        var master = new MasterProblem(Problem, Subproblems.Cuts, []);
        try
        {
            return master.DualsIn(
                VariableBounds.Of(Problem.Shared).With(new IntegerVariables(Problem).FixAll(Incumbent.Shared)),
                Problem.Shared.Rows.Count,
                Options.Budget.WithGrace()
            );
        }
        catch (SearchEndedException)
        {
            return null;
        }
    }

    private void BuildMasters()
    {
        var rows = Problem
            .Indicators.Where(indicator => BigM.IsUsable(Root.Upper[indicator.Amount]))
            .Select(indicator => BigM.RowOf(indicator, Problem.Shared, Root.Upper[indicator.Amount]))
            .ToList();
        (StabilisedMaster, BoundingMaster) = (new(Problem, Subproblems.Cuts, rows), new(Problem, Subproblems.Cuts, rows));
        sumBalancer = Problem.Sums.Count > 0 ? new(Problem, rows) : null;
    }
}
