using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>
/// Solves a problem district by district, by Dantzig-Wolfe decomposition: the hub prices the few rows that join them, and blends their answers.
/// It suits many meters behind one connection, whose sizes, peaks and balances would swamp the master of a split by time.
/// </summary>
internal sealed class DantzigWolfeSolver
{
    /// <summary>A few districts that are each larger than this are solved sooner block by block.</summary>
    private const int MostDistrictRows = 40_000;
    private const int FewDistricts = 5;

    private const int MostRounds = 60;
    private const int MostDecidingRounds = 8;
    private const double PenaltyRise = 3;

    /// <summary>Where joint rows are missed even at this many times the first penalty, it is time to ask whether they can be kept at all.</summary>
    private const double Suspicious = 200;

    /// <summary>The share of the time in which prices are sought; the rest is kept for making a solution.</summary>
    private const double PricingShare = 0.7;

    /// <summary>The share of the gap that the blend may keep from the bound; the rest is for the districts' choices.</summary>
    private const double RelaxedShare = 0.3;

    private readonly Partition partition;
    private readonly SolveOptions options;
    private readonly Action<double, double>? report;
    private readonly RestrictedMaster master;
    private readonly List<int> groups;
    private readonly PricingSubproblem[] subproblems;
    private Solution? best;
    private double bound = double.NegativeInfinity;
    private bool isInfeasible;

    private DantzigWolfeSolver(Partition partition, SolveOptions options)
    {
        (this.partition, this.options, master) = (partition, options with { Report = null }, new(partition));
        groups = [.. Enumerable.Range(1, partition.Columns.Length - 1).Where(group => partition.Columns[group].Count > 0)];
        report = options.Report;
        subproblems = Workers.Map(groups.Count, options.Threads, index => new PricingSubproblem(partition, groups[index]));
    }

    private bool IsProved => best is not null && bound >= options.Cutoff(best.Cost);

    /// <summary>Null where the problem does not fall into districts.</summary>
    public static Outcome? Run(Problem problem, SolveOptions options)
    {
        if (
            problem.PartitionSeeds?.Invoke() is not [_, ..] seeds
            || Partition.Of(problem, seeds) is not { } partition
            || (partition.Rows.Length - 1 <= FewDistricts && partition.Rows.Skip(1).Any(rows => rows.Count > MostDistrictRows))
        )
        {
            return null;
        }

        var search = new DantzigWolfeSolver(partition, options);
        var duals = search.Search();
        var termination =
            search.isInfeasible ? Termination.Infeasible
            : search.IsProved ? Termination.GapReached
            : options.Budget.IsSpent ? Termination.Stopped
            : Termination.Exhausted;
        return new(termination, search.best, search.isInfeasible ? double.PositiveInfinity : search.bound) { Duals = new(duals) };
    }

    private DualValues? Search()
    {
        if (Relax(options with { Budget = options.Budget.Part(PricingShare) }) is not { } relaxed)
        {
            return null;
        }

        Realise(relaxed, [.. subproblems.Select(subproblem => subproblem.Submodel.Gather(relaxed.Values))]);
        if (!IsProved && !options.Budget.IsSpent && !relaxed.ViolatesCoupling)
        {
            // What is left of the gap lies in the districts' own choices, and each can settle those by itself.
            var closely = options with { Gap = options.Gap / 4, Budget = options.Budget.Part(PricingShare) };
            var exact = Each(subproblem => subproblem.Search(relaxed.Prices, closely));
            Prove(relaxed.BoundFrom(exact.Sum(each => each.Bound)));
            if (!IsProved)
            {
                Realise(
                    relaxed,
                    [.. subproblems.Zip(exact, (subproblem, each) => each.Best ?? subproblem.Submodel.Gather(relaxed.Values))]
                );
            }
        }

        return relaxed.Duals;
    }

    /// <summary>Prices and blends until the blend is near the bound.</summary>
    private ConvexCombination? Relax(SolveOptions timed)
    {
        var (tolerance, isSuspicious) = (Math.Max(RelaxedShare * options.Gap, 1e-8), false);
        var combination = Propose(new double[partition.CouplingRows.Count], 1, timed) is not null
            ? master.Solve(subproblems, 1, timed)
            : null;
        for (var round = 0; round < MostRounds && combination is not null; round++)
        {
            if (Propose(combination.Prices, 1, timed) is not { } answered)
            {
                break;
            }

            Prove(combination.BoundFrom(answered));
            var next = master.Solve(subproblems, 1, timed);
            if (next is { ViolatesCoupling: true })
            {
                master.PenaltyFactor *= PenaltyRise;
                if (master.PenaltyFactor > Suspicious && !isSuspicious)
                {
                    (isSuspicious, isInfeasible) = (true, MustMiss(timed));
                    if (isInfeasible)
                    {
                        return null;
                    }
                }

                next = master.Solve(subproblems, 1, timed);
            }

            combination = next ?? combination;
            if (
                next is null
                || (
                    !combination.ViolatesCoupling
                    && combination.Cost - bound <= Math.Max(tolerance * Math.Abs(combination.Cost), 0.1 * Tolerance.Zero)
                )
            )
            {
                break;
            }
        }

        return combination;
    }

