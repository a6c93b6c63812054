using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// A diving heuristic on the master: it rounds numbers of units one at a time, pays the fixed cost of what is in use,
/// and tries to drop each purchase.
/// </summary>
internal sealed class Rounding(BendersState state, TrustRegionBenders benders, Repair repair, IntegerVariables integers, double tolerance)
{
    private readonly Problem problem = state.Problem;
    private readonly ConstraintBackOff backOff = new(state, benders, repair, integers, tolerance);

    /// <summary>The iterate that is nearest to a good solution, for a search that is stopped. Null once it has been repaired.</summary>
    public Iterate? Latest { get; private set; }

    /// <param name="relaxed">The best iterate of an LP relaxation.</param>
    /// <param name="node">The node to stay in; null at the root.</param>
    public void Run(Iterate relaxed, VariableBounds? node = null)
    {
        var (bounds, best) = node is null ? FixThresholds(relaxed) : (node, relaxed);
        (bounds, best) = RoundCounts(bounds, best);
        best = Refined(bounds, best.Shared) ?? best;
        if (integers.Small.Count > 0)
        {
            bounds = bounds.With(integers.RoundSmall(best.Shared));
            best = Refined(bounds, best.Shared) ?? best;
        }

        if (node is not null && best.Cost >= state.Incumbent?.Cost)
        {
            return;
        }

        Latest = best;
        var fullCost = WithFixedCosts(best);
        if (DropPurchases(bounds, best) is { } leaner)
        {
            Latest = leaner;
            state.Offer(backOff.Repaired(leaner));
        }

        if (!(state.Incumbent?.Cost <= fullCost))
        {
            state.Offer(backOff.Repaired(best));
        }

        Latest = null;
    }

    /// <summary>Looks for a solution with the start's integers, in sizes that suit this problem. Gives the iterate behind it.</summary>
    public Iterate? FollowStart(double[] start)
    {
        if (Refined(state.Root.With(integers.AsStarted()), start) is not { IsFarFromFeasible: false } best)
        {
            return null;
        }

        Latest = best;
        state.Offer(backOff.Repaired(best));
        Latest = null;
        return best;
    }

    private Iterate? Refined(VariableBounds bounds, double[] start, int rounds = RoundingTuning.RoundsToRefine) =>
        benders.Run(bounds, start, tolerance, rounds: rounds).Best;

    /// <summary>What an iterate costs once it pays the whole fixed cost of all that it uses.</summary>
    private double WithFixedCosts(Iterate iterate)
    {
        double Unpaid(int column) => Math.Sign(integers.Use(column, iterate.Shared)) - iterate.Shared[column];
        return iterate.Cost
            + integers.Columns.Where(integers.IsPurchase).Sum(column => problem.Shared.Columns[column].Cost * Unpaid(column));
    }

    /// <summary>
    /// Fixes each threshold on the side where the iterate has its amount, and solves again, until the sides repeat. An iterate that is on
    /// both sides is slow to repair, so only one with fixed sides is.
    /// </summary>
    private (VariableBounds Bounds, Iterate Best) FixThresholds(Iterate best)
    {
        var (bounds, shared) = (state.Root, best.Shared);
        double[] sides = [];
        for (var pass = 0; pass < RoundingTuning.MostThresholdPasses && problem.Thresholds.Count > 0; pass++)
        {
            double[] next = [.. problem.Thresholds.Select(threshold => threshold.SideAt(shared))];
            var onSides = state.Root.With(problem.Thresholds.SelectMany((threshold, i) => integers.Fix(threshold.IsAbove, next[i])));
            if (next.SequenceEqual(sides) || state.IsProved || Refined(onSides, best.Shared) is not { } iterate)
            {
                break;
            }

            (bounds, best, sides) = (onSides, iterate, next);
            var solution = repair.Run(best);
            state.Offer(solution);
            shared = solution?.Shared ?? best.Shared;
        }

        return (bounds, best);
    }

    private (VariableBounds Bounds, Iterate Best) RoundCounts(VariableBounds bounds, Iterate best)
    {
        var firstUpper = bounds.Upper;
        var deadEnd = best.Cost + (RoundingTuning.DeadEndShare * Math.Abs(best.Cost));
        var backtracks = 0;
        while (NextCount(best.Shared, totalsFirst: backtracks == 0) is { } column && BetterBranch(column, bounds, best) is { } chosen)
        {
            var isDeadEnd = chosen.Best.IsFarFromFeasible && benders.LeastCost(chosen.Bounds, best.Shared) > deadEnd;
            if (isDeadEnd && backtracks++ < RoundingTuning.MostBacktracks)
            {
                // An earlier rounding down has left too little. The cuts now know that, so all of those are made again, and totals last.
                bounds = bounds with { Upper = firstUpper };
                best = Refined(bounds, best.Shared) ?? best;
            }
            else
            {
                (bounds, best) = chosen;
            }
        }

        var counts = integers
            .Columns.Where(column => problem.RoleOf(column) == SharedRole.Capacity && !integers.Small.Contains(column))
            .Where(column => Tolerance.IsWhole(best.Shared[column]));
        return (bounds.With(counts.Select(column => BoundChange.Exactly(column, Math.Round(best.Shared[column])))), best);
    }

