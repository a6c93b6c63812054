using Meshwatt.Optimization.Lp;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// The Benders master: an LP in the shared variables and one cost variable for each block. It loads cuts from the pool as they are
/// violated, and drops those that stay slack. Its optimum is a lower bound with any subset of the cuts.
/// </summary>
internal sealed class MasterProblem
{
    private readonly LinearModel model;
    private readonly List<OptimalityCut> cuts;
    private readonly IReadOnlyList<Sum> sums;
    private readonly int[] sharedColumns;

    /// <summary>The objective as a row, for an objective cutoff.</summary>
    private readonly int costRow;

    /// <summary>The cuts in the LP, in the order of its rows.</summary>
    private readonly List<(int Cut, int LastBinding)> active = [];

    /// <summary>The cuts that are left out of the current solve for numerical reasons.</summary>
    private readonly List<int> suspended = [];

    /// <summary>The active and the suspended cuts.</summary>
    private readonly HashSet<int> taken = [];
    private readonly IncrementalLp lp;
    private IncrementalLp? withoutCuts;
    private long workOfCopies;
    private int cutsSeen;
    private int solves;
    private int activeAfterPruning;

    /// <param name="problem">The problem.</param>
    /// <param name="cuts">The pool of all cuts, which may grow.</param>
    /// <param name="rows">Further constraints on the shared variables.</param>
    public MasterProblem(Problem problem, List<OptimalityCut> cuts, IEnumerable<Row> rows)
    {
        (this.cuts, sums) = (cuts, problem.Sums);
        model = problem.Shared.Copy();
        sharedColumns = [.. Enumerable.Range(0, model.Columns.Count)];
        model.Columns.AddRange(problem.Blocks.Select(_ => new Column(default, double.NegativeInfinity, double.PositiveInfinity, 1)));
        model.Rows.AddRange(rows);
        costRow = model.Rows.Count;
        model.Rows.Add(model.ObjectiveRow(double.PositiveInfinity));
        lp = new(model) { Presolves = false };
    }

    private MasterProblem(MasterProblem other)
    {
        (model, cuts, sums) = (other.model, other.cuts, other.sums);
        (sharedColumns, costRow) = (other.sharedColumns, other.costRow);
        lp = other.lp.Copy();
        active = [.. other.active];
        taken = [.. other.taken.Except(other.suspended)];
        (cutsSeen, solves, activeAfterPruning) = (other.cutsSeen, other.solves, other.activeAfterPruning);
    }

    public long Work => lp.Work + workOfCopies;

    private int BlockCount => model.Columns.Count - sharedColumns.Length;

    /// <summary>Works on each item with a copy of this master. The results do not depend on the number of threads.</summary>
    public TResult[] InParallel<TItem, TResult>(IReadOnlyList<TItem> items, int threads, Func<MasterProblem, TItem, TResult> work) =>
        Workers.Map(items.Count, threads, index =>
        {
            var copy = new MasterProblem(this);
            var result = work(copy, items[index]);
            Interlocked.Add(ref workOfCopies, copy.Work);
            return result;
        });

    /// <summary>Its optimum within the bounds. The cost is +∞ if it is infeasible, and −∞ if it is unbounded or the solvers fail.</summary>
    public MasterSolution Minimise(VariableBounds bounds, Budget budget) =>
        Solve(bounds, budget) switch
        {
            LpStatus.Optimal => new(lp.Objective, bounds.Clamp(lp.Values()[..sharedColumns.Length])) { SumDuals = SumDuals() },
            LpStatus.Infeasible => new(double.PositiveInfinity, []),
            _ => new(double.NegativeInfinity, []),
        };

