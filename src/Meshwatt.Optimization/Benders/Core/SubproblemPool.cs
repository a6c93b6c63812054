using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Solves all subproblems at given shared values, and collects their cuts. The results do not depend on the number of threads.
/// </summary>
internal sealed class SubproblemPool(Problem problem, SolveOptions options)
{
    private readonly BatchEvaluation batches = new(problem);
    private readonly Subproblem?[] subproblems = new Subproblem?[problem.Blocks.Count];

    /// <summary>For each block, the result that its last cut was made from.</summary>
    private readonly SubproblemResult?[] lastCut = new SubproblemResult?[problem.Blocks.Count];

    public List<OptimalityCut> Cuts { get; } = [];

    public int Rounds { get; private set; }

    public long Work => subproblems.Sum(subproblem => subproblem?.Work ?? 0);

    /// <inheritdoc cref="Subproblem.HeldByBound"/>
    public IEnumerable<int> HeldByBound => subproblems.SelectMany(subproblem => subproblem?.HeldByBound ?? []);

    public Subproblem this[int block] => subproblems[block] ??= new(problem.Blocks[block], problem, options);

    /// <summary>Solves the subproblems, but only as many as it takes to show that the cost is above <paramref name="ceiling"/>.</summary>
    /// <exception cref="SearchEndedException">The time ran out, or the problem is infeasible or unbounded.</exception>
    public Iterate Evaluate(
        double[] shared,
        double[] penalties,
        DualRanges ranges,
        double accuracy,
        Budget budget,
        double ceiling = double.PositiveInfinity
    )
    {
        Rounds++;
        var elasticCosts = ElasticCosts.Of(problem, penalties, ranges);
        var results = new SubproblemResult[subproblems.Length];
        SubproblemResult? infeasible = null;
        void Solve(int block, Subproblem? neighbour)
        {
            // An elastic subproblem that is infeasible is so for all shared values, and the others need not be solved.
            results[block] = infeasible ?? this[block].Evaluate(shared, elasticCosts, accuracy, budget, neighbour);
            if (results[block].Status == LpStatus.Infeasible)
            {
                infeasible = results[block];
            }
        }

        void SolveBatch(int[] blocks) => Workers.Each(blocks, options.Threads, block => Solve(block, null));
        if (Rounds == 1)
        {
            SolveInChains(Solve);
        }
        else if (batches.Run(shared, Cuts, ceiling, SolveBatch, results) is { } leastCost)
        {
            AddCuts(results, shared);
            return new(shared, leastCost, shared, new double[shared.Length])
            {
                BlockCost = 0,
                Reached = shared,
                DualRanges = ranges,
                SumDuals = ranges.High,
            };
        }

        List<int> With(LpStatus status) => [.. Enumerable.Range(0, results.Length).Where(block => results[block].Status == status)];
        if (infeasible is not null)
        {
            throw new SearchEndedException(Outcome.Infeasible);
        }

        if (With(LpStatus.Stopped).Count > 0)
        {
            throw new SearchEndedException(null);
        }

        if (With(LpStatus.Unbounded) is [_, ..] unbounded)
        {
            RaisePenalties(unbounded, penalties, budget);
            double[] Widest(int sign) => [.. problem.Sums.Select(sum => sign * sum.PenaltyIn(penalties))];
            return Evaluate(shared, penalties, ranges.Including(Widest(1)).Including(Widest(-1)), accuracy, budget);
        }

        AddCuts(results, shared);
        return IterateOf(results, shared, penalties, elasticCosts, ranges);
    }

    /// <summary>All blocks as one model, with the lazy rows that they have so far.</summary>
    public FlatModel Flatten() => Flatten([.. Enumerable.Range(0, subproblems.Length)]);

