using Meshwatt.Optimization.Lp;
using Meshwatt.Optimization.Lp.Simplex;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>
/// A short branch and bound for a small model whose integers belong to steps. It branches on the earliest fraction, dives into the cheaper
/// child, and starts each further dive from the cheapest open node. A node without an optimum is dropped unproved, so its bound is only
/// an estimate.
/// </summary>
internal sealed class DivingSearch
{
    private readonly LinearModel model;
    private readonly Column[] unbranched;
    private readonly SolveOptions options;
    private readonly int[] integers;
    private readonly PriorityQueue<Node, double> open = new();
    private double cost = double.PositiveInfinity;
    private int solves;

    private DivingSearch(LinearModel model, SolveOptions options)
    {
        (this.model, unbranched, this.options) = (model.Copy(), [.. model.Columns], options);

        // Within a step a binary comes first, since it often settles a count.
        integers =
        [
            .. Enumerable
                .Range(0, unbranched.Length)
                .Where(column => unbranched[column].IsInteger)
                .OrderBy(column => (unbranched[column].Label.Step, unbranched[column].Upper)),
        ];
    }

    public double[]? Best { get; private set; }

    public double Bound => open.TryPeek(out _, out var lowest) ? Math.Min(lowest, cost) : cost;

    public bool IsWithinGap => Best is not null && Bound >= CutoffAt(MipTuning.HighsShareOfGap);

    /// <param name="model">The model.</param>
    /// <param name="options">The gap and the time.</param>
    /// <param name="start">A basis of its relaxation, if one is known.</param>
    public static DivingSearch Run(LinearModel model, SolveOptions options, Basis? start)
    {
        var (search, root) = (new DivingSearch(model, options), new IncrementalLp(model));
        root.SetBasis(start?.Columns.Length == model.Columns.Count && start.Rows.Length == model.Rows.Count ? start : null);
        if (root.Solve(options.Budget) == LpStatus.Optimal)
        {
            search.open.Enqueue(new([], root.Objective, root.Values(), root.GetBasis()), root.Objective);
            search.Search();
        }

        return search;
    }

    private double CutoffAt(double shareOfGap) => Best is null ? cost : cost - (shareOfGap * (cost - options.Cutoff(cost)));

    private void Search()
    {
        var mostSolves = DiveTuning.SolvesPerInteger * integers.Length;
        while (open.Count > 0 && Bound < CutoffAt(DiveTuning.AimedShareOfGap) && solves <= mostSolves && !options.Budget.IsSpent)
        {
            var node = open.Dequeue();
            while (node is not null)
            {
                node = Descend(node);
            }
        }
    }

    /// <summary>Takes a node that is whole as a solution. Branches any other, and gives the child to go on with.</summary>
    private Node? Descend(Node node)
    {
        var at = Array.FindIndex(integers, column => Math.Abs(node.Values[column] - Math.Round(node.Values[column])) > Tolerance.Zero);
        if (at < 0)
        {
            (Best, cost) = (node.Values, node.Cost);
            return null;
        }

        var (column, value) = (integers[at], node.Values[integers[at]]);
        BoundChange[] sides = [BoundChange.AtLeast(column, Math.Ceiling(value)), BoundChange.AtMost(column, Math.Floor(value))];
        var children = sides.Select(side => Child(node, side)).OfType<Node>().OrderBy(child => child.Cost).ToList();
        var next = children.Find(child => child.Cost < CutoffAt(DiveTuning.AimedShareOfGap));
        open.EnqueueRange(children.Where(child => !ReferenceEquals(child, next)).Select(child => (child, child.Cost)));
        return next;
    }

    private Node? Child(Node parent, BoundChange side)
    {
        BoundChange[] changes = [.. parent.Changes, side];
        Array.ForEach(changes, model.Narrow);
        var mostSteps = LpTuning.SpareSteps + model.Rows.Count;
        var (optimum, basis, _) = SimplexSolver.Run(model, parent.Basis.Columns, parent.Basis.Rows, mostSteps, options.Budget);
        Array.ForEach(changes, change => model.Columns[change.Column] = unbranched[change.Column]);
        solves++;
        return optimum is null ? null : new(changes, model.Cost(optimum.Values), optimum.Values, basis);
    }

    private sealed record Node(BoundChange[] Changes, double Cost, double[] Values, Basis Basis);
}
