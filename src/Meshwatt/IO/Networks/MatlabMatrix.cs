namespace Meshwatt.IO.Networks;

/// <summary>A MATLAB value, row by row. A number is a matrix of one.</summary>
internal sealed record MatlabMatrix(double[][] Rows)
{
    /// <summary>The line on which each row is written, for a matrix that is written out.</summary>
    public int[]? Lines { get; init; }

    public int Width => Rows.Length == 0 ? 0 : Rows[0].Length;

    public bool IsScalar => Rows is [[_]];

    public static implicit operator MatlabMatrix(double value) =>
        new([
            [value],
        ]);

    public MatlabMatrix Map(Func<double, double> change) =>
        this with
        {
            Rows = Array.ConvertAll(Rows, row => Array.ConvertAll(row, value => change(value))),
        };

    /// <summary>Works element by element; null where the sizes do not fit.</summary>
    public MatlabMatrix? With(MatlabMatrix other, Func<double, double, double> operation) =>
        other.IsScalar ? Map(value => operation(value, other.Rows[0][0]))
        : IsScalar ? other.Map(value => operation(Rows[0][0], value))
        : (Rows.Length, Width) == (other.Rows.Length, other.Width)
            ? this with
            {
                Rows = [.. Rows.Zip(other.Rows, (left, right) => left.Zip(right, operation).ToArray())],
            }
        : null;
}
