using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// A dive with few solves. It takes all the steps of a <see cref="QuadraticRounding"/> at once, and solves for the sizes that suit them.
/// Where that finds no solution, it takes only the first steps, and rounds again from there.
/// </summary>
internal sealed class InteriorRounding(BendersState state, InteriorRelaxation interior, IntegerVariables integers, InteriorRepair repair)
{
    private readonly Problem problem = state.Problem;
    private readonly HashSet<string> tried = [];

    /// <param name="relaxed">The solution of a node's relaxation.</param>
    /// <param name="node">The node.</param>
    /// <param name="started">The integers of a start, to be tried where the first rounding leaves a gap.</param>
    public void Near(InteriorSolution relaxed, VariableBounds node, VariableBounds? started = null)
    {
        for (var round = 1; ; round++)
        {
            var rounding = new QuadraticRounding(problem, integers, relaxed, node);
            var isAsExpected = IsAsExpected(Try(rounding.Leaf, relaxed), rounding.Cost);
            if (!isAsExpected && !state.IsProved)
            {
                // A purchase that is kept costs its price at most, and one that is dropped may cost far more than it seemed to.
                Try(new QuadraticRounding(problem, integers, relaxed, node, InteriorTuning.Caution).Leaf, relaxed);
            }

            if (round == 1 && started is not null && !state.IsProved)
            {
                Within(started, relaxed);
            }

            // Once there is a solution, branching is the better use of further solves.
            if (state.Incumbent is not null || rounding.Steps.Count == 0 || Deeper(relaxed, node, rounding.Steps) is not { } next)
            {
                return;
            }

            (relaxed, node) = next;
        }
    }

    /// <summary>Solves the relaxation within bounds that fix most integers, and rounds the rest.</summary>
    public void Within(VariableBounds bounds, InteriorSolution? start)
    {
        if (Promising(bounds, start, isLeaf: true) is { } relaxed)
        {
            Near(relaxed, bounds);
        }
    }

    /// <summary>Tries the incumbent without each of its <see cref="SmallPurchases"/> that is not clearly worth its fixed cost.</summary>
    public void DropSmallPurchases()
    {
        var model = repair.PointOfIncumbent?.Model();
        bool MayGain(IGrouping<int, int> purchase) =>
            !(model?.CostOfDropping([.. purchase]) > InteriorTuning.DoubtFactor * problem.Shared.Columns[purchase.Key].Cost);
        foreach (var purchase in SmallPurchases.In(FlatModel.Of(problem, []), state.Incumbent!.Shared).Where(MayGain))
        {
            var others = integers.Columns.Where(column => column != purchase.Key && !integers.IsTotal(column));
            var kept = others.SelectMany(column => integers.FixAsUsed(column, state.Incumbent.Shared));
            Within(VariableBounds.Of(problem.Shared).With([.. kept, .. integers.Fix(purchase.Key, 0)]), repair.PointOfIncumbent);
        }
    }

    private bool IsAsExpected(InteriorSolution? solution, double expected) =>
        solution?.Cost <= expected + (InteriorTuning.SurpriseShareOfGap * state.Options.Gap * Math.Abs(expected));

    /// <summary>The node after as many of the steps as cost what they were expected to; or else the better way of the first.</summary>
    private (InteriorSolution, VariableBounds)? Deeper(InteriorSolution from, VariableBounds node, IReadOnlyList<RoundingStep> steps)
    {
        for (var count = (steps.Count + 1) / 2; ; count /= InteriorTuning.DiveShrink)
        {
            var taken = steps.Take(Math.Max(1, count)).ToList();
            var bounds = node.With(taken.SelectMany(step => step.Chosen));
            var solution = steps.Count > 1 ? Promising(bounds, from, isLeaf: false) : null;
            if (IsAsExpected(solution, from.Cost + taken.Sum(step => step.Cost)))
            {
                return (solution!, bounds);
            }

            if (count <= 1)
            {
                var otherBounds = node.With(steps[0].Other);
                return Promising(otherBounds, from, isLeaf: false) is { } other && !(solution?.Cost < other.Cost) ? (other, otherBounds)
                    : solution is null ? null
                    : (solution, bounds);
            }
        }
    }

    private InteriorSolution? Promising(VariableBounds bounds, InteriorSolution? start, bool isLeaf)
    {
        var cutoff = state.IncumbentCost;
        var solution = isLeaf ? interior.SolveLeaf(bounds, start, cutoff) : interior.Solve(bounds, start, cutoff);
        return solution?.Cost < cutoff && solution.Bound < cutoff ? solution : null;
    }

    /// <summary>Offers a solution with these integers, and gives its interior point; null where it has none below the incumbent.</summary>
    private InteriorSolution? Try(VariableBounds leaf, InteriorSolution relaxed)
    {
        if (leaf.IsEmpty || !tried.Add(integers.KeyOf(integers.Columns, leaf.Lower)))
        {
            return null;
        }

        if (repair.IsNear(relaxed, leaf) && repair.Purify(relaxed, leaf))
        {
            return relaxed;
        }

        // With every integer fixed already, it would only be solved again.
        var isSolved = integers.Columns.All(column => relaxed.Shared.Values[column] == leaf.Lower[column] || integers.IsTotal(column));
        var solution = isSolved ? relaxed : Promising(leaf, relaxed, isLeaf: true);
        if (solution is not null && (isSolved || !repair.Purify(solution, leaf)))
        {
            repair.BySubproblems(solution);
        }

        return solution;
    }
}
