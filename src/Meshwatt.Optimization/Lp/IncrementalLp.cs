using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Lp.Simplex;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Lp;

/// <summary>
/// An LP that is changed and solved again and again. Between solves it is only a model and a basis. A solve tries the
/// <see cref="SimplexSolver"/> from that basis, and HiGHS takes over where that has no certified optimum, so every other status comes from
/// HiGHS. It serves one thread at a time.
/// </summary>
internal sealed class IncrementalLp
{
    private readonly LinearModel model;
    private Basis? basis;
    private Vertex optimum = new([], []);
    private Anchor? anchor;

    /// <summary>Takes a copy of a model, whose integers it relaxes.</summary>
    public IncrementalLp(LinearModel model) => this.model = model.Copy();

    public bool Presolves { get; init; } = true;

    public int RowCount => model.Rows.Count;

    /// <inheritdoc cref="HighsSolver.Work"/>
    public long Work { get; private set; }

    public bool HasBasis => basis is not null;

    /// <summary>Another LP that starts as this one now is, but has done no work.</summary>
    public IncrementalLp Copy() => new(model) { Presolves = Presolves, basis = basis };

    /// <summary>The cost of the last optimum.</summary>
    public double Objective { get; private set; }

    public void AddRows(IReadOnlyList<Row> rows) => model.Rows.AddRange(rows);

    /// <summary>Deletes rows, given in rising order.</summary>
    public void DeleteRows(int[] rows)
    {
        var isGone = new bool[RowCount];
        Array.ForEach(rows, row => isGone[row] = true);
        T[] Kept<T>(IEnumerable<T> items) => [.. items.Where((_, row) => !isGone[row])];
        basis = basis is null ? null : basis with { Rows = Kept(basis.Rows) };
        optimum = optimum with { Duals = Kept(optimum.Duals) };
        var kept = Kept(model.Rows);
        model.Rows.Clear();
        model.Rows.AddRange(kept);
    }

    public void SetBounds(int[] columns, double[] lower, double[] upper)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            model.Columns[columns[i]] = model.Columns[columns[i]] with { Lower = lower[i], Upper = upper[i] };
        }
    }

    public void SetCosts(int[] columns, double[] costs)
    {
        if (anchor is not null && columns.Length > 0)
        {
            SetAnchor(basis!, null);
        }

        for (var i = 0; i < columns.Length; i++)
        {
            model.Columns[columns[i]] = model.Columns[columns[i]] with { Cost = costs[i] };
        }
    }

    public void SetRowBounds(int row, double lower, double upper) =>
        model.Rows[row] = model.Rows[row] with { Lower = lower, Upper = upper };

    /// <summary>
    /// Starts the next solve from a basis, which is completed or thinned where it does not fit; or with null from nothing.
    /// </summary>
    public void SetBasis(Basis? next) => basis = next;

    /// <summary>Until costs change, a solve may end at any feasible point near the last, the first time near the anchor, so it bounds nothing. It stops where it finds none soon.</summary>
    /// <remarks>Without an anchor it goes on to the optimum, and superbasic columns start at a bound.</remarks>
    public void SetAnchor(Basis next, Anchor? near)
    {
        int Placed(int status) => near is null && status == Basis.Superbasic ? Basis.Nonbasic : status;
        (basis, anchor) = (next with { Columns = Array.ConvertAll(next.Columns, Placed) }, near);
    }

    /// <summary>Rows that were added since the last solve are basic in it.</summary>
    public Basis GetBasis() =>
        basis is null ? new(new int[model.Columns.Count], [.. Enumerable.Repeat(Basis.Basic, RowCount)])
        : basis.Rows.Length == RowCount ? basis
        : basis with { Rows = [.. basis.Rows, .. Enumerable.Repeat(Basis.Basic, RowCount - basis.Rows.Length)] };

    /// <summary>Those of the last optimum. The caller must not change them.</summary>
    public double[] Values() => optimum.Values;

    /// <inheritdoc cref="Values"/>
    public double[] Duals() =>
        optimum.Duals.Length == RowCount ? optimum.Duals : [.. optimum.Duals, .. new double[RowCount - optimum.Duals.Length]];

    public double[] ReducedCosts() => optimum.ReducedCosts(model);

    /// <inheritdoc cref="HighsSolver.Solve"/>
    public LpStatus Solve(Budget budget) =>
        Solve(budget, highs =>
            highs.TrySolve(budget) ?? (PhaseOne.ProvesInfeasible(model, budget) ? LpStatus.Infeasible : throw highs.Failure())
        )!.Value;

    /// <inheritdoc cref="HighsSolver.TrySolve"/>
    public LpStatus? TrySolve(Budget budget) => Solve(budget, highs => highs.TrySolve(budget));

    /// <inheritdoc cref="HighsSolver.SolveBriefly"/>
    public LpStatus? SolveBriefly(Budget budget) => Solve(budget, highs => highs.SolveBriefly(budget));

    private LpStatus? Solve(Budget budget, Func<HighsSolver, LpStatus?> takeOver)
    {
        if (!budget.IsSpent && (basis is not null || RowCount <= LpTuning.MostColdRows))
        {
            var (from, size) = (GetBasis(), RowCount + model.Columns.Count);
            var mostSteps = anchor is null
                ? LpTuning.SpareSteps + size
                : LpTuning.SpareAnchoredSteps + (int)(LpTuning.AnchoredStepsPerRow * RowCount);
            var (found, reached, steps) = SimplexSolver.Run(model, from.Columns, from.Rows, mostSteps, budget, anchor);
            Work += HighsSolver.WorkOf(steps, size);
            if (found is not null)
            {
                basis = reached;
                return Take(found);
            }
        }

        if (budget.IsSpent || anchor is not null)
        {
            return LpStatus.Stopped;
        }

        using var highs = new HighsSolver(model);
        highs.Set("presolve", Presolves ? "choose" : "off");
        if (basis is not null && model.Columns.Count > 0)
        {
            highs.SetBasis(GetBasis());
        }

        var status = takeOver(highs);
        Work += highs.Work;
        anchor = null;
        basis = highs.HasBasis && model.Columns.Count > 0 ? highs.GetBasis() : basis;
        return status == LpStatus.Optimal ? Take(new(highs.Values()[..model.Columns.Count], highs.Duals())) : status;
    }

    private LpStatus Take(Vertex found)
    {
        (optimum, Objective) = (found, model.Cost(found.Values));
        anchor = anchor is null ? null : anchor with { Values = found.Values };
        return LpStatus.Optimal;
    }
}
