using Meshwatt.Optimization.Lp;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>A flat model's LP relaxation, kept between solves, with the lazy rows that have been separated so far.</summary>
internal sealed class Relaxation
{
    private readonly List<Row> added;
    private readonly HashSet<Row> backOffs = new(ReferenceEqualityComparer.Instance);
    private Basis? beforeBackOffs;

    public Relaxation(FlatModel flat)
    {
        Flat = flat;
        Lp = new(flat.Model);
        var limiting = flat.LazyRows.Where(row => row.Role == RowRole.Limiting).Reverse().DistinctBy(row => row.Subject);
        added = [.. flat.LazyRows.Where(row => row.Role == RowRole.Ordinary), .. limiting];
        Lp.AddRows(added);
    }

    public FlatModel Flat { get; }

    public IncrementalLp Lp { get; }

    public IReadOnlyList<Row> Added => added;

    /// <summary>Rises whenever rows are added.</summary>
    public int Version { get; private set; }

    /// <summary>The last optimal solution.</summary>
    public double[] Values { get; private set; } = [];

    /// <summary>The shared values that lazy constraints see, for a model that does not hold them.</summary>
    public double[]? Shared { get; set; }

    /// <summary>Whether a heuristic should give the dual values with its solution.</summary>
    public bool KeepsDuals { get; init; }

    public Point[] Points => Flat.Points(Values, Shared);

    /// <summary>
    /// Solves, adds the rows that the solution violates, and repeats. The objective is a lower bound after any number of passes.
    /// </summary>
    /// <remarks>A solve that <paramref name="isRough"/> ends once each lazy constraint is nearly satisfied.</remarks>
    public LpStatus Solve(double accuracy, Budget budget, int passes = MipTuning.MostSeparationPasses, bool isRough = false)
    {
        for (var pass = 1; ; pass++)
        {
            var status = Lp.Solve(budget);
            if (status != LpStatus.Optimal)
            {
                return status;
            }

            Values = Lp.Values();
            if (pass == MipTuning.MostSeparationPasses)
            {
                throw new SolverException("The rows of a curve or limit did not converge.");
            }

            var isDone = pass == passes;
            void SeparateOrFinish() => isDone = (isRough && IsNearlySatisfied(accuracy)) || !Separate(Values, accuracy);
            if (!isDone && !Interruptible.Try(budget.UntilOverdue(), SeparateOrFinish))
            {
                return LpStatus.Stopped;
            }

            if (isDone)
            {
                return status;
            }
        }
    }

    /// <summary>Adds the rows that the values violate, and tells whether there were any.</summary>
    public bool Separate(double[] values, double accuracy)
    {
        if (Flat.Parts.All(part => part.Block.LazyConstraints.Count == 0))
        {
            return false;
        }

        var (rows, points) = (new List<Row>(), Flat.Points(values, Shared));
        foreach (var (part, point) in Flat.Parts.Zip(points))
        {
            var first = rows.Count;
            foreach (var lazy in part.Block.LazyConstraints)
            {
                lazy.Separate(point, accuracy, rows);
            }

            for (var i = first; i < rows.Count; i++)
            {
                rows[i] = rows[i].Mapped(part.Map);
            }
        }

        Add(rows);
        return rows.Count > 0;
    }

    public void Add(IReadOnlyList<Row> rows)
    {
        if (rows.Count > 0)
        {
            SupersedeReplaced(rows);
            Lp.AddRows(rows);
            if (Lp.HasBasis && rows.Any(row => row.EpigraphIndex >= 0))
            {
                Lp.SetBasis(TangentBasis.TakingOver(Lp.GetBasis(), added, rows));
            }

            added.AddRange(rows);
            Version++;
        }
    }

    /// <summary>After an optimal solve, drops the added rows that are slack, but for the newest.</summary>
    public void Prune(int keepNewest)
    {
        var (status, first) = (Lp.GetBasis().Rows, Flat.Model.Rows.Count);
        Delete(i => i < added.Count - keepNewest && status[first + i] == Basis.Basic);
    }

    /// <summary>Adds rows that may cut off feasible solutions. Until <see cref="DropBackOffs"/>, the LP bounds nothing.</summary>
    public void BackOff(IReadOnlyList<Row> rows)
    {
        if (rows.Count > 0)
        {
            beforeBackOffs ??= Lp.GetBasis();
            SupersedeReplaced(rows);
            Lp.AddRows(rows);
            added.AddRange(rows);
            backOffs.UnionWith(rows);
        }
    }

    /// <summary>Makes the LP a relaxation again, and gives the rows that it took out.</summary>
    public List<Row> DropBackOffs()
    {
        if (beforeBackOffs is null)
        {
            return [];
        }

        var dropped = added.FindAll(row => backOffs.Contains(row) && row.Role != RowRole.Superseded);
        Delete(i => backOffs.Contains(added[i]));
        Lp.SetBasis(beforeBackOffs);
        backOffs.Clear();
        beforeBackOffs = null;
        return dropped;
    }

    /// <summary>Sets columns' bounds, without changing the flat model.</summary>
    public void SetBounds(IEnumerable<BoundChange> bounds)
    {
        var list = bounds.OrderBy(bound => bound.Column).ToList();
        Lp.SetBounds(
            [.. list.Select(bound => bound.Column)],
            [.. list.Select(bound => bound.Lower)],
            [.. list.Select(bound => bound.Upper)]
        );
    }

    /// <summary>Puts columns' bounds back to the flat model's.</summary>
    public void ResetBounds(IEnumerable<int> columns) =>
        SetBounds(columns.Select(column => new BoundChange(column, Flat.Model.Columns[column].Lower, Flat.Model.Columns[column].Upper)));

    /// <summary>Sets columns' costs, without changing the flat model.</summary>
    public void SetCosts(IEnumerable<int> columns, Func<int, double> cost)
    {
        int[] ordered = [.. columns.Order()];
        Lp.SetCosts(ordered, Array.ConvertAll(ordered, column => cost(column)));
    }

    public void ResetCosts(IEnumerable<int> columns) => SetCosts(columns, column => Flat.Model.Columns[column].Cost);

    /// <summary>Takes the bounds off some added rows. The rows stay, so that every basis still fits.</summary>
    public void Supersede(Func<Row, bool> which)
    {
        for (var i = 0; i < added.Count; i++)
        {
            if (added[i] is var row && which(row))
            {
                added[i] = row with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity, Role = RowRole.Superseded };
                Lp.SetRowBounds(Flat.Model.Rows.Count + i, added[i].Lower, added[i].Upper);
                if (backOffs.Remove(row))
                {
                    backOffs.Add(added[i]);
                }
            }
        }
    }

    private void SupersedeReplaced(IReadOnlyList<Row> fresh)
    {
        if (fresh.Where(row => row.Role != RowRole.Ordinary).Select(row => (row.Role, row.Subject)).ToHashSet() is { Count: > 0 } replaced)
        {
            Supersede(row => row.Role != RowRole.Ordinary && replaced.Contains((row.Role, row.Subject)));
        }
    }

    private void Delete(Func<int, bool> isGone)
    {
        var gone = Enumerable.Range(0, added.Count).Where(isGone).ToHashSet();
        Lp.DeleteRows([.. gone.Order().Select(i => Flat.Model.Rows.Count + i)]);
        var kept = added.Where((_, i) => !gone.Contains(i)).ToList();
        added.Clear();
        added.AddRange(kept);
    }

    private bool IsNearlySatisfied(double accuracy) =>
        Array.TrueForAll(Points, point => point.Block.LazyConstraints.All(lazy => lazy.IsNearlySatisfied(point, accuracy)));
}
