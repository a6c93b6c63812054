using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Answers one block's questions. It holds copies rigid where it can, and frees each that would pay its penalty to move,
/// so its answers are those of the LP in which all are free.
/// </summary>
internal sealed class Subproblem(Block block, Problem problem, SolveOptions options)
{
    /// <summary>
    /// At a size of 0 every price fits a store's columns, and most give a weak cut. At this share of its scale only those fit that a little of it would have.
    /// The cost is then right to about that share, so searches for a smaller gap do without.
    /// </summary>
    private const double Sliver = 1e-5;

    /// <summary>Loading the LP anew pays where it saves this share of the rows.</summary>
    private const double WorthLoading = 0.08;

    private readonly ElasticLp lp = new(block, problem);
    private readonly double[] targets = new double[block.Copies.Count];

    /// <summary>For each copy, the size below which the block last wanted more.</summary>
    private readonly double[] wanted = new double[block.Copies.Count];
    private double[] design = [];
    private double accuracy;
    private int prunedAt;
    private SubproblemResult? last;
    private Point? realised;

    public long Work => lp.Work;

    /// <summary>Whether an exact check has refused a point that its LP allows.</summary>
    public bool HasBackedOff { get; private set; }

    /// <summary>The rows that its rules have asked for, in the block's own columns.</summary>
    public IReadOnlyList<Row> Added => lp.Added;

    private IEnumerable<int> Copies => Enumerable.Range(0, targets.Length);

    /// <summary>Solves for the given shared columns. The same question gets the same object back.</summary>
    /// <param name="shared">The design.</param>
    /// <param name="elasticity">The penalties.</param>
    /// <param name="asked">The accuracy of curves.</param>
    /// <param name="budget">The time.</param>
    /// <param name="neighbour">A block that has just answered the same question, whose basis a first solve starts from.</param>
    public SubproblemResult Evaluate(double[] shared, ElasticCosts elasticity, double asked, Budget budget, Subproblem? neighbour)
    {
        var moved = false;
        foreach (var (i, (column, _)) in block.Copies.Index())
        {
            moved |= lp.SetTarget(i, targets[i] = shared[column], elasticity.Up[column], elasticity.Down[column]);
        }

        lp.SetShared(design = shared);
        if (!moved && last is { Status: LpStatus.Optimal } && accuracy <= asked)
        {
            return last;
        }

        (accuracy, realised) = (asked, null);
        Prepare(neighbour);
        last = Solve(elasticity, budget);
        if (last.Status == LpStatus.Optimal && Added.Count > 100 + (1.3 * prunedAt))
        {
            lp.Relaxation.Prune(keepNewest: Added.Count / 3);
            prunedAt = Added.Count;
        }

        return last;
    }

    /// <summary>After an evaluation, a solution near it that keeps every rule, with copies that may be off their targets; or null.</summary>
    /// <param name="budget">The time.</param>
    /// <param name="typicalCost">A block's share of the whole cost, of which it may lose a part of the gap even if its own is less.</param>
    /// <param name="mayMissLinks">Whether a solution that leaves a link will do, with no search for one that keeps it.</param>
    public Point? Realise(Budget budget, double typicalCost, bool mayMissLinks)
    {
        if (realised is not null || budget.IsSpent || last is not { Status: LpStatus.Optimal } evaluation)
        {
            return realised;
        }

        var (flat, guide, now, hasNewCuts) = (lp.Flat, lp.Relaxation.Values, options with { Budget = budget }, false);
        double[]? Dived(bool lifts)
        {
            var dived = Dive.Run(lp.Relaxation, guide, [], now, lifts);
            hasNewCuts |= dived.HasNewCuts;
            HasBackedOff |= dived.BackOffs.Count > 0;
            return dived.Values;
        }

        var values = lp.SetCapacities([.. targets]) ? Dived(lifts: accuracy > options.Accuracy) : null;
        if (values is null && lp.Reduction.Count > 0 && !budget.IsSpent)
        {
            lp.Load(new bool[targets.Length]);
            values = Dived(lifts: false);
        }

        var hasChoices = block.Complementarities.Count > 0 || flat.Model.Columns.Exists(column => column.IsInteger);
        var closely = now with
        {
            Gap = options.Gap / 4 * Math.Clamp(typicalCost / Math.Max(Math.Abs(evaluation.Cost), Tolerance.Zero), 1, 20),
            Report = null,
            SeeksBound = false,
        };
        if (
            mayMissLinks
            && values is not null
            && Copies.Any(i =>
                problem.Details[block.Copies[i].Shared].Role == SharedRole.State
                && Math.Abs(values[block.Copies[i].Local] - targets[i]) > Tolerance.Zero
            )
        )
        {
            last = null;
            return new(block, values[..block.Model.Columns.Count], design);
        }

        if (hasChoices && !budget.IsSpent && (values is null || evaluation.Cost < closely.Cutoff(flat.Model.Cost(values))))
        {
            var model = flat.Model.Copy();
            foreach (var i in Copies.Where(i => problem.Details[block.Copies[i].Shared].Role != SharedRole.Subtotal))
            {
                // Limits on the copies give the either-ors theirs.
                model.Narrow(
                    BoundChange.AtMost(
                        block.Copies[i].Local,
                        Math.Max(Math.Max(targets[i], evaluation.Copies[i]), values?[block.Copies[i].Local] ?? 0)
                    )
                );
            }

            values = LazyBranchAndCut
                .Run(
                    flat with
                    {
                        Model = model,
                        FixedShared = design,
                        LazyRows = [.. Added],
                    },
                    closely with
                    {
                        Budget = budget.Part(0.1),
                    },
                    values
                )
                .Incumbent;
        }

        last = hasNewCuts || values is null ? null : last;
        return realised = values is null ? null : new(block, values[..block.Model.Columns.Count], design);
    }

