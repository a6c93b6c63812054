namespace Meshwatt.Optimization.Decomposition;

/// <summary>Finds a good solution near the relaxed optimum: it rounds the counts one at a time, pays for what is in use, and tries dropping each purchase.</summary>
internal sealed class Rounding(SearchState state, Descent descent, Choices choices, double tolerance)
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
    private readonly Retreat retreat = new(state, descent, choices, tolerance);

    /// <summary>The trial that is nearest to a good solution, for a search that is stopped. Null once it has been repaired.</summary>
    public Trial? Latest { get; private set; }

    /// <param name="relaxed">The best trial with no choice whole.</param>
    /// <param name="within">A part of the tree to stay in.</param>
    public void Run(Trial relaxed, Region? within = null)
    {
        var (region, best) = within is null ? FollowThresholds(relaxed) : (within, relaxed);
        (region, best) = RoundCounts(region, best);
        best = Refined(region, best);
        if (choices.Small.Count > 0)
        {
            region = region.With(choices.RoundSmall(best.Shared));
            best = Refined(region, best);
        }

        if (within is not null && best.Cost >= state.Best?.Cost)
        {
            return;
        }

        Latest = best;
        var paid = CostWithPurchases(best);
        if (DropPurchases(region, best) is { } leaner)
        {
            state.Offer(retreat.Repaired(Latest = leaner));
        }

        if (!(state.Best?.Cost <= paid))
        {
            state.Offer(retreat.Repaired(best));
        }

        Latest = null;
    }

    /// <summary>Makes a solution that buys what the start does, in sizes that suit this problem. Gives the trial behind it.</summary>
    public Trial? Follow(double[] start)
    {
        var told = problem
            .Purchases.Where(purchase => problem.Details[purchase.Amount].Start is not null)
            .Select(purchase => purchase.Switch)
            .ToHashSet();
        var region = state.Root.With(
            choices.Columns.SelectMany(column =>
                told.Contains(column) ? choices.Keep(column, start)
                : problem.Details[column].Start is null ? []
                : choices.Fix(column, Math.Round(start[column]))
            )
        );
        if (descent.Run(region, start, tolerance, double.PositiveInfinity, 10 * RoundsPerTry).Best is not { } best || best.PaysMuch)
        {
            return null;
        }

        state.Offer(retreat.Repaired(Latest = best));
        Latest = null;
        return best;
    }

    private Trial Refined(Region region, Trial from) =>
        descent.Run(region, from.Shared, tolerance, double.PositiveInfinity, 10 * RoundsPerTry).Best ?? from;

    /// <summary>What a trial costs once it pays the whole fixed cost of all that it uses.</summary>
    private double CostWithPurchases(Trial trial) =>
        trial.Cost
        + choices
            .Columns.Where(choices.IsPurchase)
            .Sum(column => problem.Shared.Columns[column].Cost * (Math.Sign(choices.Use(column, trial.Shared)) - trial.Shared[column]));

    /// <summary>Holds each threshold on the side where the best solution has it, and descends, until the solution stays on those sides.</summary>
    private (Region Region, Trial Best) FollowThresholds(Trial best)
    {
        var (region, sides) = (state.Root, Array.Empty<double>());
        for (var pass = 0; pass < MostThresholdPasses && problem.Thresholds.Count > 0; pass++)
        {
            var solution = Repair.Run(state, best);
            state.Offer(solution);
            double[] next = [.. problem.Thresholds.Select(threshold => threshold.At(solution?.Shared ?? best.Shared))];
            var held = state.Root.With(problem.Thresholds.Zip(next).SelectMany(each => choices.Fix(each.First.Switch, each.Second)));
            if (
                next.SequenceEqual(sides)
                || state.IsProved
                || descent.Run(held, best.Shared, tolerance, double.PositiveInfinity, 10 * RoundsPerTry).Best is not { } trial
            )
            {
                break;
            }

            (region, best, sides) = (held, trial, next);
        }

        return (region, best);
    }

    private (Region Region, Trial Best) RoundCounts(Region region, Trial best)
    {
        var (upper, tooDear, releases) = (region.Upper, best.Cost + (DeadEnd * Math.Abs(best.Cost)), 0);
        while (
            choices
                .Columns.Where(column =>
                    !choices.IsSwitch(column)
                    && !IsCountOfSwitches(column)
                    && !choices.Small.Contains(column)
                    && choices.IsUndecided(column, best.Shared)
                )
                .OrderByDescending(column => releases == 0 ? IsTotal(column) : !IsTotal(column))
                .ThenByDescending(column => Weight(column, best.Shared))
                .Select(column => (int?)column)
                .FirstOrDefault()
                is { } next
        )
        {
            var sides = new[] { choices.Down(next, best.Shared), choices.Up(next, best.Shared) }
                .Select(side => region.With(side))
                .Select(side => (Region: side, Bound: descent.Estimate(side, best.Shared)))
                .OrderBy(side => side.Bound)
                .ToList();
            (Region Region, Trial Trial)? chosen = null;
            var cutoff = double.PositiveInfinity;
            foreach (var side in sides)
            {
                var tried = descent.Run(side.Region, best.Shared, tolerance, cutoff, RoundsPerTry);
                if (tried.Best is { } trial && (chosen is null || trial.Cost < chosen.Value.Trial.Cost))
                {
                    // The other side has had no cuts of its own, so it is only worth trying if it still looks clearly better, or this one may not work at all.
                    (chosen, cutoff) = (
                        (side.Region, trial),
                        trial.PaysMuch ? trial.Cost : Math.Max(side.Bound, tried.Bound) - (tolerance * Math.Abs(trial.Cost))
                    );
                }
            }

            if (chosen is null)
            {
                break;
            }

            if (chosen.Value.Trial.PaysMuch && descent.Estimate(chosen.Value.Region, best.Shared) > tooDear && releases++ < MostReleases)
            {
                // An earlier rounding down has left too little. The cuts now know that, so all of those are made again, and totals last.
                region = region with { Upper = upper };
                best = Refined(region, best);
                continue;
            }

            (region, best) = chosen.Value;
        }

        var counts = choices.Columns.Where(column =>
            problem.Details[column].Role == SharedRole.Capacity && !choices.Small.Contains(column) && Tolerance.IsWhole(best.Shared[column])
        );
        return (region.With(counts.Select(column => Restriction.Exactly(column, Math.Round(best.Shared[column])))), best);
    }

    private Trial? DropPurchases(Region counted, Trial best)
    {
        var bought = choices
            .Columns.Where(choices.IsPurchase)
            .ToDictionary(column => column, column => choices.Use(column, best.Shared) > 0);
        Region Current() => counted.With(bought.SelectMany(each => choices.Fix(each.Key, each.Value ? 1 : 0)));
        if (!bought.ContainsValue(true) || descent.Run(Current(), best.Shared, tolerance, double.PositiveInfinity, 1).Best is not { } paid)
        {
            return null;
        }

        var cost = Math.Min(paid.Cost, CostWithPurchases(best));
        Trial? leaner = null;
        foreach (
            var column in bought
                .Keys.Where(column => bought[column])
                .OrderBy(column => choices.Use(column, best.Shared) / (1e-9 + problem.Shared.Columns[column].Cost))
                .ToList()
        )
        {
            if (
                state.Bound >= cost - (SafeShare * (cost - state.Options.Cutoff(cost)))
                && choices.Use(column, (leaner ?? best).Shared) > SmallUse
            )
            {
                continue;
            }

            bought[column] = false;
            var tried = descent.Run(Current(), (leaner ?? best).Shared, tolerance, cost, RoundsPerTry);
            if (tried.Best is { } trial && trial.Cost < cost)
            {
                (leaner, Latest, cost) = (trial, trial, trial.Cost);
            }
            else
            {
                bought[column] = true;
            }
        }

        return leaner is null ? null
            : descent.Run(Current(), leaner.Shared, tolerance, double.PositiveInfinity, 5 * RoundsPerTry).Best is { } last
            && last.Cost < cost
                ? last
            : leaner;
    }

    private bool IsTotal(int column) => problem.Details[column].Role == SharedRole.Count;

    private bool IsCountOfSwitches(int column) =>
        IsTotal(column) && problem.Shared.Rows.Exists(row => row.Columns.Contains(column) && Array.Exists(row.Columns, choices.IsSwitch));

    private double Weight(int column, double[] shared) =>
        (1 + problem.Shared.Columns[column].Cost) * (shared[column] - Math.Floor(shared[column]));
}