    /// <summary>The fractional number of large units whose fraction costs most.</summary>
    private int? NextCount(double[] shared, bool totalsFirst)
    {
        bool IsCount(int column) =>
            !integers.IsIndicator(column) && !integers.IsTotalOfIndicators(column) && !integers.Small.Contains(column);
        double CostOfFraction(int column) => (1 + problem.Shared.Columns[column].Cost) * (shared[column] - Math.Floor(shared[column]));
        return integers
            .Columns.Where(column => IsCount(column) && integers.IsFractional(column, shared))
            .OrderByDescending(column => integers.IsTotal(column) == totalsFirst)
            .ThenByDescending(CostOfFraction)
            .Select(column => (int?)column)
            .FirstOrDefault();
    }

    /// <summary>Rounds a count down and up, the more promising way first, and gives the branch with the cheaper iterate.</summary>
    private (VariableBounds Bounds, Iterate Best)? BetterBranch(int column, VariableBounds bounds, Iterate from)
    {
        var branches = new[] { integers.Down(column, from.Shared), integers.Up(column, from.Shared) }
            .Select(changes => bounds.With(changes))
            .Select(branch => (Bounds: branch, LeastCost: benders.LeastCost(branch, from.Shared)))
            .OrderBy(branch => branch.LeastCost)
            .ToList();
        (VariableBounds Bounds, Iterate Best)? chosen = null;
        var cutoff = double.PositiveInfinity;
        foreach (var branch in branches)
        {
            var tried = benders.Run(branch.Bounds, from.Shared, tolerance, cutoff, RoundingTuning.RoundsPerTry);
            if (tried.Best is { } iterate && (chosen is null || iterate.Cost < chosen.Value.Best.Cost))
            {
                chosen = (branch.Bounds, iterate);

                // The other branch has had no cuts of its own, so it is only worth trying if it still looks clearly better,
                // or if this one may be infeasible.
                var clearlyBetter = Math.Max(branch.LeastCost, tried.Bound) - (tolerance * Math.Abs(iterate.Cost));
                cutoff = iterate.IsFarFromFeasible ? iterate.Cost : clearlyBetter;
            }
        }

        return chosen;
    }

    /// <summary>Drops each purchase in turn, the least used for its fixed cost first. Null if none is worth dropping.</summary>
    private Iterate? DropPurchases(VariableBounds bounds, Iterate best)
    {
        var isBought = integers
            .Columns.Where(integers.IsPurchase)
            .ToDictionary(column => column, column => integers.Use(column, best.Shared) > 0);
        VariableBounds Current() => bounds.With(isBought.SelectMany(each => integers.Fix(each.Key, each.Value ? 1 : 0)));
        if (!isBought.ContainsValue(true) || Refined(Current(), best.Shared, rounds: 1) is not { } withAll)
        {
            return null;
        }

        double UsePerCost(int column) =>
            integers.Use(column, best.Shared) / (RoundingTuning.LeastFixedCost + problem.Shared.Columns[column].Cost);
        var cost = Math.Min(withAll.Cost, WithFixedCosts(best));
        Iterate? leaner = null;
        foreach (var column in isBought.Keys.Where(column => isBought[column]).OrderBy(UsePerCost).ToList())
        {
            var from = (leaner ?? best).Shared;
            var isWellWithinGap = state.Bound >= cost - (RoundingTuning.SafeShareOfGap * (cost - state.Options.Cutoff(cost)));
            if (isWellWithinGap && integers.Use(column, from) > RoundingTuning.SmallUse)
            {
                continue;
            }

            isBought[column] = false;
            if (benders.Run(Current(), from, tolerance, cost, RoundingTuning.RoundsPerTry).Best is { } iterate && iterate.Cost < cost)
            {
                (leaner, Latest, cost) = (iterate, iterate, iterate.Cost);
            }
            else
            {
                isBought[column] = true;
            }
        }

        if (leaner is null)
        {
            return null;
        }

        var refined = Refined(Current(), leaner.Shared, RoundingTuning.RoundsAfterDropping);
        return refined?.Cost < cost ? refined : leaner;
    }
}
