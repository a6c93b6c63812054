using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>Solves all blocks for a design, on several threads, and collects their cuts. The answers do not depend on the number of threads.</summary>
internal sealed class SubproblemPool(Problem problem, SolveOptions options)
{
    /// <summary>In the first round the blocks form chains, in which each starts from the basis of the one before.</summary>
    private const int Chains = 4;
    private const int LongestChain = 16;

    private readonly BatchEvaluation screening = new(problem);
    private readonly Subproblem?[] solvers = new Subproblem?[problem.Blocks.Count];
    private readonly SubproblemResult?[] cut = new SubproblemResult?[problem.Blocks.Count];

    public List<OptimalityCut> Cuts => screening.Cuts;

    public int Rounds { get; private set; }

    public long Work => solvers.Sum(solver => solver?.Work ?? 0);

    /// <inheritdoc cref="Subproblem.HasBackedOff"/>
    public bool HasBackedOff => Array.Exists(solvers, solver => solver is { HasBackedOff: true });

    /// <summary>Solves the blocks for a design, but only as many as it takes to show that it costs more than <paramref name="ceiling"/>.</summary>
    /// <exception cref="SearchEndedException">The time ran out, or a block settles the whole problem.</exception>
    public Iterate Evaluate(
        double[] shared,
        double[] penalties,
        DualRanges bands,
        double accuracy,
        Budget budget,
        double ceiling = double.PositiveInfinity
    )
    {
        Rounds++;
        var elasticity = ElasticCosts.Of(problem, penalties, bands);
        var answers = new SubproblemResult[solvers.Length];
        SubproblemResult? infeasible = null;
        void Solve(int index, Subproblem? neighbour)
        {
            // One block that has no solution settles the whole problem.
            answers[index] = infeasible ?? SolverOf(index).Evaluate(shared, elasticity, accuracy, budget, neighbour);
            if (answers[index].Status == LpStatus.Infeasible)
            {
                infeasible = answers[index];
            }
        }

        if (Rounds == 1)
        {
            var chains = Enumerable
                .Range(0, solvers.Length)
                .Chunk(Math.Clamp((solvers.Length + Chains - 1) / Chains, 1, LongestChain))
                .ToList();
            Workers.Each(chains, options.Threads, chain =>
                Array.ForEach(chain, index => Solve(index, index == chain[0] ? null : solvers[index - 1]))
            );
        }
        else if (
            screening.Run(shared, ceiling, batch => Workers.Each(batch, options.Threads, index => Solve(index, null)), answers) is { } least
        )
        {
            AddCuts(answers, shared);
            return new(shared, least, shared, new double[shared.Length])
            {
                BlockCost = 0,
                Reached = shared,
                DualRanges = bands,
                SumDuals = bands.High,
            };
        }

        List<int> With(LpStatus status) => [.. Enumerable.Range(0, answers.Length).Where(index => answers[index].Status == status)];
        if (infeasible is not null)
        {
            throw new SearchEndedException(new(Termination.Infeasible, null, double.PositiveInfinity));
        }

        if (With(LpStatus.Stopped).Count > 0)
        {
            throw new SearchEndedException(null);
        }

        if (With(LpStatus.Unbounded) is [var first, ..] unbounded)
        {
            // A block that profits from capacity at its penalty shows only that the penalty is too low.
            var copied = unbounded.SelectMany(index => problem.Blocks[index].Copies).Select(copy => copy.Shared).Distinct().ToList();
            if (copied.Count == 0 || copied.Min(column => penalties[column]) > Penalties.Highest)
            {
                var growing = UnboundedRay.Variables(Flatten([first]), _ => 0, budget);
                throw new SearchEndedException(new(Termination.Unbounded, null, double.NegativeInfinity) { UnboundedVariables = growing });
            }

            copied.ForEach(column => penalties[column] *= 10);
            double[] Widest(int sign) => [.. problem.Sums.Select(sum => sign * sum.PenaltyIn(penalties))];
            return Evaluate(shared, penalties, bands.Including(Widest(1)).Including(Widest(-1)), accuracy, budget);
        }

        double[] most = [.. shared],
            reached = [.. shared],
            paid = new double[shared.Length];
        var blockCost = answers.Sum(answer => answer.Cost);
        for (var index = 0; index < answers.Length; index++)
        {
            var (answer, copies) = (answers[index], problem.Blocks[index].Copies);
            for (var i = 0; i < copies.Count; i++)
            {
                var column = copies[i].Shared;
                if (problem.Details[column].Role is SharedRole.Allocation or SharedRole.Subtotal)
                {
                    reached[column] = answer.Copies[i];
                    blockCost -= elasticity.CostOf(column, answer.Copies[i] - shared[column]);
                }

                most[column] = Math.Max(most[column], answer.Copies[i]);
                paid[column] += Math.Abs(answer.Copies[i] - shared[column]) is > Tolerance.Zero and var miss ? miss * penalties[column] : 0;
            }
        }

        AddCuts(answers, shared);
        return new(shared, problem.Shared.Cost(shared) + blockCost, most, paid)
        {
            BlockCost = blockCost,
            Reached = reached,
            DualRanges = bands,
            SumDuals = bands.High,
        };
    }

