using Meshwatt.Optimization.Benders.Core;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>Asks what would change near a plan: with a limit eased, or with something that it does not buy on offer for less.</summary>
internal sealed class PostOptimalAnalysis
{
    /// <summary>A sliver is this share of a column's scale. Its price is that of more, whereas a price at 0 may be that of less, which says nothing.</summary>
    private const double Sliver = 1e-3;

    /// <summary>What a sliver earns for being bought, as a multiple of its price.</summary>
    private const double Reward = 100;

    /// <summary>An offer is never tried for less than this share of its price, since what is free may grow without end.</summary>
    private const double LeastShare = 0.02;
    private const int MostPrices = 6;
    private const int TrialRounds = 30;

    private readonly Problem problem;
    private readonly IReadOnlyList<UnusedOption> offers;
    private readonly Reoptimiser reoptimiser;
    private readonly DependentIntegers dependents;
    private readonly double[] plan;
    private readonly Column[] free;
    private readonly Column[] held;
    private readonly ILookup<int, int> amounts;
    private readonly int[] lumps;
    private readonly double tolerance;
    private readonly Lazy<Reoptimum?> unchanged;

    /// <summary>What a trial must match. A plan is only within its gap, so dropping one of its lumps may pay with no offer at all.</summary>
    private readonly Lazy<Reoptimum?> rival;

    /// <param name="problem">The problem.</param>
    /// <param name="plan">The shared columns of a solution.</param>
    /// <param name="near">How its blocks run, where that is known.</param>
    /// <param name="cost">About what that costs.</param>
    /// <param name="offers">What it does not buy.</param>
    /// <param name="isJoint">Whether to solve one LP, or block by block.</param>
    /// <param name="options">The accuracy, the threads and the time.</param>
    public PostOptimalAnalysis(
        Problem problem,
        double[] plan,
        IReadOnlyList<Point> near,
        double cost,
        IReadOnlyList<UnusedOption> offers,
        bool isJoint,
        SolveOptions options
    )
    {
        var integers = new IntegerVariables(problem);
        dependents = new(problem, integers, offers);
        (this.problem, this.offers, this.plan, tolerance) = (
            problem,
            offers,
            WithTotals(dependents.Round(plan), offers),
            1e-6 * Math.Max(1, Math.Abs(cost))
        );
        reoptimiser = new(problem, [.. offers.Select(offer => offer.Price)], isJoint, options) { Near = near };
        amounts = problem
            .Indicators.Where(indicator => integers.IsPurchase(indicator.Binary) && integers.Columns.Contains(indicator.Binary))
            .ToLookup(indicator => indicator.Binary, indicator => indicator.Amount);
        lumps =
        [
            .. integers
                .Columns.Except(dependents.Columns)
                .Where(column => amounts.Contains(column) || problem.Details[column].Role == SharedRole.Capacity),
        ];
        free = [.. problem.Shared.Columns, .. offers.Select(_ => new Column(default, double.NegativeInfinity, double.PositiveInfinity))];
        held = [.. free];
        foreach (
            var (column, lower, upper) in integers
                .FixAll(this.plan)
                .Where(each => problem.Details[each.Column].Role != SharedRole.IntegerTotal)
        )
        {
            held[column] = held[column] with
            {
                Lower = Math.Max(held[column].Lower, Math.Min(lower, held[column].Upper)),
                Upper = Math.Max(held[column].Lower, Math.Min(held[column].Upper, upper)),
            };
        }

        unchanged = new(() => reoptimiser.Solve(new(held, this.plan, 4 * TrialRounds, tolerance) { IsStartFeasible = true }));
        rival = new(() =>
            unchanged.Value is not { } kept ? null
            : lumps.Any(column => plan[column] > 0.5) && Shrunk(held, [], [], kept.Shared, tolerance) is { } less && less.Cost < kept.Cost
                ? less
            : kept
        );
    }

    public long Work => reoptimiser.Work;

