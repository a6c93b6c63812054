using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>
/// The LU factors of a basis, and the eta file of its updates since. Vectors are indexed by pivot position, or place, so that both factors
/// are solved in plain order.
/// </summary>
internal sealed class BasisFactorisation
{
    private readonly Singletons singletons = new();
    private readonly Markowitz markowitz = new();
    private readonly TriangularMatrix lowerRows = new();
    private readonly TriangularMatrix upperColumns = new();
    private readonly EtaFile exchanges = new();
    private long work;

    /// <summary>Its variables follow the exchanges; their places do not.</summary>
    public Pivots Pivots { get; } = new();

    public bool IsFresh => exchanges.Count == 0;

    /// <summary>Whether the exchanges have cost more than starting anew would.</summary>
    public bool NeedsRefactorising => exchanges.Count == SimplexTuning.MostUpdates || exchanges.Work > work;

    /// <summary>Factorises as many of the variables as are independent, and gives each row that is left its slack.</summary>
    /// <param name="rows">The matrix by rows, each with its slack last.</param>
    /// <param name="columns">The same by columns.</param>
    /// <param name="basis">The variables, in rising order.</param>
    public void Factorise(PackedLines rows, PackedLines columns, ReadOnlySpan<int> basis)
    {
        Pivots.Reset(rows.Count, columns.Count);
        foreach (var variable in basis)
        {
            Pivots.PlaceOfVariable[variable] = Pivots.Open;
        }

        singletons.Eliminate(rows, columns, basis, Pivots);
        work =
            SimplexTuning.RefactorisingWorkPerEntry
            * (rows.Size + markowitz.Eliminate(rows, columns, basis, Pivots) / SimplexTuning.EliminationWorkDivisor);
        for (var row = 0; Pivots.Count < rows.Count; row++)
        {
            if (Pivots.PlaceOfRow[row] == Pivots.Open)
            {
                Pivots.Close(row, rows[row][^1].Index, rows[row][^1].Value);
            }
        }

        Finish(Pivots.Lower, Pivots.PlaceOfRow, lowerRows);
        Finish(Pivots.Upper, Pivots.PlaceOfVariable, upperColumns);
        exchanges.Reset(rows.Count);
    }

    /// <summary>FTRAN: turns a vector, by the places of its rows, into the sum of basic columns that equals it.</summary>
    public void Solve(SparseVector vector)
    {
        Pivots.Lower.Forward(vector);
        Divide(vector);
        upperColumns.Backward(vector);
        exchanges.Apply(vector);
    }

    /// <summary>BTRAN: turns values for the basic variables into the sum of rows that has them.</summary>
    public void SolveTransposed(SparseVector vector)
    {
        exchanges.ApplyTransposed(vector);
        Pivots.Upper.Forward(vector);
        Divide(vector);
        lowerRows.Backward(vector);
    }

    /// <summary>Puts a variable in a place, given its solved column and that column's entry there.</summary>
    public void Exchange(int variable, ReadOnlySpan<Entry> column, int place, double pivot)
    {
        exchanges.Add(column, place, pivot);
        Pivots.Variables[place] = variable;
    }

    private static void Finish(TriangularMatrix triangle, int[] places, TriangularMatrix transposed)
    {
        triangle.Lines.Renumber(places);
        triangle.Seal();
        transposed.Lines.Transpose(triangle.Lines, triangle.Lines.Count);
        transposed.Seal();
    }

    private void Divide(SparseVector vector)
    {
        var (values, inverses) = (vector.Values, Pivots.Inverses);
        foreach (var place in vector.Marks)
        {
            values[place] *= inverses[place];
        }
    }
}
