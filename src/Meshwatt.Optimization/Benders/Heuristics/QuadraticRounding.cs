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
    private readonly double caution;
    private readonly QuadraticModel model;
    private readonly List<RoundingStep> steps = [];

    /// <param name="problem">The problem.</param>
    /// <param name="integers">Its integers.</param>
    /// <param name="relaxed">The solution of a node's relaxation.</param>
    /// <param name="node">The node.</param>
    /// <param name="caution">How many times the model's figure it takes doing without a thing to cost.</param>
    public QuadraticRounding(Problem problem, IntegerVariables integers, InteriorSolution relaxed, VariableBounds node, double caution = 1)
    {
        (this.problem, this.integers, Leaf, this.caution) = (problem, integers, node, caution);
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
        var downCost = (problem.Shared.Columns[column].Upper == 1 ? caution : 1) * model.CostOf(column, down);
        var upCost = Math.Min(model.CostOf(column, up), integers.PriceOf(column, prices) * (up - value));
        return upCost < downCost ? (column, up, upCost, upCost / downCost) : (column, down, downCost, downCost / upCost);
    }

    /// <summary>
    /// Tries each purchase, the least worth first, and drops it if that costs less than the part of its fixed cost that the relaxation does
    /// not pay. Gives those that are left.
    /// </summary>
    private List<int> DropPurchases(List<int> open)
    {
        var kept = open.FindAll(binary => integers.AmountsOf(binary).Append(binary).Any(column => Leaf.Lower[column] > 0));
        open.RemoveAll(kept.Contains);
        while (open.Count > 0)
        {
            var binary = open.MinBy(each =>
                integers.AmountsOf(each).Max(amount => model.CostOf(amount, 0)) / Math.Max(UnpaidOf(each), Tolerance.Zero)
            );
            var amounts = integers.AmountsOf(binary).ToList();
            var isUsed = Leaf.Upper[binary] > 0 && amounts.Exists(amount => IsUsed(amount, model[amount]));
            var cost = isUsed ? caution * model.CostOfDropping(amounts) : 0;
            open.Remove(binary);
            if (isUsed && cost >= UnpaidOf(binary))
            {
                kept.Add(binary);
                continue;
            }

            if (amounts.Exists(amount => IsUsed(amount, shared[amount])))
            {
                steps.Add(new(integers.Fix(binary, 0), integers.Fix(binary, 1), cost));
            }

            model.Drop(amounts);
            Leaf = Leaf.With(integers.Fix(binary, 0));
        }

        return kept;
    }

    private double UnpaidOf(int binary) => prices[binary] * (1 - shared[binary]);

    private bool IsUsed(int amount, double value) => value > InteriorTuning.Negligible * problem.Details[amount].Scale;
}

/// <summary>A choice in a rounding, its opposite, and what it is expected to add to the cost.</summary>
internal sealed record RoundingStep(BoundChange[] Chosen, BoundChange[] Other, double Cost);
