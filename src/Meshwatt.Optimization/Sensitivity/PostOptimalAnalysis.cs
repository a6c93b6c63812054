using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>
/// Asks what would change near a solution: with a limit relaxed, or with something that it does not buy at a lower price.
/// </summary>
public sealed class PostOptimalAnalysis
{
    private readonly Problem problem;
    private readonly IReadOnlyList<UnusedOption> unused;
    private readonly Reoptimiser reoptimiser;
    private readonly DependentIntegers dependents;

    /// <summary>The solution's shared values, and after them what it spends on each option.</summary>
    private readonly double[] plan;

    /// <summary>Those variables with their own bounds, and with the solution's integers fixed.</summary>
    private readonly Column[] free;
    private readonly Column[] atPlan;

    /// <summary>The amounts behind each purchase's indicator.</summary>
    private readonly ILookup<int, int> amounts;

    /// <summary>The purchases and numbers of units that the solution has.</summary>
    private readonly int[] bought;
    private readonly double tolerance;
    private readonly Lazy<Reoptimum?> unchanged;
    private readonly Lazy<Reoptimum?> reference;

    /// <param name="problem">The problem.</param>
    /// <param name="plan">The shared values of a solution.</param>
    /// <param name="near">Its blocks' values, where they are known.</param>
    /// <param name="cost">About what it costs.</param>
    /// <param name="unused">What it does not buy.</param>
    /// <param name="isJoint">Whether to solve one LP, or block by block.</param>
    /// <param name="options">The accuracy, the threads and the time.</param>
    public PostOptimalAnalysis(
        Problem problem,
        double[] plan,
        IReadOnlyList<Point> near,
        double cost,
        IReadOnlyList<UnusedOption> unused,
        bool isJoint,
        SolveOptions options
    )
    {
        (this.problem, this.unused) = (problem, unused);
        var integers = new IntegerVariables(problem);
        dependents = new(problem, integers, unused);
        this.plan = WithTotals(dependents.Round(ValidInequalities.Idle(problem, plan)));
        tolerance = SensitivityTuning.RelativeAccuracy * Math.Max(1, Math.Abs(cost));
        reoptimiser = new(problem, [.. unused.Select(option => option.Price)], isJoint, options) { Near = near };
        amounts = problem
            .Indicators.Where(indicator => integers.IsPurchase(indicator.Binary) && integers.Columns.Contains(indicator.Binary))
            .ToLookup(indicator => indicator.Binary, indicator => indicator.Amount);
        bool IsBought(int column) => plan[column] > 0.5 && (amounts.Contains(column) || problem.RoleOf(column) == SharedRole.Capacity);
        bought = [.. integers.Columns.Except(dependents.Columns).Where(IsBought)];
        var lifted = ValidInequalities.Lift(problem, problem.Shared.Copy());
        free = [.. lifted.Columns, .. unused.Select(_ => new Column(default, double.NegativeInfinity, double.PositiveInfinity))];
        atPlan = [.. free];
        foreach (var (index, lower, upper) in integers.FixAll(this.plan).Where(each => !integers.IsTotal(each.Column)))
        {
            var column = atPlan[index];
            double Within(double value) => Math.Max(column.Lower, Math.Min(value, column.Upper));
            atPlan[index] = column with { Lower = Within(lower), Upper = Within(upper) };
        }

        var same = new Perturbation(atPlan, this.plan, SensitivityTuning.RoundsForReference, tolerance) { IsStartFeasible = true };
        unchanged = new(() => reoptimiser.Solve(same));
        reference = new(Reference);
    }

    /// <summary>A count of the effort so far that is the same on every run.</summary>
    public long Work => reoptimiser.Work;

    /// <summary>
    /// The dual values of all limits, with the integers fixed; and for each divisible option, its reduced cost as a share of its price.
    /// </summary>
    /// <param name="rounds">The most Benders rounds.</param>
    /// <param name="known">The dual values that the search found, if any.</param>
    public (Reoptimum Answer, double?[] Losses)? MarginalValues(int rounds, DualValues? known) => ValuesOf(WithSlivers(rounds, known));

