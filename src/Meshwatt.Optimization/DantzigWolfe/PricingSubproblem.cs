using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>
/// One subsystem as a problem of its own, integers and all. It answers prices on the coupling constraints with a solution and a bound.
/// Its model is written anew for each solve, so that only those being solved take memory.
/// </summary>
internal sealed class PricingSubproblem(Partition partition, Subsystem subsystem)
{
    private readonly LagrangianBounds bounds = new();

    /// <summary>The prices of its last solve, and those at which another solve is of no use.</summary>
    private double[]? lastPrices;
    private double[]? settledAt;

    public Subsystem Subsystem => subsystem;

    public List<Proposal> Proposals { get; } = [];

    /// <summary>The size of its own cost, by which it shares in the gap.</summary>
    public double Size => Math.Max(Tolerance.Zero, Proposals.Min(proposal => Math.Abs(proposal.Cost)));

    /// <summary>None of its solutions costs less at these prices.</summary>
    public double BoundAt(double[] prices) => bounds.At(prices);

    /// <summary>By how much, at most, any of its solutions is cheaper at these prices than its best proposal.</summary>
    public double GapAt(double[] prices) => CostAt(prices, 1) - bounds.At(prices);

    /// <summary>What its best proposal costs at these prices.</summary>
    public double CostAt(double[] prices, double weight) => Proposals.Min(proposal => proposal.CostAt(prices, weight));

    public bool IsSettledAt(double[] prices) => settledAt is not null && LagrangianBounds.AreSame(settledAt, prices);

    /// <summary>Proposes its optimum where nothing has a price, to the relative gap of the options.</summary>
    public Termination ProposeUnpriced(SolveOptions options)
    {
        lastPrices = new double[partition.CouplingRows.Count];
        var outcome = Solve(lastPrices, 1, null, options with { MayFinishMonolithically = false });
        if (outcome is { Best: null, Termination: Termination.Exhausted })
        {
            outcome = Solve(lastPrices, 1, null, options);
        }

        bounds.Add(lastPrices, outcome.Bound);
        return outcome.Termination;
    }

    /// <summary>Proposes its optimum at these prices, to within an amount of money.</summary>
    public void Propose(double[] prices, double allowance, SolveOptions options)
    {
        var isRepeat = lastPrices is not null && LagrangianBounds.AreSame(lastPrices, prices);
        var before = GapAt(prices);
        var outcome = Solve(prices, 1, allowance, options with { MayFinishMonolithically = isRepeat });
        bounds.Add(prices, outcome.Bound);
        lastPrices = prices;
        var hasGained = GapAt(prices) < DantzigWolfeTuning.GapLeftByProgress * before;
        settledAt = isRepeat && !hasGained && outcome.Termination != Termination.Stopped ? prices : null;
    }

    /// <summary>Proposes its optimum where only the prices count, and gives a lower bound on what it then costs.</summary>
    public double ProposeForPhaseOne(double[] prices, double allowance, SolveOptions options) =>
        Solve(prices, 0, allowance, options with { MayFinishMonolithically = false }).Bound;

    private Outcome Solve(double[] prices, double weight, double? allowance, SolveOptions options)
    {
        var charges = new Dictionary<int, double>();
        foreach (var (row, place, factor) in subsystem.Coupling.Where(term => prices[term.Row] != 0))
        {
            charges[subsystem.Columns[place]] = charges.GetValueOrDefault(subsystem.Columns[place]) - (prices[row] * factor);
        }

        var submodel = new Submodel(partition, [subsystem], column =>
            (weight * partition.Costs[column]) + charges.GetValueOrDefault(column)
        );
        var (problem, offset) = (submodel.Problem, 0.0);
        if (allowance is { } money && Proposals.MinBy(proposal => proposal.CostAt(prices, weight)) is { } best)
        {
            // Gaps are relative, and prices may bring its cost near 0. With this offset the best proposal costs so far below 0 that the
            // gap is the allowance, and anything better is further from 0.
            problem.Shared.Offset = offset = -(money / options.Gap) - best.CostAt(prices, weight);
            problem.StartFrom(column => best.Values[column]);
        }

        var outcome = submodel.Solve(options);
        if (outcome.Termination == Termination.Unbounded)
        {
            outcome = SolveBounded(submodel, options);
        }

        if (outcome.Best is { } solution)
        {
            Proposals.Add(ProposalOf(submodel.ValuesIn(solution)));
        }

        return new(outcome.Termination, outcome.Best, outcome.Bound - offset);
    }

    /// <summary>Where the prices would pay for any capacity, proposes a very large one. That bounds nothing.</summary>
    private static Outcome SolveBounded(Submodel submodel, SolveOptions options)
    {
        var problem = submodel.Problem;
        foreach (var (column, detail) in problem.Details.Index().Where(each => each.Item.Role == SharedRole.Capacity))
        {
            if (double.IsInfinity(problem.Shared.Columns[column].Upper))
            {
                problem.Shared.Narrow(BoundChange.AtMost(column, Math.Ceiling(DantzigWolfeTuning.ArtificialBound * detail.Scale)));
            }
        }

        return Outcome.Unbounded([]) with
        {
            Best = submodel.Solve(options).Best,
        };
    }

    private Proposal ProposalOf(double[] values)
    {
        var activities = new double[partition.CouplingRows.Count];
        subsystem.Coupling.ForEach(term => activities[term.Row] += term.Factor * values[term.Place]);
        return new(values, subsystem.Columns.Select((column, place) => partition.Costs[column] * values[place]).Sum(), activities);
    }
}

/// <summary>A solution of a subproblem, with its own cost and its activity in each coupling constraint: a column of the master.</summary>
internal sealed record Proposal(double[] Values, double Cost, double[] Activities)
{
    /// <summary>Its own cost times a weight, less what the prices pay it.</summary>
    public double CostAt(double[] prices, double weight) =>
        (weight * Cost) - prices.Zip(Activities, (price, activity) => price * activity).Sum();
}
