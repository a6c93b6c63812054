using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Rounds an interior point on its <see cref="QuadraticModel"/>. It fixes one integer after another, and sees how the rest would make up
/// for each, as a battery at one place does for one that is dropped at another.
/// </summary>
internal sealed class QuadraticRounding
{
    private readonly Problem problem;
    private readonly IntegerVariables integers;
    private readonly double[] shared;
    private readonly double[] prices;
    private readonly QuadraticModel model;
    private readonly List<RoundingStep> steps = [];

    public QuadraticRounding(Problem problem, IntegerVariables integers, InteriorSolution relaxed, VariableBounds node)
    {
        (this.problem, this.integers, Leaf) = (problem, integers, node);
        (shared, prices, model) = (relaxed.Shared.Values, relaxed.PricesIn(problem), relaxed.Model());
        var counts = integers.Columns.Where(column => !integers.IsIndicator(column) && !integers.IsTotalOfIndicators(column)).ToList();
        RoundCounts(counts.FindAll(integers.IsTotal));
        RoundCounts(counts.FindAll(column => !integers.IsTotal(column)));
        var kept = DropPurchases([.. integers.Columns.Where(integers.IsPurchase)]);
        Leaf = Leaf.With(kept.SelectMany(binary => integers.Fix(binary, 1)));
        Cost = relaxed.Cost + steps.Sum(step => step.Cost) + kept.Sum(UnpaidOf);
    }

    /// <summary>Bounds that fix every integer but the totals of indicators.</summary>
    public VariableBounds Leaf { get; private set; }

    /// <summary>What the model expects them to cost.</summary>
    public double Cost { get; }

    /// <summary>The choices behind them that could be wrong, in the order in which they were made: the clearest first.</summary>
    public IReadOnlyList<RoundingStep> Steps => steps;

    private void RoundCounts(List<int> open)
    {
        while (open.Count > 0)
        {
            var (column, value, cost, _) = open.Select(ChoiceFor).MinBy(choice => choice.Doubt);
            if (Math.Abs(value - shared[column]) > InteriorTuning.Negligible)
            {
                var (atMost, atLeast) = (BoundChange.AtMost(column, value), BoundChange.AtLeast(column, value));
                steps.Add(
                    value < shared[column]
                        ? new([atMost], [BoundChange.AtLeast(column, value + 1)], cost)
                        : new([atLeast], [BoundChange.AtMost(column, value - 1)], cost)
                );
            }

            open.Remove(column);
            model.Fix(column, value);
            Leaf = Leaf.With(BoundChange.Exactly(column, value));
        }
    }

    private (int Column, double Value, double Cost, double Doubt) ChoiceFor(int column)
    {
        var value = Math.Clamp(model[column], Leaf.Lower[column], Leaf.Upper[column]);
        if (Math.Abs(value - Math.Round(value)) <= InteriorTuning.Negligible)
        {
            return (column, Math.Round(value), 0, 0);
        }

        // More of a thing can lie idle, so it costs no more than its price.
        var (down, up) = (Math.Floor(value), Math.Ceiling(value));
        var downCost = model.CostOf(column, down);
        var upCost = Math.Min(model.CostOf(column, up), integers.PriceOf(column, prices) * (up - value));
        return upCost < downCost ? (column, up, upCost, upCost / downCost) : (column, down, downCost, downCost / upCost);
    }

    /// <summary>Drops one purchase after another, while one is worth less than its fixed cost, and gives those that are left.</summary>
    private List<int> DropPurchases(List<int> kept)
    {
        while (kept.Count > 0 && kept.MinBy(WorthOf) is var binary && WorthOf(binary) < 1)
        {
            var amounts = integers.AmountsOf(binary).ToList();
            if (amounts.Exists(amount => IsUsed(amount, shared[amount])))
            {
                steps.Add(new(integers.Fix(binary, 0), integers.Fix(binary, 1), WorthOf(binary) * UnpaidOf(binary)));
            }

            kept.Remove(binary);
            amounts.ForEach(amount => model.Fix(amount, 0));
            Leaf = Leaf.With(integers.Fix(binary, 0));
        }

        return kept;
    }

    /// <summary>What doing without a purchase would cost, over the part of its fixed cost that the relaxation does not pay.</summary>
    private double WorthOf(int binary)
    {
        var amounts = integers.AmountsOf(binary).ToList();
        return Leaf.Lower[binary] > 0 || amounts.Exists(amount => Leaf.Lower[amount] > 0) ? double.PositiveInfinity
            : Leaf.Upper[binary] == 0 || !amounts.Exists(amount => IsUsed(amount, model[amount])) ? 0
            : model.CostOfDropping(amounts) / Math.Max(UnpaidOf(binary), Tolerance.Zero);
    }

    private double UnpaidOf(int binary) => prices[binary] * (1 - shared[binary]);

    private bool IsUsed(int amount, double value) => value > InteriorTuning.Negligible * problem.Details[amount].Scale;
}

/// <summary>A choice in a rounding, its opposite, and what it is expected to add to the cost.</summary>
internal sealed record RoundingStep(BoundChange[] Chosen, BoundChange[] Other, double Cost);
