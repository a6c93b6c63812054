using Meshwatt.Optimization.Exact;

namespace Meshwatt.Optimization.Decomposition;

/// <summary>What the parts of a decomposed search share: the blocks, their cuts, the best solution and the bound.</summary>
internal sealed class SearchState
{
    /// <summary>Limits are found in this many runs, so that threads can share them.</summary>
    private const int LimitParts = 8;

    private Reckoning? reckoning;
    private long earlierMasterWork;
    private double limitedAt = double.PositiveInfinity;

    public SearchState(Problem problem, SolveOptions options)
    {
        Problem = problem;
        Options = options;
        Budget = options.Budget;
        Blocks = new(problem, options);
        Penalties = new(problem);
        Root = Region.Of(problem.Shared);
        Prices = new double[problem.Sums.Count];
        Accuracy = TrialAccuracy = options.Gap < 1e-4 ? options.Accuracy : Math.Clamp(10 * options.Gap, options.Accuracy, 0.2);
        BuildMasters();
    }

    public Problem Problem { get; }

    public SolveOptions Options { get; }

    public Budget Budget { get; set; }

    public BlockPool Blocks { get; }

    public Penalties Penalties { get; }

    /// <summary>Holds every solution that is cheaper than the cutoff.</summary>
    public Region Root { get; private set; }

    /// <summary>The master for steps inside a box.</summary>
    public Master Guide { get; private set; } = null!;

    /// <summary>The master for bounds. It is apart so that each keeps a basis near its next answer.</summary>
    public Master Prover { get; private set; } = null!;

    /// <summary>The accuracy of curves in trials. Coarse rows give valid cuts too, and sooner.</summary>
    public double Accuracy { get; set; }

    /// <summary>The coarsest <see cref="Accuracy"/> at which a trial's cost is right to a small part of the gap.</summary>
    public double TrialAccuracy { get; }

    /// <summary>What one more unit of each sum cost in the last trial.</summary>
    public double[] Prices { get; private set; }

    /// <summary>Whether the last repair that failed had a block of which no solution was found that keeps its rules.</summary>
    public bool HasStuckBlock { get; set; }

    public Solution? Best { get; private set; }

    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>Designs that cannot cost less than this need not be looked at. It is just inside the gap, so that rounding cannot reopen it.</summary>
    public double Cutoff => Best is null ? double.PositiveInfinity : Best.Cost - (0.99 * (Best.Cost - Options.Cutoff(Best.Cost)));

    public bool IsProved => Best is not null && Bound >= Options.Cutoff(Best.Cost);

    public long MasterWork => earlierMasterWork + Guide.Work + Prover.Work;

    public long Work => MasterWork + Blocks.Work;

    /// <summary>The amounts behind switches that are chosen, and do not follow from other columns.</summary>
    private IEnumerable<int> Bought =>
        Problem
            .Purchases.Select(purchase => purchase.Amount)
            .Except(Problem.Thresholds.SelectMany(each => new[] { each.Above, each.Below }));

    /// <summary>Tries a design, and may give it up once it costs more than <paramref name="ceiling"/>. Sums need every block's part, so with them it never does.</summary>
    public Trial Evaluate(double[] shared, Region region, Bands bands, double ceiling = double.PositiveInfinity)
    {
        var trial = Blocks.Evaluate(
            shared,
            Penalties.Values,
            bands,
            Accuracy,
            Budget,
            reckoning is null ? ceiling : double.PositiveInfinity
        );
        trial = reckoning?.Of(trial, region, Penalties.Values, Budget) ?? trial;
        Prices = trial.Prices;
        return trial;
    }

    public void Offer(Solution? solution)
    {
        if (solution is not null && (Best is null || solution.Cost < Best.Cost))
        {
            Best = solution;
            Prove(Bound);
        }
    }

    /// <summary>Takes a lower bound for <see cref="Root"/>. The designs outside that cost at least what it was narrowed at.</summary>
    public void Prove(double bound)
    {
        Bound = Math.Max(Bound, Math.Min(bound, limitedAt));
        Options.Report?.Invoke(Best?.Cost ?? double.PositiveInfinity, Bound);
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
    public void Narrow(IEnumerable<Restriction> restrictions, double cost)
    {
        (Root, limitedAt) = (Root.With(restrictions), Math.Min(limitedAt, cost));
        earlierMasterWork = MasterWork;
        BuildMasters();
    }

    /// <summary>The most of each purchase in any design that costs no more than <paramref name="cost"/>.</summary>
    public List<Restriction> LimitsBelow(double cost)
    {
        var columns = Bought.Where(column => Root.Upper[column] > 0).ToList();
        var parts = columns.Chunk(Math.Max(1, (columns.Count + LimitParts - 1) / LimitParts)).ToList();
        Prover.Minimise(Root, Budget);
        return
        [
            .. Prover
                .AskEach(parts, Options.Threads, (master, part) => master.Limits(part, [], Root, cost + (1e-9 * Math.Abs(cost)), Budget))
                .SelectMany(limits => limits),
        ];
    }

    /// <summary>The prices that the cuts give with the best solution's choices held. The limits that the search derived have no part in them.</summary>
    public Margins? Margins()
    {
        if (Best is null)
        {
            return null;
        }

        var master = new Master(Problem, Blocks.Cuts, []);
        try
        {
            return master.MarginsIn(
                Region.Of(Problem.Shared).With(new Choices(Problem).FixAll(Best.Shared)),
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
            .Purchases.Where(purchase => BigM.IsUsable(Root.Upper[purchase.Amount]))
            .Select(purchase => BigM.RowOf(purchase, Problem.Shared, Root.Upper[purchase.Amount]))
            .ToList();
        (Guide, Prover) = (new(Problem, Blocks.Cuts, rows), new(Problem, Blocks.Cuts, rows));
        reckoning = Problem.Sums.Count > 0 ? new(Problem, rows) : null;
    }
}