    /// <summary>
    /// For each column and each side of a threshold, the most that the cuts allow at a cost up to <paramref name="cutoff"/>.
    /// </summary>
    public List<BoundChange> Limits(
        IEnumerable<int> columns,
        IReadOnlyList<Threshold> thresholds,
        VariableBounds bounds,
        double cutoff,
        Budget budget
    )
    {
        // A steep cut's dual is the objective's weight over its slope. Below the solver's tolerance, it would pass for optimal
        // a point that the cut only holds back.
        var steepest = cuts.SelectMany(cut => cut.Row.Factors).Select(Math.Abs).DefaultIfEmpty().Max();
        var weight = Math.Max(1, Tolerance.LeastDualOfSteepCut * steepest);
        double Maximum(int[] terms, double[] factors)
        {
            lp.SetCosts(terms, Array.ConvertAll(factors, factor => -weight * factor));
            var isSolved = Solve(bounds, budget, mayFail: true) == LpStatus.Optimal;
            lp.SetCosts(terms, new double[terms.Length]);
            return isSolved ? terms.Zip(factors, (column, factor) => lp.Values()[column] * factor).Sum() : double.PositiveInfinity;
        }

        int[] all = [.. Enumerable.Range(0, model.Columns.Count)];
        lp.SetCosts(all, new double[all.Length]);
        lp.SetRowBounds(costRow, double.NegativeInfinity, cutoff - model.Offset);
        try
        {
            return BigM.Limits(model, columns, thresholds, Maximum);
        }
        finally
        {
            lp.SetRowBounds(costRow, double.NegativeInfinity, double.PositiveInfinity);
            lp.SetCosts(all, [.. model.Columns.Select(column => column.Cost)]);
        }
    }

    /// <summary>The dual values of its first rows and of the shared variables, at its optimum within the bounds.</summary>
    public DualValues? DualsIn(VariableBounds bounds, int rows, Budget budget) =>
        Solve(bounds, budget, mayFail: true) == LpStatus.Optimal
            ? new(lp.Duals()[..rows], lp.ReducedCosts()[..sharedColumns.Length]) { Copies = CopyDuals() }
            : null;

    /// <summary>The slopes of each block's cuts, weighted by the cuts' dual values.</summary>
    private Dictionary<(int Block, int Shared), double> CopyDuals()
    {
        var copies = new Dictionary<(int, int), double>();
        foreach (var ((cut, _), weight) in active.Zip(lp.Duals().Skip(model.Rows.Count)).Where(each => each.Second > 0))
        {
            var (block, row) = cuts[cut];
            foreach (var (column, factor) in row.Columns.Zip(row.Factors))
            {
                copies[(block, column)] = copies.GetValueOrDefault((block, column)) + (weight * factor);
            }
        }

        return copies;
    }

    private double[] SumDuals() => sums.Count > 0 && lp.Duals() is var duals ? [.. sums.Select(sum => duals[sum.Row])] : [];

    /// <summary>
    /// Null where the solvers fail. If it <paramref name="mayFail"/>, since the search can do without it, they try only briefly.
    /// </summary>
    private LpStatus? Solve(VariableBounds bounds, Budget budget, bool mayFail = false)
    {
        if (bounds.IsEmpty)
        {
            return LpStatus.Infeasible;
        }

        taken.ExceptWith(suspended);
        suspended.Clear();
        DropIdleCuts();
        lp.SetBounds(sharedColumns, bounds.Lower, bounds.Upper);
        var newest = Math.Min(cuts.Count - cutsSeen, MasterTuning.NewCutsPerBlock * BlockCount);
        Activate(Enumerable.Range(cuts.Count - newest, newest));
        cutsSeen = cuts.Count;
        while (true)
        {
            var status = mayFail ? lp.SolveBriefly(budget) : lp.TrySolve(budget);
            if (status == LpStatus.Infeasible && !mayFail && IsFeasibleWithoutCuts(bounds, budget))
            {
                status = null;
            }

            switch (status)
            {
                case null when !mayFail && suspended.Count < MasterTuning.MostSuspendedShare * active.Count:
                    SuspendSteepCuts();
                    break;
                case LpStatus.Stopped:
                    throw new SearchEndedException(null);
                case LpStatus.Optimal:
                    if (!Activate(MostViolated(lp.Values())))
                    {
                        NoteBindingCuts();
                        return status;
                    }

                    break;
                case LpStatus.Unbounded:
                    if (!Activate(Enumerable.Range(0, cuts.Count)))
                    {
                        return status;
                    }

                    break;
                default:
                    return status;
            }
        }
    }

