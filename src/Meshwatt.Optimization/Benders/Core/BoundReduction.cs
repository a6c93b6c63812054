namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// A block's LP with some local copies fixed. Each <see cref="VariableUpperBound"/> under such copies becomes a simple bound, which the
/// simplex method handles for free. About half of a block's rows are of that kind.
/// </summary>
internal sealed class BoundReduction
{
    private readonly LinearModel full;
    private readonly int[] keptRows;
    private readonly VariableUpperBound[] asBounds;

    /// <summary>For each column, the row that gave its upper bound, if one did.</summary>
    private readonly VariableUpperBound?[] source;
    private readonly int[] bounded;
    private double[] sizes = [];

    /// <param name="full">The LP with every row.</param>
    /// <param name="rows">Its rows that could be bounds.</param>
    /// <param name="isFixed">For each copy, whether it stays at its target.</param>
    public BoundReduction(LinearModel full, IReadOnlyList<VariableUpperBound> rows, bool[] isFixed)
    {
        (this.full, IsFixed) = (full, isFixed);
        asBounds = [.. rows.Where(row => row.IsSimpleBound(isFixed))];
        var isBound = new bool[full.Rows.Count];
        Array.ForEach(asBounds, row => isBound[row.Index] = true);
        keptRows = [.. Enumerable.Range(0, full.Rows.Count).Where(row => !isBound[row])];
        bounded = [.. asBounds.SelectMany(row => row.Own).Select(term => term.Column).Distinct()];
        source = new VariableUpperBound?[full.Columns.Count];
        Model = new()
        {
            Columns = [.. full.Columns],
            Rows = [.. keptRows.Select(row => full.Rows[row])],
            Offset = full.Offset,
        };
    }

    public LinearModel Model { get; }

    public bool[] IsFixed { get; }

    public int Count => asBounds.Length;

    /// <summary>
    /// Sets the bounds in <see cref="Model"/> for these sizes of the copies, and gives the columns that changed. Null if a column is left
    /// no value.
    /// </summary>
    public List<int>? Bound(double[] values)
    {
        var upper = new double[source.Length];
        sizes = values;
        foreach (var column in bounded)
        {
            (upper[column], source[column]) = (full.Columns[column].Upper, null);
        }

        foreach (var row in asBounds)
        {
            var room = row.Room(sizes);
            foreach (var (column, factor) in row.Own)
            {
                if (room / factor < upper[column])
                {
                    (upper[column], source[column]) = (room / factor, row);
                }
            }
        }

        if (Array.Exists(bounded, column => upper[column] < full.Columns[column].Lower))
        {
            return null;
        }

        List<int> changed = [.. bounded.Where(column => upper[column] != Model.Columns[column].Upper)];
        changed.ForEach(column => Model.Columns[column] = Model.Columns[column] with { Upper = upper[column] });
        return changed;
    }

    /// <summary>How the LP's cost changes with each copy through the bounds.</summary>
    public double[] Slopes(double[] reducedCosts)
    {
        var slopes = new double[IsFixed.Length];
        foreach (var column in bounded)
        {
            if (reducedCosts[column] < 0 && source[column] is { } row)
            {
                var dual = reducedCosts[column] / row.FactorOf(column);
                foreach (var (copy, factor) in row.Copies)
                {
                    slopes[copy] -= dual * factor;
                }
            }
        }

        return slopes;
    }

    /// <summary>
    /// The copies in rows that the values violate, as they can where two columns share a row and each keeps its own bound.
    /// </summary>
    public IEnumerable<int> Exceeded(double[] values)
    {
        bool IsViolated(VariableUpperBound row) =>
            row.Own is [var a, var b] && (a.Factor * values[a.Column]) + (b.Factor * values[b.Column]) > row.Room(sizes) + Tolerance.Zero;
        return asBounds.Where(IsViolated).SelectMany(row => row.Copies).Select(term => term.Copy);
    }

    /// <summary>A basis of <see cref="Model"/> as one of the full LP. Rows that were added later keep their places at the end.</summary>
    public Basis Expand(Basis basis)
    {
        var expanded = new Basis(
            [.. basis.Columns],
            [.. Enumerable.Repeat(Basis.Basic, full.Rows.Count), .. basis.Rows[keptRows.Length..]]
        );
        for (var i = 0; i < keptRows.Length; i++)
        {
            expanded.Rows[keptRows[i]] = basis.Rows[i];
        }

        foreach (var column in bounded)
        {
            if (basis.Columns[column] == Basis.AtUpper && source[column] is { } row && expanded.Rows[row.Index] == Basis.Basic)
            {
                (expanded.Columns[column], expanded.Rows[row.Index]) = (Basis.Basic, Basis.Nonbasic);
            }
        }

        return expanded;
    }

    /// <summary>A basis of the full LP as one of <see cref="Model"/>. The solver completes it where the two do not correspond.</summary>
    public Basis Reduce(Basis basis)
    {
        int[] columns = [.. basis.Columns];
        foreach (var row in asBounds.Where(row => basis.Rows[row.Index] != Basis.Basic))
        {
            if (Array.FindIndex(row.Own, term => columns[term.Column] == Basis.Basic) is >= 0 and var held)
            {
                columns[row.Own[held].Column] = Basis.AtUpper;
            }
        }

        return new(columns, [.. keptRows.Select(row => basis.Rows[row]), .. basis.Rows[full.Rows.Count..]]);
    }
}