    /// <summary>
    /// The same for a small share of a search's effort: the blocks pay the search's dual values for their peaks and states, so that one
    /// pass over them gives most of the answer. Null where even that pass would be dear.
    /// </summary>
    /// <param name="known">The dual values that the search found, if any.</param>
    /// <param name="spareWork">So much <see cref="Work"/> is never dear.</param>
    public (Reoptimum Answer, double?[] Losses)? RoughMarginalValues(DualValues? known, long spareWork)
    {
        var slivers = WithSlivers(SensitivityTuning.MostRoughRounds, known);
        var (start, states) = (slivers.Start.ToArray(), StatesOfSlivers(slivers.Start));
        states.ForEach(state => start[state.Column] = state.Most / 2);

        // The master needs further cuts to find the best ratio of two sizes, or what the search has not priced.
        var needsCuts = known?.Copies is null || unused.Any(option => option is { IsDivisible: true, Columns.Length: > 1 });
        var perturbation = slivers with
        {
            Start = start,
            Priced = PricedCopies.Of(problem, known, states.Select(state => state.Column)),
            Ration = (needsCuts ? SensitivityTuning.LeastRoughRounds : 0, spareWork),
        };
        var mostWork = Math.Max(spareWork, SensitivityTuning.MostRoughWorkPerRow * problem.RowCount);
        return reoptimiser.EstimateFirstPass(perturbation) <= mostWork ? ValuesOf(perturbation) : null;
    }

    /// <summary>What one more of each of some integers saves, beyond their upper bounds; null where that could not be solved.</summary>
    public double? SavingOfOneMore(params IEnumerable<int> columns)
    {
        var before = unchanged.Value;
        var after = SolveWithDependents(Fixed(atPlan, columns.Select(column => (column, plan[column] + 1))), plan, tolerance);
        return before?.Cost - after?.Cost is { } saving ? Math.Max(0, saving) : null;
    }

    /// <summary>
    /// The highest share of its price at which a point with the option was found to cost no more than the solution, and that point.
    /// Each point gives such a share, and the cheapest point at that share gives the next (Dinkelbach's method).
    /// </summary>
    /// <param name="index">Which option.</param>
    /// <param name="guess">A share to begin with.</param>
    public (double Share, double[] Shared)? BreakEven(int index, double guess)
    {
        if (reference.Value is not { } before)
        {
            return null;
        }

        (double Share, double[] Shared)? best = null;
        var share = Math.Clamp(guess, SensitivityTuning.LeastPriceShare, 1);
        for (var attempt = 0; attempt < SensitivityTuning.MostPrices; attempt++)
        {
            var with = CheapestWith(index, share, best?.Shared ?? before.Shared);
            if (with is null || with.Shared[TotalOf(index)] <= SensitivityTuning.LeastSpendMultiple * tolerance)
            {
                break;
            }

            var isUsed = unused[index].Columns.Any(column => with.Shared[column] > Tolerance.SolvedValue);
            var breakEven = isUsed ? share + ((before.Cost - with.Cost) / with.Shared[TotalOf(index)]) : 0;
            best = best?.Share >= breakEven ? best : (breakEven, with.Shared);
            var next = Math.Clamp(best.Value.Share, SensitivityTuning.LeastPriceShare, 1);
            if (Math.Abs(next - share) < SensitivityTuning.PriceShareAccuracy)
            {
                break;
            }

            share = next;
        }

        return best;
    }

    /// <summary>The solution with a reward for a sliver of each divisible option.</summary>
    private Perturbation WithSlivers(int rounds, DualValues? known)
    {
        var (columns, start) = (atPlan.ToArray(), plan[..problem.Details.Count]);
        var rewarded = new HashSet<int>();
        foreach (var (i, option) in unused.Index().Where(each => each.Item.IsDivisible))
        {
            foreach (var column in option.Columns)
            {
                columns[column] = free[column];
                start[column] = SensitivityTuning.FirstShareOfOption * problem.Details[column].Scale;
            }

            columns[TotalOf(i)] = new(default, 0, Problem.ValueOf(option.Price, start), -SensitivityTuning.RewardMultiple);
            rewarded.Add(TotalOf(i));
        }

        // The dual value of a sum that is 0 throughout is as degenerate as that of a capacity at 0.
        bool IsInUse(Sum sum) => sum.Parts.Any(part => Math.Abs(plan[part]) > Tolerance.Zero);
        var sumDuals = problem
            .Sums.Where(sum => known is not null && double.IsFinite(known.Rows[sum.Row]) && IsInUse(sum))
            .ToDictionary(sum => sum, sum => known!.Rows[sum.Row]);
        return new(columns, WithTotals(start), rounds, SensitivityTuning.RefinementForDuals * tolerance)
        {
            IsStartFeasible = true,
            Rewarded = rewarded,
            SumDuals = sumDuals,
        };
    }