    /// <summary>
    /// The prices of all limits, with whole numbers and purchases held; and for each divisible offer, what a first sliver of it loses, as a share of its price.
    /// </summary>
    /// <param name="rounds">The most times that blocks are run.</param>
    /// <param name="known">The prices that the search found, if any.</param>
    public (Reoptimum Answer, double?[] Losses)? MarginalValues(int rounds, DualValues? known)
    {
        var (columns, start, slivers) = (held.ToArray(), plan[..problem.Details.Count], new HashSet<int>());
        foreach (var (i, offer) in offers.Index().Where(each => each.Item.IsDivisible))
        {
            foreach (var column in offer.Columns)
            {
                (columns[column], start[column]) = (free[column], Sliver * problem.Details[column].Scale);
            }

            columns[TotalOf(i)] = new(default, 0, Problem.ValueOf(offer.Price, start), -Reward);
            slivers.Add(TotalOf(i));
        }

        // The price of a sum that the plan leaves at 0 throughout is as arbitrary as that of a size at 0.
        var prices = problem
            .Sums.Where(sum =>
                known is not null && double.IsFinite(known.Rows[sum.Row]) && sum.Parts.Any(part => Math.Abs(plan[part]) > Tolerance.Zero)
            )
            .ToDictionary(sum => sum, sum => known!.Rows[sum.Row]);
        var perturbation = new Perturbation(columns, WithTotals(start, offers), rounds, 0.1 * tolerance)
        {
            IsStartFeasible = true,
            Pushed = slivers,
            SumPrices = prices,
        };
        return reoptimiser.Solve(perturbation) is not { } answer
            ? null
            : (
                answer,
                [
                    .. offers.Select(
                        (offer, i) =>
                            slivers.Contains(TotalOf(i)) && columns[TotalOf(i)].Upper > 0
                                ? answer.Duals.Columns[TotalOf(i)] + Reward
                                : (double?)null
                    ),
                ]
            );
    }

    /// <summary>What one more of a whole column saves, beyond its cap; null where that could not be run.</summary>
    public double? SavingOfOneMore(int column) =>
        unchanged.Value?.Cost - Followed(Fixed(held, [(column, plan[column] + 1)]), plan, tolerance)?.Cost is { } saving
            ? Math.Max(0, saving)
            : null;

    /// <summary>
    /// The highest share of its price at which a design with the offer was found to cost no more than the plan, and that design.
    /// Each design gives such a share, and the cheapest design at that share gives the next (Dinkelbach's method).
    /// </summary>
    /// <param name="index">Which offer.</param>
    /// <param name="guess">A share to begin with.</param>
    public (double Share, double[] Shared)? BreakEven(int index, double guess)
    {
        (double Share, double[] Shared)? best = null;
        var share = Math.Clamp(guess, LeastShare, 1);
        for (
            var attempt = 0;
            attempt < MostPrices && rival.Value is { } before && Cheapest(index, share, best?.Shared ?? before.Shared) is { } with;
            attempt++
        )
        {
            var price = with.Shared[TotalOf(index)];
            if (price <= 10 * tolerance)
            {
                break;
            }

            var pays = offers[index].Columns.Any(column => with.Shared[column] > 1e-4) ? share + ((before.Cost - with.Cost) / price) : 0;
            best = best?.Share >= pays ? best : (pays, with.Shared);
            var next = Math.Clamp(best.Value.Share, LeastShare, 1);
            if (Math.Abs(next - share) < 0.005)
            {
                break;
            }

            share = next;
        }

        return best;
    }

    private static double[] WithTotals(double[] shared, IReadOnlyList<UnusedOption> offers) =>
        [.. shared, .. offers.Select(offer => Problem.ValueOf(offer.Price, shared))];

    private int TotalOf(int offer) => problem.Details.Count + offer;

    /// <summary>A cheap design that buys an offer at a share of its price. The plan's own lumps may give way to it, but none is added.</summary>
    private Reoptimum? Cheapest(int index, double share, double[] start)
    {
        var own = offers[index].Columns;
        int[] switches = [.. amounts.Where(guard => guard.Intersect(own).Any()).Select(guard => guard.Key)];
        var open = Fixed(held, switches.Select(column => (column, 1.0)));
        Array.ForEach(own, column => open[column] = free[column] with { Lower = free[column].IsInteger ? 1 : 0 });
        open[TotalOf(index)] = free[TotalOf(index)] with { Cost = share - 1 };
        var within = Math.Max(
            tolerance,
            1e-3 * offers[index].Price.Terms.Sum(term => term.Factor(0) * problem.Details[~term.Column(0)].Scale)
        );
        return Shrunk(open, switches, [.. own.Where(column => free[column].IsInteger)], start, within);
    }