    /// <summary>The same for some of the blocks.</summary>
    public FlatModel Flatten(IReadOnlyList<int> blocks)
    {
        var flat = FlatModel.Of(problem, blocks.Select(block => problem.Blocks[block]));
        IEnumerable<Row> LazyRowsOf(int block, BlockMap part) => (subproblems[block]?.Lp.Added ?? []).Select(row => row.Mapped(part.Map));
        return flat with { LazyRows = [.. blocks.Zip(flat.Parts, LazyRowsOf).SelectMany(rows => rows)] };
    }

    /// <summary>In the first round, each subproblem of a chain starts from the basis of the one before it.</summary>
    private void SolveInChains(Action<int, Subproblem?> solve)
    {
        var length = (subproblems.Length + SubproblemTuning.Chains - 1) / SubproblemTuning.Chains;
        var chains = Enumerable.Range(0, subproblems.Length).Chunk(Math.Clamp(length, 1, SubproblemTuning.LongestChain)).ToList();
        Workers.Each(chains, options.Threads, chain =>
        {
            foreach (var block in chain)
            {
                solve(block, block == chain[0] ? null : subproblems[block - 1]);
            }
        });
    }

    /// <summary>
    /// A subproblem that profits from capacity at its penalty shows only that the penalty is too low, unless it cannot rise.
    /// </summary>
    private void RaisePenalties(List<int> unbounded, double[] penalties, Budget budget)
    {
        var copied = unbounded.SelectMany(block => problem.Blocks[block].Copies).Select(copy => copy.Shared).Distinct().ToList();
        if (copied.Count == 0 || copied.Min(column => penalties[column]) > PenaltyTuning.Highest)
        {
            throw new SearchEndedException(Outcome.Unbounded(UnboundedRay.Variables(Flatten([unbounded[0]]), _ => 0, budget)));
        }

        copied.ForEach(column => penalties[column] *= PenaltyTuning.RiseWhenUnbounded);
    }

    private Iterate IterateOf(SubproblemResult[] results, double[] shared, double[] penalties, ElasticCosts elasticCosts, DualRanges ranges)
    {
        double[] highest = [.. shared];
        double[] reached = [.. shared];
        var paid = new double[shared.Length];
        var blockCost = results.Sum(result => result.Cost);
        for (var block = 0; block < results.Length; block++)
        {
            var copies = problem.Blocks[block].Copies;
            for (var i = 0; i < copies.Count; i++)
            {
                var (column, value) = (copies[i].Shared, results[block].Copies[i]);
                var deviation = value - shared[column];
                if (problem.Details[column].IsTermOfSum)
                {
                    reached[column] = value;
                    blockCost -= elasticCosts.CostOf(column, deviation);
                }

                highest[column] = Math.Max(highest[column], value);
                paid[column] += Math.Abs(deviation) > Tolerance.Zero ? Math.Abs(deviation) * penalties[column] : 0;
            }
        }

        return new(shared, problem.Shared.Cost(shared) + blockCost, highest, paid)
        {
            BlockCost = blockCost,
            Reached = reached,
            DualRanges = ranges,
            SumDuals = ranges.High,
        };
    }

    private void AddCuts(SubproblemResult?[] results, double[] shared)
    {
        for (var block = 0; block < results.Length; block++)
        {
            if (results[block] is { } result && !ReferenceEquals(result, lastCut[block]))
            {
                lastCut[block] = result;
                Cuts.Add(CutOf(block, result, shared));
            }
        }
    }

    /// <summary>By convexity, the block's cost anywhere is at least its cost here plus the subgradient times the move.</summary>
    private OptimalityCut CutOf(int block, SubproblemResult result, double[] shared)
    {
        List<(int, double)> terms = [(shared.Length + block, 1)];
        var intercept = result.Cost;
        foreach (var (copy, slope) in problem.Blocks[block].Copies.Zip(result.Subgradient))
        {
            if (Math.Abs(slope) > Tolerance.Coefficient)
            {
                terms.Add((copy.Shared, -slope));
                intercept -= slope * shared[copy.Shared];
            }
        }

        return new(block, Row.Of(default, terms, intercept, double.PositiveInfinity));
    }
}