    /// <summary>The states that are 0 for want of a store, and the most that a sliver of it lets each be.</summary>
    private List<(int Column, double Most)> StatesOfSlivers(double[] start)
    {
        var sizes = unused.Where(option => option.IsDivisible).SelectMany(option => option.Columns).ToHashSet();
        return
        [
            .. from row in problem.Shared.Rows
            where double.IsFinite(row.Upper) && row.Columns.Any(sizes.Contains)
            from term in row.Columns.Zip(row.Factors, (column, factor) => (Column: column, Factor: factor))
            where problem.RoleOf(term.Column) == SharedRole.State && term.Factor > 0 && plan[term.Column] <= Tolerance.Zero
            select (term.Column, Math.Max(0, row.Upper - row.Activity(start)) / term.Factor),
        ];
    }

    private (Reoptimum Answer, double?[] Losses)? ValuesOf(Perturbation perturbation)
    {
        if (reoptimiser.Solve(perturbation) is not { } optimum)
        {
            return null;
        }

        double? LossOf(int total) =>
            perturbation.Rewarded.Contains(total) && perturbation.Columns[total].Upper > 0
                ? optimum.Duals.Columns[total] + SensitivityTuning.RewardMultiple
                : null;
        return (optimum, [.. unused.Select((_, i) => LossOf(TotalOf(i)))]);
    }

    private double[] WithTotals(double[] shared) => [.. shared, .. unused.Select(option => Problem.ValueOf(option.Price, shared))];

    private int TotalOf(int option) => problem.Details.Count + option;

    /// <summary>
    /// What an option must match. A solution is only within its gap, so dropping a purchase may pay with no option at all.
    /// </summary>
    private Reoptimum? Reference()
    {
        var kept = unchanged.Value;
        var leaner = kept is not null && bought.Length > 0 ? SolveDroppingPurchases(atPlan, [], [], kept.Shared, tolerance) : null;
        return leaner?.Cost < kept?.Cost ? leaner : kept;
    }

    /// <summary>
    /// A cheap point that buys an option at a share of its price. The solution's own purchases may give way to it, but none is added.
    /// </summary>
    private Reoptimum? CheapestWith(int index, double share, double[] start)
    {
        var (price, own, _) = unused[index];
        int[] indicators = [.. amounts.Where(purchase => purchase.Intersect(own).Any()).Select(purchase => purchase.Key)];
        var columns = Fixed(atPlan, indicators.Select(column => (column, 1.0)));
        foreach (var column in own)
        {
            columns[column] = free[column] with { Lower = free[column].IsInteger ? 1 : 0 };
        }

        columns[TotalOf(index)] = free[TotalOf(index)] with { Cost = share - 1 };
        var typicalPrice = price.SharedTerms.Sum(term => term.Factor * problem.Details[term.Column].Scale);
        var accuracy = Math.Max(tolerance, SensitivityTuning.AccuracyPerPrice * typicalPrice);
        return SolveDroppingPurchases(columns, indicators, [.. own.Where(column => free[column].IsInteger)], start, accuracy);
    }

