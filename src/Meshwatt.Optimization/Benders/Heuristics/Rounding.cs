using Meshwatt.Optimization.Benders.Core;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>Finds a good solution near the relaxed optimum: it rounds the counts one at a time, pays for what is in use, and tries dropping each purchase.</summary>
internal sealed class Rounding(BendersState state, TrustRegionBenders benders, IntegerVariables integers, double tolerance)
{
    private const int RoundsPerTry = 3;
    private const int MostThresholdPasses = 4;

    /// <summary>Once a trial is within this share of the gap, only purchases below the second share of their scale are questioned.</summary>
    private const double SafeShare = 0.8;
    private const double SmallUse = 0.02;

    /// <summary>Roundings that leave the blocks short, and cost this share more than the relaxation, are taken back, at most so many times.</summary>
    private const double DeadEnd = 0.05;
    private const int MostReleases = 8;

    private readonly Problem problem = state.Problem;
    private readonly ConstraintBackOff backOff = new(state, benders, integers, tolerance);

    /// <summary>The trial that is nearest to a good solution, for a search that is stopped. Null once it has been repaired.</summary>
    public Iterate? Latest { get; private set; }

    /// <param name="relaxed">The best trial with no choice whole.</param>
    /// <param name="within">A part of the tree to stay in.</param>
    public void Run(Iterate relaxed, VariableBounds? within = null)
    {
        var (bounds, best) = within is null ? FollowThresholds(relaxed) : (within, relaxed);
        (bounds, best) = RoundCounts(bounds, best);
        best = Refined(bounds, best);
        if (integers.Small.Count > 0)
        {
            bounds = bounds.With(integers.RoundSmall(best.Shared));
            best = Refined(bounds, best);
        }

        if (within is not null && best.Cost >= state.Incumbent?.Cost)
        {
            return;
        }

        Latest = best;
        var paid = CostWithPurchases(best);
        if (DropPurchases(bounds, best) is { } leaner)
        {
            state.Offer(backOff.Repaired(Latest = leaner));
        }

        if (!(state.Incumbent?.Cost <= paid))
        {
            state.Offer(backOff.Repaired(best));
        }

        Latest = null;
    }

    /// <summary>Makes a solution that buys what the start does, in sizes that suit this problem. Gives the trial behind it.</summary>
    public Iterate? Follow(double[] start)
    {
        var told = problem
            .Indicators.Where(indicator => problem.Details[indicator.Amount].Start is not null)
            .Select(indicator => indicator.Binary)
            .ToHashSet();
        var bounds = state.Root.With(
            integers.Columns.SelectMany(column =>
                told.Contains(column) ? integers.Keep(column, start)
                : problem.Details[column].Start is null ? []
                : integers.Fix(column, Math.Round(start[column]))
            )
        );
        if (
            benders.Run(bounds, start, tolerance, double.PositiveInfinity, 10 * RoundsPerTry).Best is not { } best
            || best.IsFarFromFeasible
        )
        {
            return null;
        }

        state.Offer(backOff.Repaired(Latest = best));
        Latest = null;
        return best;
    }

    private Iterate Refined(VariableBounds bounds, Iterate from) =>
        benders.Run(bounds, from.Shared, tolerance, double.PositiveInfinity, 10 * RoundsPerTry).Best ?? from;

    /// <summary>What a trial costs once it pays the whole fixed cost of all that it uses.</summary>
    private double CostWithPurchases(Iterate iterate) =>
        iterate.Cost
        + integers
            .Columns.Where(integers.IsPurchase)
            .Sum(column =>
                problem.Shared.Columns[column].Cost * (Math.Sign(integers.Use(column, iterate.Shared)) - iterate.Shared[column])
            );

    /// <summary>Holds each threshold on the side where the best solution has it, and descends, until the solution stays on those sides.</summary>
    private (VariableBounds Region, Iterate Best) FollowThresholds(Iterate best)
    {
        var (bounds, sides) = (state.Root, Array.Empty<double>());
        for (var pass = 0; pass < MostThresholdPasses && problem.Thresholds.Count > 0; pass++)
        {
            var solution = Repair.Run(state, best);
            state.Offer(solution);
            double[] next = [.. problem.Thresholds.Select(threshold => threshold.SideAt(solution?.Shared ?? best.Shared))];
            var held = state.Root.With(problem.Thresholds.Zip(next).SelectMany(each => integers.Fix(each.First.IsAbove, each.Second)));
            if (
                next.SequenceEqual(sides)
                || state.IsProved
                || benders.Run(held, best.Shared, tolerance, double.PositiveInfinity, 10 * RoundsPerTry).Best is not { } iterate
            )
            {
                break;
            }

            (bounds, best, sides) = (held, iterate, next);
        }

        return (bounds, best);
    }