    /// <summary>After an evaluation of about this cost, a solution of each block that keeps every rule, where one is found.</summary>
    public Point?[] Realise(double cost, Budget budget, bool mayMissLinks) =>
        Workers.Map(solvers.Length, options.Threads, index =>
            SolverOf(index).Realise(budget, Math.Abs(cost) / solvers.Length, mayMissLinks)
        );

    /// <summary>The same for one block, which is first given a design of its own.</summary>
    public Point? RealiseOne(int index, double[] shared, ElasticCosts elasticity, double cost, Budget budget)
    {
        SolverOf(index).Evaluate(shared, elasticity, options.Accuracy, budget, null);
        return SolverOf(index).Realise(budget, Math.Abs(cost) / solvers.Length, mayMissLinks: true);
    }

    /// <summary>Some blocks as one model, with the rows that their rules have asked for.</summary>
    public FlatModel Flatten(IReadOnlyList<int> blocks)
    {
        var flat = FlatModel.Of(problem, blocks.Select(index => problem.Blocks[index]));
        return flat with
        {
            LazyRows =
            [
                .. blocks.Zip(flat.Parts).SelectMany(each => (solvers[each.First]?.Added ?? []).Select(row => row.Mapped(each.Second.Map))),
            ],
        };
    }

    private Subproblem SolverOf(int index) => solvers[index] ??= new(problem.Blocks[index], problem, options);

    private void AddCuts(SubproblemResult?[] answers, double[] shared)
    {
        for (var index = 0; index < answers.Length; index++)
        {
            if (answers[index] is { } answer && !ReferenceEquals(answer, cut[index]))
            {
                Cuts.Add(CutOf(index, cut[index] = answer, shared));
            }
        }
    }

    /// <summary>The block's cost is at least its cost here plus the slopes times the move.</summary>
    private OptimalityCut CutOf(int index, SubproblemResult answer, double[] shared)
    {
        var (terms, floor) = (new List<(int, double)> { (shared.Length + index, 1) }, answer.Cost);
        foreach (var (copy, slope) in problem.Blocks[index].Copies.Zip(answer.Slopes).Where(each => Math.Abs(each.Second) > 1e-9))
        {
            terms.Add((copy.Shared, -slope));
            floor -= slope * shared[copy.Shared];
        }

        return new(index, Row.Of(default, terms, floor, double.PositiveInfinity));
    }
}

/// <summary>A design, and what the blocks made of it.</summary>
/// <param name="Shared">The shared columns.</param>
/// <param name="Cost">Their cost and the blocks', penalties included; for a trial that was given up, only a lower limit.</param>
/// <param name="Highest">For each column, the highest of its value and its copies.</param>
/// <param name="PenaltyPaid">For each column, the penalty that blocks paid to leave it.</param>
internal sealed record Iterate(double[] Shared, double Cost, double[] Highest, double[] PenaltyPaid)
{
    /// <summary>Whether its blocks are far from making do with the design.</summary>
    public bool IsFarFromFeasible => PenaltyPaid.Sum() > 0.01 * Math.Abs(Cost);

    /// <summary>The blocks' cost, without what they paid and earned for leaving their parts of sums.</summary>
    public required double BlockCost { get; init; }

    /// <summary>The design that was tried, with each part of a sum as its block made it.</summary>
    public required double[] Reached { get; init; }

    /// <summary>What one more unit of each sum costs here.</summary>
    public required double[] SumDuals { get; init; }

    /// <summary>The bands that it was tried with, widened to hold those prices.</summary>
    public required DualRanges DualRanges { get; init; }
}

/// <summary>Ends a decomposed search from deep inside it.</summary>
internal sealed class SearchEndedException(Outcome? outcome) : Exception
{
    /// <summary>Null where the time ran out.</summary>
    public Outcome? Outcome { get; } = outcome;
}