    /// <summary>Minimises the misses alone, and tells whether some are proved to stay.</summary>
    private bool MustMiss(SolveOptions timed)
    {
        for (
            var round = 0;
            round < MostRounds
                && master.Solve(subproblems, 0, timed) is { ViolatesCoupling: true } combination
                && Propose(combination.Prices, 0, timed) is { } answered;
            round++
        )
        {
            if (combination.BoundFrom(answered) > Math.Max(0.5 * combination.Cost, 1e-3 * master.PenaltyFactor))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Asks every district, and gives a lower bound on what they cost together; null where one has no answer.</summary>
    private double? Propose(double[] prices, double weight, SolveOptions timed)
    {
        var answers = Each(subproblem => subproblem.Propose(prices, weight, timed));
        return Array.TrueForAll(answers, answer => answer.Status == LpStatus.Optimal) ? answers.Sum(answer => answer.Bound) : null;
    }

    /// <summary>Makes each district's choices as its guide has them, blends the proposals that agree, and mends the either-ors that blending breaks.</summary>
    private void Realise(ConvexCombination combination, double[][] guides)
    {
        var timed = options with { Budget = options.Budget.WithGrace() };
        for (var round = 0; round < MostDecidingRounds; round++)
        {
            var prices = combination.Prices;
            if (
                !Workers
                    .Map(subproblems.Length, options.Threads, index => subproblems[index].Decide(guides[index], prices, timed))
                    .All(decided => decided) || master.Solve(subproblems, 1, timed) is not { } next
            )
            {
                return;
            }

            combination = next;
            if (!combination.ViolatesCoupling && Mend(combination, timed) is { } solution && !(best?.Cost <= solution.Cost))
            {
                best = solution;
                Prove(bound);
            }

            // The same prices would bring the same proposals.
            if (
                IsProved
                || (
                    !combination.ViolatesCoupling
                    && prices
                        .Zip(combination.Prices)
                        .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 + (1e-3 * Math.Abs(pair.First)))
                )
            )
            {
                return;
            }

            master.PenaltyFactor *= combination.ViolatesCoupling ? PenaltyRise : 1;
        }
    }

    private Solution? Mend(ConvexCombination combination, SolveOptions timed)
    {
        double[] values = [.. combination.Values];
        var broken = combination
            .Mixed.Where(index => subproblems[index].ViolatesComplementarity(subproblems[index].Submodel.Gather(values)))
            .ToList();

        // The hub alone has no room for the blend's rounding errors where a joint limit binds, but a blended district has.
        if (
            !(
                broken.Count > 0
                    ? broken.TrueForAll(index => Join(index, values, timed))
                    : Join(null, values, timed) || combination.Mixed.Any(index => Join(index, values, timed))
            )
        )
        {
            return null;
        }

        var (flat, rows) = (partition.Flat, new List<Row>());
        var (shared, points) = (values[..flat.SharedCount], flat.Points(values));
        foreach (var point in points)
        {
            foreach (var lazy in point.Block.LazyConstraints)
            {
                lazy.Separate(point, options.Accuracy, rows);
            }
        }

        return rows.Count > 0
            ? null
            : SharedCompletion.Complete(partition.Problem, points, shared)
                ?? (partition.Problem.Definitions.Count == 0 ? new(flat.Model.Cost(values), shared, points) : null);
    }

    /// <summary>Solves the hub and a district as one, with the others held, and tells whether that gave values which keep every choice.</summary>
    private bool Join(int? index, double[] values, SolveOptions timed)
    {
        var joint = index is null ? new Submodel(partition, 0) : new Submodel(partition, 0, groups[index.Value]);
        joint.Flat.Model.Rows.AddRange(partition.CouplingRows.Select(row => joint.Within(row, values)));
        int[] after = [.. Enumerable.Range(master.Submodel.Columns.Length, joint.Columns.Length - master.Submodel.Columns.Length)];
        var relaxation = new Relaxation(
            joint.Flat with
            {
                LazyRows = [.. master.Added, .. index is null ? [] : subproblems[index.Value].Added.Select(row => row.Mapped(after))],
            }
        );
        if (Dive.Run(relaxation, joint.Gather(values), [], timed).Values is not { } own)
        {
            return false;
        }

        joint.Scatter(own, values);
        return true;
    }

    private void Prove(double proved)
    {
        bound = Math.Max(bound, proved);
        report?.Invoke(best?.Cost ?? double.PositiveInfinity, bound);
    }

    private T[] Each<T>(Func<PricingSubproblem, T> ask) =>
        Workers.Map(subproblems.Length, options.Threads, index => ask(subproblems[index]));
}