    /// <summary>Holds rigid the copies that are likely to stay at their targets.</summary>
    private void Prepare(Subproblem? neighbour)
    {
        var isCarried = !lp.IsLoaded && neighbour is { last.Status: LpStatus.Optimal };
        foreach (var i in Copies.Where(_ => isCarried))
        {
            var other = neighbour!.lp.Block.Copies.Select(copy => copy.Shared).ToList().IndexOf(block.Copies[i].Shared);
            wanted[i] = other < 0 ? 0 : neighbour.wanted[other];
        }

        bool[] isRigid = [.. Copies.Select(i => lp.IsWorthFixing[i] && targets[i] >= wanted[i] && (lp.IsLoaded || isCarried))];
        if (isCarried)
        {
            lp.Load(isRigid, BasisTransfer.Carry(neighbour!.lp, lp));
        }
        else if (!lp.IsLoaded || Copies.Any(i => lp.Reduction.IsFixed[i] && !isRigid[i]) || lp.Saving(isRigid) > WorthLoading * lp.RowCount)
        {
            lp.Load(isRigid);
        }
    }

    private SubproblemResult Solve(ElasticCosts elasticity, Budget budget)
    {
        var sliver = options.Gap >= 10 * Sliver ? Sliver : 0;
        double[] sizes = [.. Copies.Select(i => Math.Max(targets[i], sliver * problem.Details[block.Copies[i].Shared].Scale))];
        while (true)
        {
            var isRigid = lp.Reduction.IsFixed;
            var status = lp.SetCapacities(sizes)
                ? lp.Relaxation.Solve(accuracy, budget, isRough: accuracy > options.Accuracy)
                : LpStatus.Infeasible;
            if (status == LpStatus.Stopped || (status != LpStatus.Optimal && !isRigid.Contains(true)))
            {
                return new(status, 0, [], []);
            }

            if (status != LpStatus.Optimal)
            {
                lp.Load(new bool[targets.Length]);
                continue;
            }

            var (values, bounds) = (lp.Relaxation.Values, lp.Reduction.Slopes(lp.Relaxation.Lp.ReducedCosts()));
            double[] slopes = [.. lp.RowSlopes().Zip(bounds, (a, b) => a + b)];
            bool WouldMove(int i) =>
                isRigid[i]
                && (
                    -slopes[i] > elasticity.Up[block.Copies[i].Shared]
                    || (slopes[i] > elasticity.Down[block.Copies[i].Shared] && targets[i] > 0)
                );
            if (Copies.Where(WouldMove).Union(lp.Reduction.Exceeded(values)).ToList() is [_, ..] freed)
            {
                lp.Load([.. Copies.Select(i => isRigid[i] && !freed.Contains(i))]);
                continue;
            }

            double[] copies = [.. block.Copies.Select(copy => values[copy.Local])];
            foreach (var i in Copies)
            {
                wanted[i] = copies[i] > targets[i] + Tolerance.Zero ? 1.01 * copies[i] : Math.Min(wanted[i], targets[i]);
            }

            // The prices hold at any size, so the cut is valid at the true ones.
            return new(status, lp.Relaxation.Lp.Objective + Copies.Sum(i => bounds[i] * (targets[i] - sizes[i])), slopes, copies);
        }
    }
}

/// <summary>A block's answer to one design.</summary>
/// <param name="Status">Whether the rest holds.</param>
/// <param name="Cost">Its least cost, penalties included.</param>
/// <param name="Slopes">How that changes with each shared column that it copies.</param>
/// <param name="Copies">The values that its copies took.</param>
internal sealed record SubproblemResult(LpStatus Status, double Cost, double[] Slopes, double[] Copies);
