using Meshwatt.Optimization.Exact;
using Meshwatt.Optimization.Native;

namespace Meshwatt.Optimization.Decomposition;

/// <summary>
/// One block's LP, kept alive. Each copy of a shared column may leave the value that it is given, at a penalty, so the LP has a solution
/// for every design, and its cost is a lower bound on the block's true cost whatever the penalty is.
/// </summary>
internal sealed class BlockSolver : IDisposable
{
    private readonly Block block;
    private readonly Problem problem;
    private readonly Relaxation relaxation;
    private readonly int firstRow;
    private readonly int firstElastic;
    private readonly double[] targets;
    private readonly (double Up, double Down)[] penalties;
    private double accuracy;
    private int prunedAt;
    private Evaluation? last;
    private Point? realised;

    public BlockSolver(Block block, Problem problem)
    {
        (this.block, this.problem) = (block, problem);
        var model = block.Model.Copy();
        (firstRow, firstElastic) = (model.Rows.Count, model.Columns.Count);
        var label = new Label(new("elastic"));
        foreach (var copy in block.Copies)
        {
            var (up, down) = (model.Add(new(label, 0, double.PositiveInfinity)), model.Add(new(label, 0, double.PositiveInfinity)));
            model.Rows.Add(new(label, [copy.Local, up, down], [1, -1, 1], 0, 0));
        }

        relaxation = new(new(model, [new(block, [.. Enumerable.Range(0, firstElastic)])], [], []));
        (targets, penalties) = (new double[block.Copies.Count], new (double, double)[block.Copies.Count]);
    }

    public long Work => relaxation.Lp.Work;

    /// <summary>The rows that its rules have asked for, in the block's own columns.</summary>
    public IReadOnlyList<Row> Added => relaxation.Added;

    /// <summary>Solves for the given shared columns. The same question gets the same object back.</summary>
    public Evaluation Evaluate(double[] shared, Elasticity elasticity, double wanted, Budget budget)
    {
        if (!Aim(shared, elasticity) && last is { Status: LpStatus.Optimal } && accuracy <= wanted)
        {
            return last;
        }

        (accuracy, realised) = (wanted, null);
        var status = relaxation.Solve(wanted, budget);
        if (status != LpStatus.Optimal)
        {
            return last = new(status, 0, [], []);
        }

        var values = relaxation.Values;
        last = new(status, relaxation.Lp.Objective, relaxation.Lp.Duals()[firstRow..(firstRow + targets.Length)], [.. block.Copies.Select(copy => values[copy.Local])]);
        if (relaxation.Added.Count > 100 + (1.3 * prunedAt))
        {
            relaxation.Prune(keepNewest: relaxation.Added.Count / 3);
            prunedAt = relaxation.Added.Count;
        }

        return last;
    }

    /// <summary>After an evaluation, a solution near it that keeps every rule, with copies that may be off their targets; or null.</summary>
    /// <param name="options">The gap and the time.</param>
    /// <param name="typicalCost">A block's share of the whole cost, of which it may lose a part of the gap even if its own is less.</param>
    public Point? Realise(SolveOptions options, double typicalCost)
    {
        if (realised is not null || last is not { Status: LpStatus.Optimal } evaluation)
        {
            return realised;
        }

        var flat = relaxation.Flat;
        var values = Dive.Run(relaxation, relaxation.Values, [], options, out var tightened);
        var hasChoices = block.Pairs.Count > 0 || flat.Model.Columns.Exists(column => column.IsInteger);
        var closely = options with { Gap = options.Gap / 4 * Math.Clamp(typicalCost / Math.Max(Math.Abs(evaluation.Cost), Tolerance.Zero), 1, 20), Report = null };
        if (hasChoices && !options.Budget.IsSpent && (values is null || evaluation.Cost < closely.Cutoff(flat.Model.Cost(values))))
        {
            var model = flat.Model.Copy();
            foreach (var i in Enumerable.Range(0, targets.Length).Where(i => problem.Details[block.Copies[i].Shared].Role != SharedRole.Part))
            {
                // Limits on the copies give the either-ors theirs.
                model.Narrow(Restriction.AtMost(block.Copies[i].Local, Math.Max(Math.Max(targets[i], evaluation.Copies[i]), values?[block.Copies[i].Local] ?? 0)));
            }

            values = ExactSearch.Run(flat with { Model = model, Outside = relaxation.Shared, Seeds = [.. relaxation.Added] }, closely with { Budget = options.Budget.Part(0.1) }, values).Best;
        }

        last = tightened ? null : last;
        return realised = values is null ? null : new(block, values[..firstElastic], relaxation.Shared ?? []);
    }

    public void Dispose() => relaxation.Dispose();

    /// <summary>Moves the targets and penalties, and tells whether any changed.</summary>
    private bool Aim(double[] shared, Elasticity elasticity)
    {
        var (model, moved, repriced) = (relaxation.Flat.Model, false, new List<int>());
        relaxation.Shared = shared;
        for (var i = 0; i < targets.Length; i++)
        {
            var column = block.Copies[i].Shared;
            if (targets[i] != shared[column])
            {
                (targets[i], moved) = (shared[column], true);
                model.Rows[firstRow + i] = model.Rows[firstRow + i] with { Lower = targets[i], Upper = targets[i] };
                relaxation.Lp.SetRowBounds(firstRow + i, targets[i], targets[i]);
            }

            if (penalties[i] != (elasticity.Up[column], elasticity.Down[column]))
            {
                penalties[i] = (elasticity.Up[column], elasticity.Down[column]);
                foreach (var (elastic, cost) in new[] { (firstElastic + (2 * i), penalties[i].Up), (firstElastic + (2 * i) + 1, penalties[i].Down) })
                {
                    model.Columns[elastic] = model.Columns[elastic] with { Cost = cost };
                    repriced.Add(elastic);
                }
            }
        }

        if (repriced.Count > 0)
        {
            relaxation.ResetCosts(repriced);
        }

        return moved || repriced.Count > 0;
    }
}

/// <summary>A block's answer to one design.</summary>
/// <param name="Status">Whether the rest holds.</param>
/// <param name="Cost">Its least cost, penalties included.</param>
/// <param name="Slopes">How that changes with each shared column that it copies.</param>
/// <param name="Copies">The values that its copies took.</param>
internal sealed record Evaluation(LpStatus Status, double Cost, double[] Slopes, double[] Copies);
