using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Makes solutions from interior points: fixes all integers at once, solves again for the sizes that suit them, and purifies each block.
/// </summary>
internal sealed class InteriorRounding(BendersState state, InteriorRelaxation interior, IntegerVariables integers, Action<Iterate> repair)
{
    private readonly Problem problem = state.Problem;
    private readonly HashSet<string> tried = [];

    private IEnumerable<int> Sizes =>
        Enumerable.Range(0, problem.Details.Count).Where(column => problem.RoleOf(column) == SharedRole.Capacity);

    /// <summary>Rounds to the nearest, and if that leaves much to gain, up.</summary>
    public void Near(InteriorSolution relaxed, VariableBounds node)
    {
        Try(node.With(Rounded(relaxed, isUp: false)), relaxed);
        if (!state.IsProved && relaxed.Cost < state.Cutoff)
        {
            Try(node.With(Rounded(relaxed, isUp: true)), relaxed);
        }
    }

    /// <summary>Solves the relaxation within bounds that fix most integers, and rounds the rest.</summary>
    public void Within(VariableBounds bounds)
    {
        if (Promising(bounds, null) is { } relaxed)
        {
            Near(relaxed, bounds);
        }
    }

    /// <summary>Tries the incumbent without each of its <see cref="SmallPurchases"/>.</summary>
    public void DropSmallPurchases()
    {
        foreach (var purchase in SmallPurchases.In(FlatModel.Of(problem, []), state.Incumbent!.Shared))
        {
            var others = integers.Columns.Where(column => column != purchase.Key && !integers.IsTotal(column));
            var kept = others.SelectMany(column => integers.FixAsUsed(column, state.Incumbent.Shared));
            Within(VariableBounds.Of(problem.Shared).With([.. kept, .. integers.Fix(purchase.Key, 0)]));
        }
    }

    private InteriorSolution? Promising(VariableBounds bounds, InteriorSolution? start) =>
        interior.Solve(bounds, start, state.IncumbentCost) is { } solution && Math.Max(solution.Cost, solution.Bound) < state.IncumbentCost
            ? solution
            : null;

    private void Try(VariableBounds leaf, InteriorSolution relaxed)
    {
        if (leaf.IsEmpty || !tried.Add(integers.KeyOf(integers.Columns, leaf.Lower)))
        {
            return;
        }

        var shared = relaxed.Shared.Values;
        bool IsInside(int column) =>
            IsNegligible(column, Math.Max(leaf.Lower[column] - shared[column], shared[column] - leaf.Upper[column]));
        if (relaxed.IsComplete && Sizes.All(IsInside) && Finish(leaf, relaxed))
        {
            return;
        }

        // With every integer fixed already, it would only be solved again.
        var isSolved = integers.Columns.All(column => shared[column] == leaf.Lower[column] || integers.IsTotal(column));
        if ((isSolved ? relaxed : Promising(leaf, relaxed)) is not { } solution)
        {
            return;
        }

        if (isSolved || !Finish(leaf, solution))
        {
            repair(interior.IterateOf(solution));
        }
    }

    private bool Finish(VariableBounds leaf, InteriorSolution solution)
    {
        if (
            (Snapped(leaf, solution.Shared.Values, toUpper: true) ?? Snapped(leaf, solution.Shared.Values, toUpper: false))
            is not { } shared
        )
        {
            return false;
        }

        var hasFailed = false;
        var points = Workers.Map(problem.Blocks.Count, state.Options.Threads, index =>
        {
            var point = hasFailed ? null : new Purification(state, interior.Solver.Lazy, index, solution.Blocks[index], shared).Run();
            hasFailed |= point is null;
            return point;
        });
        var found = points.Contains(null) ? null : SharedCompletion.Complete(problem, [.. points.OfType<Point>()], shared);
        state.Offer(found);
        return found is not null;
    }

    /// <summary>The shared values with each size that is as good as on a bound put there; null where the shared rows do not allow that.</summary>
    private double[]? Snapped(VariableBounds leaf, double[] values, bool toUpper)
    {
        double Snap(int column) =>
            IsNegligible(column, values[column] - leaf.Lower[column]) ? leaf.Lower[column]
            : IsNegligible(column, leaf.Upper[column] - values[column]) && toUpper ? leaf.Upper[column]
            : Math.Min(values[column], leaf.Upper[column]);
        var presolve = interior.SharedIn(leaf.With(Sizes.Select(column => BoundChange.Exactly(column, Snap(column))))).Presolve;
        double SnapState(double value, int column)
        {
            var (lower, upper, margin) = (
                presolve.Lower[column],
                presolve.Upper[column],
                InteriorTuning.Snap * problem.Details[column].Scale
            );
            return problem.RoleOf(column) != SharedRole.State ? Math.Clamp(value, lower, upper)
                : value < lower + margin ? lower
                : value > upper - margin ? upper
                : value;
        }

        return presolve.IsInfeasible ? null : [.. values.Select(SnapState)];
    }

    private bool IsNegligible(int column, double amount) => amount <= InteriorTuning.Negligible * problem.Details[column].Scale;

    private List<BoundChange> Rounded(InteriorSolution relaxed, bool isUp)
    {
        var (shared, prices) = (relaxed.Shared.Values, relaxed.PricesIn(problem));
        double Count(double value) => isUp ? Math.Ceiling(value - InteriorTuning.Negligible) : Math.Round(value);
        var counts = integers
            .Columns.Where(column => !integers.IsIndicator(column) && !integers.IsTotal(column))
            .ToDictionary(column => column, column => Count(shared[column]));

        // Like units at several places keep their total, and go where their fractions are largest.
        foreach (var total in integers.Columns.Where(column => integers.IsTotal(column) && !isUp))
        {
            var parts = integers.PartsOf(total).Where(counts.ContainsKey).OrderByDescending(part => shared[part] % 1).ToList();
            var extra = Math.Round(parts.Sum(part => shared[part] % 1));
            parts.Index().ToList().ForEach(part => counts[part.Item] = Math.Floor(shared[part.Item]) + (part.Index < extra ? 1 : 0));
        }

        // What a purchase saves beyond its price for each unit is taken to be a share of that price.
        bool IsBought(int binary)
        {
            var amounts = integers
                .AmountsOf(binary)
                .Select(column => (Column: column, Value: counts.GetValueOrDefault(column, shared[column])))
                .ToList();
            var surplus = InteriorTuning.SurplusShare * amounts.Sum(amount => prices[amount.Column] * amount.Value);
            var isUsed = amounts.Exists(amount => !IsNegligible(amount.Column, amount.Value));
            var hasUnits = amounts.Exists(amount => counts.GetValueOrDefault(amount.Column) > 0);
            return shared[binary] > 1 - InteriorTuning.Negligible
                || hasUnits
                || (isUsed && (isUp || surplus > prices[binary] * (1 - shared[binary])));
        }

        return
        [
            .. counts.Select(count => BoundChange.Exactly(count.Key, count.Value)),
            .. integers.Columns.Where(integers.IsPurchase).SelectMany(binary => integers.Fix(binary, IsBought(binary) ? 1 : 0)),
        ];
    }
}