    private (VariableBounds Region, Iterate Best) RoundCounts(VariableBounds bounds, Iterate best)
    {
        var (upper, tooDear, releases) = (bounds.Upper, best.Cost + (DeadEnd * Math.Abs(best.Cost)), 0);
        while (
            integers
                .Columns.Where(column =>
                    !integers.IsIndicator(column)
                    && !IsCountOfSwitches(column)
                    && !integers.Small.Contains(column)
                    && integers.IsFractional(column, best.Shared)
                )
                .OrderByDescending(column => releases == 0 ? IsTotal(column) : !IsTotal(column))
                .ThenByDescending(column => Weight(column, best.Shared))
                .Select(column => (int?)column)
                .FirstOrDefault()
                is { } next
        )
        {
            var sides = new[] { integers.Down(next, best.Shared), integers.Up(next, best.Shared) }
                .Select(side => bounds.With(side))
                .Select(side => (Region: side, Bound: benders.Estimate(side, best.Shared)))
                .OrderBy(side => side.Bound)
                .ToList();
            (VariableBounds Region, Iterate Trial)? chosen = null;
            var cutoff = double.PositiveInfinity;
            foreach (var side in sides)
            {
                var tried = benders.Run(side.Region, best.Shared, tolerance, cutoff, RoundsPerTry);
                if (tried.Best is { } iterate && (chosen is null || iterate.Cost < chosen.Value.Trial.Cost))
                {
                    // The other side has had no cuts of its own, so it is only worth trying if it still looks clearly better, or this one may not work at all.
                    (chosen, cutoff) = (
                        (side.Region, iterate),
                        iterate.IsFarFromFeasible ? iterate.Cost : Math.Max(side.Bound, tried.Bound) - (tolerance * Math.Abs(iterate.Cost))
                    );
                }
            }

            if (chosen is null)
            {
                break;
            }

            if (
                chosen.Value.Trial.IsFarFromFeasible
                && benders.Estimate(chosen.Value.Region, best.Shared) > tooDear
                && releases++ < MostReleases
            )
            {
                // An earlier rounding down has left too little. The cuts now know that, so all of those are made again, and totals last.
                bounds = bounds with { Upper = upper };
                best = Refined(bounds, best);
                continue;
            }

            (bounds, best) = chosen.Value;
        }

        var counts = integers.Columns.Where(column =>
            problem.Details[column].Role == SharedRole.Capacity
            && !integers.Small.Contains(column)
            && Tolerance.IsWhole(best.Shared[column])
        );
        return (bounds.With(counts.Select(column => BoundChange.Exactly(column, Math.Round(best.Shared[column])))), best);
    }

    private Iterate? DropPurchases(VariableBounds counted, Iterate best)
    {
        var bought = integers
            .Columns.Where(integers.IsPurchase)
            .ToDictionary(column => column, column => integers.Use(column, best.Shared) > 0);
        VariableBounds Current() => counted.With(bought.SelectMany(each => integers.Fix(each.Key, each.Value ? 1 : 0)));
        if (!bought.ContainsValue(true) || benders.Run(Current(), best.Shared, tolerance, double.PositiveInfinity, 1).Best is not { } paid)
        {
            return null;
        }

        var cost = Math.Min(paid.Cost, CostWithPurchases(best));
        Iterate? leaner = null;
        foreach (
            var column in bought
                .Keys.Where(column => bought[column])
                .OrderBy(column => integers.Use(column, best.Shared) / (1e-9 + problem.Shared.Columns[column].Cost))
                .ToList()
        )
        {
            if (
                state.Bound >= cost - (SafeShare * (cost - state.Options.Cutoff(cost)))
                && integers.Use(column, (leaner ?? best).Shared) > SmallUse
            )
            {
                continue;
            }

            bought[column] = false;
            var tried = benders.Run(Current(), (leaner ?? best).Shared, tolerance, cost, RoundsPerTry);
            if (tried.Best is { } iterate && iterate.Cost < cost)
            {
                (leaner, Latest, cost) = (iterate, iterate, iterate.Cost);
            }
            else
            {
                bought[column] = true;
            }
        }

        return leaner is null ? null
            : benders.Run(Current(), leaner.Shared, tolerance, double.PositiveInfinity, 5 * RoundsPerTry).Best is { } last
            && last.Cost < cost
                ? last
            : leaner;
    }

    private bool IsTotal(int column) => problem.Details[column].Role == SharedRole.IntegerTotal;

    private bool IsCountOfSwitches(int column) =>
        IsTotal(column)
        && problem.Shared.Rows.Exists(row => row.Columns.Contains(column) && Array.Exists(row.Columns, integers.IsIndicator));

    private double Weight(int column, double[] shared) =>
        (1 + problem.Shared.Columns[column].Cost) * (shared[column] - Math.Floor(shared[column]));
}