    /// <summary>A cheap point in which the solution's purchases may shrink, but for the <paramref name="kept"/> indicators.</summary>
    private Reoptimum? SolveDroppingPurchases(Column[] columns, int[] kept, int[] newIntegers, double[] start, double accuracy)
    {
        int[] droppable = [.. bought.Except(kept)];
        if (droppable.Length + newIntegers.Length == 0)
        {
            return SolveWithDependents(columns, start, accuracy);
        }

        if (Solve(WithDependentsFree(Relaxed(columns, droppable)), start, accuracy) is not { Shared: var relaxed })
        {
            return null;
        }

        double RoundedBy(Func<double, double> round, int column)
        {
            double Size(int each) => free[each].IsInteger ? round(relaxed[each]) : relaxed[each];
            return !amounts.Contains(column) ? Size(column)
                : amounts[column].Any(amount => Size(amount) > Tolerance.SolvedValue) ? 1
                : 0;
        }

        List<(int, double)> Assignment(Func<int, double> valueOf) =>
            [
                .. newIntegers.Select(column => (column, Math.Round(relaxed[column]))),
                .. droppable.Select(column => (column, valueOf(column))),
            ];
        var nearest = Assignment(column => RoundedBy(Math.Round, column));
        var down = Assignment(column => RoundedBy(value => Math.Floor(value + Tolerance.SolvedValue), column));
        var asPlanned = Assignment(column => Math.Round(plan[column]));
        return new[] { nearest, down, asPlanned }
            .DistinctBy(values => string.Join(' ', values))
            .Select(values => SolveWithDependents(Fixed(columns, values), relaxed, accuracy))
            .OfType<Reoptimum>()
            .MinBy(optimum => optimum.Cost);
    }

    /// <summary>Lets purchases shrink by fractions, with each fixed cost spread over the amount that it goes with.</summary>
    private Column[] Relaxed(Column[] columns, int[] purchases)
    {
        var relaxed = columns.ToArray();
        foreach (var column in purchases)
        {
            relaxed[column] = relaxed[column] with { Lower = free[column].Lower };
            foreach (var amount in amounts[column].Where(amount => plan[amount] > Tolerance.Zero).Take(1))
            {
                relaxed[amount] = relaxed[amount] with { Cost = relaxed[amount].Cost + (free[column].Cost / plan[amount]) };
            }
        }

        return relaxed;
    }

    /// <summary>Solves to see where the dependent integers go, and again with them fixed there, or else as the solution has them.</summary>
    private Reoptimum? SolveWithDependents(Column[] columns, double[] start, double accuracy)
    {
        var loose = WithDependentsFree(columns);
        var relaxed = Solve(loose, start, accuracy);
        if (relaxed is null || dependents.Columns.Count == 0)
        {
            return relaxed;
        }

        var rounded = dependents.Round(relaxed.Shared);
        var atRounded = Fixed(loose, dependents.Columns.Select(column => (column, rounded[column])));
        return Solve(atRounded, rounded, accuracy) ?? Solve(columns, start, accuracy);
    }

    private Column[] WithDependentsFree(Column[] columns)
    {
        var changed = columns.ToArray();
        foreach (var column in dependents.Columns.SelectMany(dependent => amounts[dependent].Append(dependent)))
        {
            changed[column] = free[column];
        }

        return changed;
    }

    /// <summary>Fixes variables, and the amounts behind each indicator that is 0.</summary>
    private Column[] Fixed(Column[] columns, IEnumerable<(int Column, double Value)> values)
    {
        var changed = columns.ToArray();
        foreach (var (column, value) in values.OrderByDescending(each => each.Value))
        {
            var switchedOff = value == 0 ? amounts[column] : [];
            foreach (var each in switchedOff.Append(column))
            {
                changed[each] = changed[each] with { Lower = value, Upper = value };
            }
        }

        return changed;
    }

    private Reoptimum? Solve(Column[] columns, double[] start, double accuracy)
    {
        double[] inside = [.. start.Zip(columns, (value, column) => Math.Clamp(value, column.Lower, column.Upper))];
        return reoptimiser.Solve(
            new(columns, inside, SensitivityTuning.RoundsPerSolve, accuracy) { Radius = ReoptimisationTuning.RadiusAfterChange }
        );
    }
}

/// <summary>Something that a solution could have bought.</summary>
/// <param name="Price">The part of the objective that a discount would scale, in shared variables.</param>
/// <param name="Columns">The columns of its size.</param>
/// <param name="IsDivisible">Whether a small part of it works as that share of the whole would.</param>
public sealed record UnusedOption(Linear Price, int[] Columns, bool IsDivisible);