    /// <summary>A cheap design in which the plan's lumps may shrink, but for some switches, and which has whole numbers in some more columns.</summary>
    private Reoptimum? Shrunk(Column[] open, int[] switches, int[] whole, double[] start, double within)
    {
        // First the plan's lumps may shrink by fractions, each fixed cost with the size that it goes with.
        int[] bought = [.. lumps.Where(column => plan[column] > 0.5).Except(switches)];
        var loose = open.ToArray();
        foreach (var column in bought)
        {
            loose[column] = loose[column] with { Lower = free[column].Lower };
            foreach (var amount in amounts[column].Where(amount => plan[amount] > Tolerance.Zero).Take(1))
            {
                loose[amount] = loose[amount] with { Cost = loose[amount].Cost + (free[column].Cost / plan[amount]) };
            }
        }

        if (bought.Length + whole.Length == 0)
        {
            return Followed(open, start, within);
        }

        if (Solve(Unfollowed(loose), start, within) is not { } guide)
        {
            return null;
        }

        List<(int, double)> Rounded(Func<double, double>? round)
        {
            double Size(int column) => free[column].IsInteger ? round!(guide.Shared[column]) : guide.Shared[column];
            double Kept(int column) =>
                round is null ? Math.Round(plan[column])
                : !amounts.Contains(column) ? Size(column)
                : amounts[column].Any(amount => Size(amount) > 1e-4) ? 1
                : 0;
            return
            [
                .. whole.Select(column => (column, Math.Round(guide.Shared[column]))),
                .. bought.Select(column => (column, Kept(column))),
            ];
        }

        return new[] { Rounded(Math.Round), Rounded(value => Math.Floor(value + 1e-4)), Rounded(null) }
            .DistinctBy(design => string.Join(' ', design))
            .Select(design => Followed(Fixed(open, design), guide.Shared, within))
            .OfType<Reoptimum>()
            .MinBy(answer => answer.Cost);
    }

    /// <summary>Solves to see where the followers go, and again with them held there, or else as the plan has them.</summary>
    private Reoptimum? Followed(Column[] columns, double[] start, double within)
    {
        var loose = Unfollowed(columns);
        var guide = Solve(loose, start, within);
        if (guide is null || dependents.Columns.Count == 0)
        {
            return guide;
        }

        var settled = dependents.Round(guide.Shared);
        return Solve(Fixed(loose, dependents.Columns.Select(column => (column, settled[column]))), settled, within)
            ?? Solve(columns, start, within);
    }

    private Column[] Unfollowed(Column[] columns)
    {
        var changed = columns.ToArray();
        foreach (var column in dependents.Columns.SelectMany(follower => amounts[follower].Append(follower)))
        {
            changed[column] = free[column];
        }

        return changed;
    }

    private Column[] Fixed(Column[] columns, IEnumerable<(int Column, double Value)> values)
    {
        var changed = columns.ToArray();
        foreach (var (column, value) in values.OrderByDescending(each => each.Value))
        {
            foreach (var each in amounts[column].Where(_ => value == 0).Append(column))
            {
                changed[each] = changed[each] with { Lower = value, Upper = value };
            }
        }

        return changed;
    }

    private Reoptimum? Solve(Column[] columns, double[] start, double within) =>
        reoptimiser.Solve(
            new(columns, [.. start.Zip(columns, (value, column) => Math.Clamp(value, column.Lower, column.Upper))], TrialRounds, within)
            {
                Radius = 0.05,
            }
        );
}

/// <summary>Something that a plan could have bought.</summary>
/// <param name="Price">The part of the objective that a discount would scale, in shared columns.</param>
/// <param name="Columns">The columns of its size.</param>
/// <param name="IsDivisible">Whether a sliver of it works as a share of the whole would.</param>
internal sealed record UnusedOption(Linear Price, int[] Columns, bool IsDivisible);