    /// <summary>A cut only raises its block's cost, so if this holds, a master that is called infeasible has defeated the solvers.</summary>
    private bool IsFeasibleWithoutCuts(VariableBounds bounds, Budget budget)
    {
        if (withoutCuts is null)
        {
            withoutCuts = new(model);
            withoutCuts.DeleteRows([costRow]);
            withoutCuts.SetCosts([.. Enumerable.Range(0, model.Columns.Count)], new double[model.Columns.Count]);
        }

        withoutCuts.SetBounds(sharedColumns, bounds.Lower, bounds.Upper);
        return withoutCuts.TrySolve(budget) != LpStatus.Infeasible;
    }

    /// <summary>For each block, its most violated cut that is not in the LP.</summary>
    private IEnumerable<int> MostViolated(double[] values)
    {
        var worst = new (double Violation, int Cut)[BlockCount];
        for (var index = 0; index < cuts.Count; index++)
        {
            var (block, row) = cuts[index];
            var violation = row.Lower - row.Activity(values) - Tolerance.CutViolation(values[sharedColumns.Length + block]);
            if (violation > worst[block].Violation && !taken.Contains(index))
            {
                worst[block] = (violation, index);
            }
        }

        return worst.Where(each => each.Violation > 0).Select(each => each.Cut);
    }

    /// <summary>Loads cuts into the LP, and tells whether any was new to it.</summary>
    private bool Activate(IEnumerable<int> indices)
    {
        var added = indices.Where(taken.Add).ToList();
        if (added.Count > 0)
        {
            active.AddRange(added.Select(index => (index, solves)));
            lp.AddRows([.. added.Select(index => cuts[index].Row)]);
        }

        return added.Count > 0;
    }

    private void NoteBindingCuts()
    {
        solves++;
        var (status, first) = (lp.GetBasis().Rows, model.Rows.Count);
        for (var i = 0; i < active.Count; i++)
        {
            if (status[first + i] != Basis.Basic)
            {
                active[i] = active[i] with { LastBinding = solves };
            }
        }
    }

    /// <summary>Where no solver can cope, the steepest cuts sit out this solve.</summary>
    private void SuspendSteepCuts()
    {
        double Steepness(int i) => cuts[active[i].Cut].Row.Factors.Max(Math.Abs);
        var count = 1 + (active.Count / MasterTuning.SuspendedOneIn);
        int[] steep = [.. Enumerable.Range(0, active.Count).OrderByDescending(Steepness).Take(count).Order()];
        lp.DeleteRows([.. steep.Select(i => model.Rows.Count + i)]);
        lp.SetBasis(null);
        foreach (var i in steep.Reverse())
        {
            suspended.Add(active[i].Cut);
            active.RemoveAt(i);
        }
    }

    private void DropIdleCuts()
    {
        if (active.Count > MasterTuning.CutsBeforePruning + (MasterTuning.GrowthBeforePruning * activeAfterPruning))
        {
            bool IsIdle((int Cut, int LastBinding) each) => solves - each.LastBinding > MasterTuning.IdleSolves;
            lp.DeleteRows([.. Enumerable.Range(0, active.Count).Where(i => IsIdle(active[i])).Select(i => model.Rows.Count + i)]);
            taken.ExceptWith(active.Where(IsIdle).Select(each => each.Cut));
            active.RemoveAll(IsIdle);
            activeAfterPruning = active.Count;
        }
    }
}

/// <summary>The master's optimum in a node: no solution there costs less than <paramref name="Cost"/>.</summary>
internal sealed record MasterSolution(double Cost, double[] Shared)
{
    /// <summary>The dual value of each sum there.</summary>
    public double[] SumDuals { get; init; } = [];
}
