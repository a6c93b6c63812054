namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>The steps of a Gaussian elimination, in order. Each takes one row and one variable, which then share a place.</summary>
internal sealed class Pivots
{
    public const int Open = -1;
    public const int Absent = -2;

    private int[] rows = [];
    private int[] variables = [];
    private int[] placeOfRow = [];
    private int[] placeOfVariable = [];
    private double[] inverses = [];

    public int Count { get; private set; }

    /// <summary>The row at each place.</summary>
    public int[] Rows => rows;

    /// <summary>The variable at each place.</summary>
    public int[] Variables => variables;

    /// <summary>One over the pivot at each place.</summary>
    public double[] Inverses => inverses;

    /// <summary><see cref="Open"/> until it has one.</summary>
    public int[] PlaceOfRow => placeOfRow;

    /// <summary><see cref="Open"/> until it has one, and <see cref="Absent"/> for a variable that is to have none.</summary>
    public int[] PlaceOfVariable => placeOfVariable;

    /// <summary>For each place, the rest of its column over the pivot.</summary>
    public TriangularMatrix Lower { get; } = new();

    /// <summary>For each place, the rest of its row over the pivot.</summary>
    public TriangularMatrix Upper { get; } = new();

    public void Reset(int rowCount, int variableCount)
    {
        Buffers.Fitted(ref rows, rowCount);
        Buffers.Fitted(ref variables, rowCount);
        Buffers.Fitted(ref inverses, rowCount);
        Buffers.Filled(ref placeOfRow, rowCount, Open);
        Buffers.Filled(ref placeOfVariable, variableCount, Absent);
        Lower.Lines.Clear();
        Upper.Lines.Clear();
        Count = 0;
    }

    /// <summary>Ends a step whose entries have been added to the triangles, by their rows and variables.</summary>
    public void Close(int row, int variable, double pivot)
    {
        (rows[Count], variables[Count], inverses[Count]) = (row, variable, 1 / pivot);
        placeOfRow[row] = placeOfVariable[variable] = Count++;
        Lower.Lines.Close();
        Upper.Lines.Close();
    }
}
