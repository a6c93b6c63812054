using Meshwatt.Optimization.Exact;
using Meshwatt.Optimization.Native;

namespace Meshwatt.Optimization.Districts;

/// <summary>
/// Solves a problem district by district, by Dantzig-Wolfe decomposition: the hub prices the few rows that join them, and blends their answers.
/// It suits many meters behind one connection, whose sizes, peaks and balances would swamp the master of a split by time.
/// </summary>
internal sealed class DistrictSearch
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
    private readonly Hub hub;
    private readonly List<int> groups;
    private readonly District[] districts;
    private Solution? best;
    private double bound = double.NegativeInfinity;
    private bool isInfeasible;

    private DistrictSearch(Partition partition, SolveOptions options)
    {
        (this.partition, this.options, hub) = (partition, options with { Report = null }, new(partition));
        groups = [.. Enumerable.Range(1, partition.Columns.Length - 1).Where(group => partition.Columns[group].Count > 0)];
        report = options.Report;
        districts = Workers.Map(groups.Count, options.Threads, index => new District(partition, groups[index]));
    }

    private bool IsProved => best is not null && bound >= options.Cutoff(best.Cost);

    /// <summary>Null where the problem does not fall into districts.</summary>
    public static Outcome? Run(Problem problem, SolveOptions options)
    {
        if (
            problem.Anchors?.Invoke() is not [_, ..] anchors
            || Partition.Of(problem, anchors) is not { } partition
            || (partition.Rows.Length - 1 <= FewDistricts && partition.Rows.Skip(1).Any(rows => rows.Count > MostDistrictRows))
        )
        {
            return null;
        }

        var search = new DistrictSearch(partition, options);
        var margins = search.Search();
        var ending =
            search.isInfeasible ? Ending.Infeasible
            : search.IsProved ? Ending.GapReached
            : options.Budget.IsSpent ? Ending.Stopped
            : Ending.Exhausted;
        return new(ending, search.best, search.isInfeasible ? double.PositiveInfinity : search.bound) { Margins = new(margins) };
    }

    private Margins? Search()
    {
        if (Relax(options with { Budget = options.Budget.Part(PricingShare) }) is not { } relaxed)
        {
            return null;
        }

        Realise(relaxed, [.. districts.Select(district => district.Excerpt.Gather(relaxed.Values))]);
        if (!IsProved && !options.Budget.IsSpent && !relaxed.Misses)
        {
            // What is left of the gap lies in the districts' own choices, and each can settle those by itself.
            var closely = options with { Gap = options.Gap / 4, Budget = options.Budget.Part(PricingShare) };
            var exact = Each(district => district.Search(relaxed.Prices, closely));
            Prove(relaxed.BoundFrom(exact.Sum(each => each.Bound)));
            if (!IsProved)
            {
                Realise(relaxed, [.. districts.Zip(exact, (district, each) => each.Best ?? district.Excerpt.Gather(relaxed.Values))]);
            }
        }

        return relaxed.Margins;
    }

    /// <summary>Prices and blends until the blend is near the bound.</summary>
    private Blend? Relax(SolveOptions timed)
    {
        var (tolerance, isSuspicious) = (Math.Max(RelaxedShare * options.Gap, 1e-8), false);
        var blend = Propose(new double[partition.Joints.Count], 1, timed) is not null ? hub.Solve(districts, 1, timed) : null;
        for (var round = 0; round < MostRounds && blend is not null; round++)
        {
            if (Propose(blend.Prices, 1, timed) is not { } answered)
            {
                break;
            }

            Prove(blend.BoundFrom(answered));
            var next = hub.Solve(districts, 1, timed);
            if (next is { Misses: true })
            {
                hub.Sternness *= PenaltyRise;
                if (hub.Sternness > Suspicious && !isSuspicious)
                {
                    (isSuspicious, isInfeasible) = (true, MustMiss(timed));
                    if (isInfeasible)
                    {
                        return null;
                    }
                }

                next = hub.Solve(districts, 1, timed);
            }

            blend = next ?? blend;
            if (next is null || (!blend.Misses && blend.Cost - bound <= Math.Max(tolerance * Math.Abs(blend.Cost), 0.1 * Tolerance.Zero)))
            {
                break;
            }
        }

        return blend;
    }

    /// <summary>Minimises the misses alone, and tells whether some are proved to stay.</summary>
    private bool MustMiss(SolveOptions timed)
    {
        for (
            var round = 0;
            round < MostRounds
                && hub.Solve(districts, 0, timed) is { Misses: true } blend
                && Propose(blend.Prices, 0, timed) is { } answered;
            round++
        )
        {
            if (blend.BoundFrom(answered) > Math.Max(0.5 * blend.Cost, 1e-3 * hub.Sternness))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Asks every district, and gives a lower bound on what they cost together; null where one has no answer.</summary>
    private double? Propose(double[] prices, double weight, SolveOptions timed)
    {
        var answers = Each(district => district.Propose(prices, weight, timed));
        return Array.TrueForAll(answers, answer => answer.Status == LpStatus.Optimal) ? answers.Sum(answer => answer.Bound) : null;
    }

    /// <summary>Makes each district's choices as its guide has them, blends the proposals that agree, and mends the either-ors that blending breaks.</summary>
    private void Realise(Blend blend, double[][] guides)
    {
        var timed = options with { Budget = options.Budget.WithGrace() };
        for (var round = 0; round < MostDecidingRounds; round++)
        {
            var prices = blend.Prices;
            if (
                !Workers
                    .Map(districts.Length, options.Threads, index => districts[index].Decide(guides[index], prices, timed))
                    .All(decided => decided) || hub.Solve(districts, 1, timed) is not { } next
            )
            {
                return;
            }

            blend = next;
            if (!blend.Misses && Mend(blend, timed) is { } solution && !(best?.Cost <= solution.Cost))
            {
                best = solution;
                Prove(bound);
            }

            // The same prices would bring the same proposals.
            if (
                IsProved
                || (
                    !blend.Misses
                    && prices.Zip(blend.Prices).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 + (1e-3 * Math.Abs(pair.First)))
                )
            )
            {
                return;
            }

            hub.Sternness *= blend.Misses ? PenaltyRise : 1;
        }
    }

    private Solution? Mend(Blend blend, SolveOptions timed)
    {
        double[] values = [.. blend.Values];
        var broken = blend.Mixed.Where(index => districts[index].BreaksEitherOr(districts[index].Excerpt.Gather(values))).ToList();

        // The hub alone has no room for the blend's rounding errors where a joint limit binds, but a blended district has.
        if (
            !(
                broken.Count > 0
                    ? broken.TrueForAll(index => Join(index, values, timed))
                    : Join(null, values, timed) || blend.Mixed.Any(index => Join(index, values, timed))
            )
        )
        {
            return null;
        }

        var (flat, rows) = (partition.Flat, new List<Row>());
        var (shared, points) = (values[..flat.SharedCount], flat.Points(values));
        foreach (var point in points)
        {
            foreach (var rule in point.Block.Rules)
            {
                rule.Separate(point, options.Accuracy, rows);
            }
        }

        return rows.Count > 0
            ? null
            : Settlement.Settle(partition.Problem, points, shared)
                ?? (partition.Problem.Definitions.Count == 0 ? new(flat.Model.Cost(values), shared, points) : null);
    }

    /// <summary>Solves the hub and a district as one, with the others held, and tells whether that gave values which keep every choice.</summary>
    private bool Join(int? index, double[] values, SolveOptions timed)
    {
        var joint = index is null ? new Excerpt(partition, 0) : new Excerpt(partition, 0, groups[index.Value]);
        joint.Flat.Model.Rows.AddRange(partition.Joints.Select(row => joint.Within(row, values)));
        int[] after = [.. Enumerable.Range(hub.Excerpt.Columns.Length, joint.Columns.Length - hub.Excerpt.Columns.Length)];
        var relaxation = new Relaxation(
            joint.Flat with
            {
                Seeds = [.. hub.Added, .. index is null ? [] : districts[index.Value].Added.Select(row => row.Mapped(after))],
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

    private T[] Each<T>(Func<District, T> ask) => Workers.Map(districts.Length, options.Threads, index => ask(districts[index]));
}
