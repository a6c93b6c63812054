using Meshwatt.Optimization.Lp;
using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>The LP in the shared columns and one cost for each block. Of all cuts, it holds only those that have mattered lately.</summary>
internal sealed class MasterProblem
{
    /// <summary>A cut that has been slack for this many solves may be dropped; it returns when it is broken.</summary>
    private const int IdleSolves = 8;
    private const double MostBanned = 0.5;

    private readonly LinearModel model;
    private readonly List<OptimalityCut> cuts;
    private readonly IReadOnlyList<Sum> sums;
    private readonly int[] sharedColumns;
    private readonly int costRow;
    private readonly List<(int Cut, int LastUsed)> active = [];
    private readonly List<int> banned = [];

    /// <summary>Also has those that are banned.</summary>
    private readonly HashSet<int> isActive = [];
    private readonly IncrementalLp lp;
    private long forkWork;
    private int seen;
    private int solves;
    private int prunedTo;

    /// <param name="problem">The problem.</param>
    /// <param name="cuts">All cuts; the list may grow.</param>
    /// <param name="rows">Further rows in the shared columns.</param>
    public MasterProblem(Problem problem, List<OptimalityCut> cuts, IEnumerable<Row> rows)
    {
        (this.cuts, sums) = (cuts, problem.Sums);
        model = problem.Shared.Copy();
        sharedColumns = [.. Enumerable.Range(0, model.Columns.Count)];
        model.Columns.AddRange(problem.Blocks.Select(_ => new Column(default, double.NegativeInfinity, double.PositiveInfinity, 1)));
        model.Rows.AddRange(rows);
        costRow = model.Rows.Count;
        model.Rows.Add(
            Row.Of(
                default,
                [.. model.Columns.Select((column, index) => (index, column.Cost))],
                double.NegativeInfinity,
                double.PositiveInfinity
            )
        );
        lp = new(model) { Presolves = false };
    }

    private MasterProblem(MasterProblem other)
    {
        (model, cuts, sums, sharedColumns, costRow, lp) = (
            other.model,
            other.cuts,
            other.sums,
            other.sharedColumns,
            other.costRow,
            other.lp.Copy()
        );
        (active, isActive, seen, solves, prunedTo) = (
            [.. other.active],
            [.. other.isActive.Except(other.banned)],
            other.seen,
            other.solves,
            other.prunedTo
        );
    }

    public long Work => lp.Work + forkWork;

    /// <summary>Asks each question of a copy of this master, on up to so many threads. The answers do not depend on their number.</summary>
    public TAnswer[] AskEach<TQuestion, TAnswer>(
        IReadOnlyList<TQuestion> questions,
        int threads,
        Func<MasterProblem, TQuestion, TAnswer> ask
    ) => Workers.Map(questions.Count, threads, index =>
        {
            var fork = new MasterProblem(this);
            var answer = ask(fork, questions[index]);
            Interlocked.Add(ref forkWork, fork.Work);
            return answer;
        });

    /// <summary>The least cost in a region that the cuts allow: +∞ if it is empty, −∞ if they allow any or no solver can tell.</summary>
    public MasterSolution Minimise(VariableBounds bounds, Budget budget) =>
        Solve(bounds, budget) switch
        {
            LpStatus.Optimal => new(lp.Objective, bounds.Clamp(lp.Values()[..sharedColumns.Length])) { SumDuals = SumDuals() },
            LpStatus.Infeasible => new(double.PositiveInfinity, []),
            _ => new(double.NegativeInfinity, []),
        };

    /// <summary>For each column and each side of a threshold, the most that the cuts allow at a cost up to <paramref name="cutoff"/>.</summary>
    public List<BoundChange> Limits(
        IEnumerable<int> columns,
        IReadOnlyList<Threshold> thresholds,
        VariableBounds bounds,
        double cutoff,
        Budget budget
    )
    {
        int[] all = [.. Enumerable.Range(0, model.Columns.Count)];

        // The dual of a steep cut is the weight over its slope. Under the solver's tolerance, it would pass for optimal a point that the cut only holds back.
        var weight = Math.Max(1, 1e-3 * cuts.SelectMany(cut => cut.Row.Factors).Select(Math.Abs).DefaultIfEmpty().Max());
        lp.SetCosts(all, new double[all.Length]);
        lp.SetRowBounds(costRow, double.NegativeInfinity, cutoff - model.Offset);
        try
        {
            return BigM.Limits(model, columns, thresholds, (terms, factors) =>
            {
                lp.SetCosts(terms, Array.ConvertAll(factors, factor => -weight * factor));
                var most =
                    Solve(bounds, budget, mayFail: true) == LpStatus.Optimal && lp.Values() is var values
                        ? terms.Zip(factors).Sum(term => values[term.First] * term.Second)
                        : double.PositiveInfinity;
                lp.SetCosts(terms, new double[terms.Length]);
                return most;
            });
        }
        finally
        {
            lp.SetRowBounds(costRow, double.NegativeInfinity, double.PositiveInfinity);
            lp.SetCosts(all, [.. model.Columns.Select(column => column.Cost)]);
        }
    }

