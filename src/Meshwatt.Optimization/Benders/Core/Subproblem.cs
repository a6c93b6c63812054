using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// One block's Benders subproblem. It fixes local copies where it can, and frees each that would rather pay its penalty,
/// so its results are those of the <see cref="ElasticLp"/> in which all are free.
/// </summary>
internal sealed class Subproblem(Block block, Problem problem, SolveOptions options)
{
    private readonly double[] targets = new double[block.Copies.Count];

    /// <summary>For each copy, the capacity below which the block last wanted more.</summary>
    private readonly double[] wanted = new double[block.Copies.Count];
    private int rowsAfterPruning;

    public ElasticLp Lp { get; } = new(block, problem);

    public long Work => Lp.Work;

    /// <summary>The shared values of the last evaluation.</summary>
    public double[] Shared { get; private set; } = [];

    /// <summary>For each copy, its shared variable's value at the last evaluation.</summary>
    public IReadOnlyList<double> Targets => targets;

    /// <summary>The accuracy of curves in the last solve.</summary>
    public double Accuracy { get; private set; }

    /// <summary>The last result, while it is current.</summary>
    public SubproblemResult? Last { get; private set; }

    /// <summary>How many evaluations took a solve.</summary>
    public int Solves { get; private set; }

    /// <summary>The shared variables whose upper bound has held a copy back, so that some cut has only a part of their slope.</summary>
    public HashSet<int> HeldByBound { get; } = [];

    private IEnumerable<int> Copies => Enumerable.Range(0, targets.Length);

    /// <summary>Solves at the given shared values. The same arguments get the same object back.</summary>
    /// <param name="shared">The values.</param>
    /// <param name="costs">The penalties.</param>
    /// <param name="accuracy">The accuracy of curves.</param>
    /// <param name="budget">The time.</param>
    /// <param name="neighbour">A subproblem that was just solved at these values, whose basis a first solve starts from.</param>
    public SubproblemResult Evaluate(double[] shared, ElasticCosts costs, double accuracy, Budget budget, Subproblem? neighbour)
    {
        var hasChanged = false;
        foreach (var (i, (column, _)) in block.Copies.Index())
        {
            targets[i] = shared[column];
            hasChanged |= Lp.SetTarget(i, targets[i], costs.Up[column], costs.Down[column]);
        }

        Shared = shared;
        Lp.SetShared(shared);
        if (!hasChanged && Last is { Status: LpStatus.Optimal } && Accuracy <= accuracy)
        {
            return Last;
        }

        Accuracy = accuracy;
        Solves++;
        FixCopies(neighbour);
        Last = Solve(costs, budget);
        var mostRows = SubproblemTuning.LazyRowsBeforePruning + (SubproblemTuning.GrowthBeforePruning * rowsAfterPruning);
        if (Last.Status == LpStatus.Optimal && Lp.Added.Count > mostRows)
        {
            Lp.Relaxation.Prune(keepNewest: Lp.Added.Count / SubproblemTuning.NewestKeptOneIn);
            rowsAfterPruning = Lp.Added.Count;
        }

        return Last;
    }

    /// <summary>Makes the next evaluation solve again, even at the same values.</summary>
    public void Invalidate() => Last = null;

    /// <summary>Fixes the copies that are likely to stay at their targets.</summary>
    private void FixCopies(Subproblem? neighbour)
    {
        bool[] Fixable() => [.. Copies.Select(i => Lp.IsWorthFixing[i] && targets[i] >= wanted[i])];
        if (Lp.IsLoaded)
        {
            var isFixed = Fixable();
            var mustFree = Copies.Any(i => Lp.Reduction.IsFixed[i] && !isFixed[i]);
            if (mustFree || Lp.Saving(isFixed) > SubproblemTuning.WorthReloading * Lp.RowCount)
            {
                Lp.Load(isFixed);
            }
        }
        else if (neighbour is { Last.Status: LpStatus.Optimal })
        {
            var theirs = neighbour.Lp.Block.Copies.Select(copy => copy.Shared).ToList();
            foreach (var i in Copies)
            {
                var other = theirs.IndexOf(block.Copies[i].Shared);
                wanted[i] = other < 0 ? 0 : neighbour.wanted[other];
            }

            Lp.Load(Fixable(), BasisTransfer.Carry(neighbour.Lp, Lp));
        }
        else
        {
            Lp.LoadAllFree();
        }
    }

    private SubproblemResult Solve(ElasticCosts costs, Budget budget)
    {
        var least = options.Gap >= SubproblemTuning.LeastGapForPerturbing ? SubproblemTuning.CapacityPerturbation : 0;
        double[] capacities = [.. Copies.Select(i => Math.Max(targets[i], least * problem.Details[block.Copies[i].Shared].Scale))];
        while (true)
        {
            var isFixed = Lp.Reduction.IsFixed;
            var status = Lp.SetCapacities(capacities)
                ? Lp.Relaxation.Solve(Accuracy, budget, isRough: Accuracy > options.Accuracy)
                : LpStatus.Infeasible;
            if (status == LpStatus.Stopped || (status != LpStatus.Optimal && !isFixed.Contains(true)))
            {
                return new(status, 0, [], []);
            }

            if (status != LpStatus.Optimal)
            {
                Lp.LoadAllFree();
                continue;
            }

            var values = Lp.Relaxation.Values;
            var reducedCosts = Lp.Relaxation.Lp.ReducedCosts();
            var boundSlopes = Lp.Reduction.Slopes(reducedCosts);
            double[] subgradient = [.. Lp.RowSlopes().Zip(boundSlopes, (a, b) => a + b)];
            bool WouldRise(int i) => -subgradient[i] > costs.Up[block.Copies[i].Shared];
            bool WouldFall(int i) => subgradient[i] > costs.Down[block.Copies[i].Shared] && targets[i] > 0;
            var freed = Copies.Where(i => isFixed[i] && (WouldRise(i) || WouldFall(i))).Union(Lp.Reduction.Exceeded(values)).ToList();
            if (freed.Count > 0)
            {
                Lp.Load([.. Copies.Select(i => isFixed[i] && !freed.Contains(i))]);
                continue;
            }

            HeldByBound.UnionWith(block.Copies.Where(copy => reducedCosts[copy.Local] < -Tolerance.Dual).Select(copy => copy.Shared));
            double[] copies = [.. block.Copies.Select(copy => values[copy.Local])];
            foreach (var i in Copies)
            {
                var tookMore = copies[i] > targets[i] + Tolerance.Zero;
                wanted[i] = tookMore ? SubproblemTuning.WantedHeadroom * copies[i] : Math.Min(wanted[i], targets[i]);
            }

            // The duals are feasible at any capacities, so the cut from the perturbed ones is valid at the true ones.
            var cost = Lp.Relaxation.Lp.Objective + Copies.Sum(i => boundSlopes[i] * (targets[i] - capacities[i]));
            return new(status, cost, subgradient, copies);
        }
    }
}

/// <summary>A subproblem's optimum at one point.</summary>
/// <param name="Status">Whether the rest holds.</param>
/// <param name="Cost">Its least cost, penalties included.</param>
/// <param name="Subgradient">How that changes with each shared variable that it copies.</param>
/// <param name="Copies">The values that its local copies took.</param>
internal sealed record SubproblemResult(LpStatus Status, double Cost, double[] Subgradient, double[] Copies);