    /// <summary>The prices that the cuts give the shared rows and columns at their least cost in a region.</summary>
    public DualValues? DualsIn(VariableBounds bounds, int rows, Budget budget) =>
        Solve(bounds, budget, mayFail: true) == LpStatus.Optimal
            ? new(lp.Duals()[..rows], lp.ReducedCosts()[..sharedColumns.Length])
            : null;

    private double[] SumDuals() => sums.Count > 0 && lp.Duals() is var duals ? [.. sums.Select(sum => duals[sum.Row])] : [];

    /// <summary>Null where the solvers fail. Where it <paramref name="mayFail"/>, because the search can do without the answer, they try only briefly.</summary>
    private LpStatus? Solve(VariableBounds bounds, Budget budget, bool mayFail = false)
    {
        if (bounds.IsEmpty)
        {
            return LpStatus.Infeasible;
        }

        isActive.ExceptWith(banned);
        banned.Clear();
        DropIdleCuts();
        lp.SetBounds(sharedColumns, bounds.Lower, bounds.Upper);
        var fresh = Math.Min(cuts.Count - seen, 2 * (model.Columns.Count - sharedColumns.Length));
        Activate(Enumerable.Range(cuts.Count - fresh, fresh));
        seen = cuts.Count;
        while (true)
        {
            var status = mayFail ? lp.SolveBriefly(budget) : lp.TrySolve(budget);
            if (status is null && !mayFail && banned.Count < MostBanned * active.Count)
            {
                BanSteepCuts();
                continue;
            }

            if (status == LpStatus.Stopped)
            {
                throw new SearchEndedException(null);
            }

            if (
                status is null or LpStatus.Infeasible
                || !Activate(status == LpStatus.Optimal ? MostViolated(lp.Values()) : Enumerable.Range(0, cuts.Count))
            )
            {
                if (status == LpStatus.Optimal)
                {
                    Age();
                }

                return status;
            }
        }
    }

    private IEnumerable<int> MostViolated(double[] values)
    {
        var worst = new (double By, int Cut)[values.Length - sharedColumns.Length];
        for (var index = 0; index < cuts.Count; index++)
        {
            var (block, row) = cuts[index];
            var by = row.Lower - row.Activity(values) - (1e-7 * (1 + (0.01 * Math.Abs(values[sharedColumns.Length + block]))));
            if (by > worst[block].By && !isActive.Contains(index))
            {
                worst[block] = (by, index);
            }
        }

        return worst.Where(each => each.By > 0).Select(each => each.Cut);
    }

    private bool Activate(IEnumerable<int> indices)
    {
        var added = indices.Where(isActive.Add).ToList();
        if (added.Count > 0)
        {
            active.AddRange(added.Select(index => (index, solves)));
            lp.AddRows([.. added.Select(index => cuts[index].Row)]);
        }

        return added.Count > 0;
    }

    private void Age()
    {
        solves++;
        var (status, first) = (lp.GetBasis().Rows, model.Rows.Count);
        for (var i = 0; i < active.Count; i++)
        {
            active[i] = status[first + i] == Basis.Basic ? active[i] : active[i] with { LastUsed = solves };
        }
    }

    /// <summary>Where no solver can cope, the steepest tenth of the cuts sit out this solve. The bound holds with any of them.</summary>
    private void BanSteepCuts()
    {
        int[] steep =
        [
            .. Enumerable
                .Range(0, active.Count)
                .OrderByDescending(i => cuts[active[i].Cut].Row.Factors.Max(Math.Abs))
                .Take(1 + (active.Count / 10))
                .Order(),
        ];
        lp.DeleteRows([.. steep.Select(i => model.Rows.Count + i)]);
        lp.SetBasis(null);
        foreach (var i in steep.Reverse())
        {
            banned.Add(active[i].Cut);
            active.RemoveAt(i);
        }
    }

    private void DropIdleCuts()
    {
        if (active.Count > 50 + (1.3 * prunedTo))
        {
            bool IsIdle((int Cut, int LastUsed) each) => solves - each.LastUsed > IdleSolves;
            lp.DeleteRows([.. Enumerable.Range(0, active.Count).Where(i => IsIdle(active[i])).Select(i => model.Rows.Count + i)]);
            isActive.ExceptWith(active.Where(IsIdle).Select(each => each.Cut));
            active.RemoveAll(IsIdle);
            prunedTo = active.Count;
        }
    }
}

/// <summary>What the cuts say of a region: no design in it costs less than <paramref name="Cost"/>, which they predict for <paramref name="Shared"/>.</summary>
internal sealed record MasterSolution(double Cost, double[] Shared)
{
    /// <summary>What one more unit of each sum costs there.</summary>
    public double[] SumDuals { get; init; } = [];
}
