using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>
/// Eliminates what the singletons have left. Each pivot is large enough to be stable, and has few others in its row and column.
/// </summary>
internal sealed class Markowitz
{
    /// <summary>The columns hold the values. Of the rows, only the indices are kept up.</summary>
    private readonly GrowingLines columns = new();
    private readonly GrowingLines rows = new();
    private double[] multipliers = [];
    private int[] seen = [];
    private int stamp;

    /// <summary>Gives the number of entries that it worked on.</summary>
    /// <inheritdoc cref="Singletons.Eliminate"/>
    public long Eliminate(PackedLines allRows, PackedLines allColumns, ReadOnlySpan<int> basis, Pivots pivots)
    {
        var longest = Math.Max(allRows.Count, basis.Length) - pivots.Count;
        columns.Reset(allColumns.Count, longest);
        rows.Reset(allRows.Count, longest);
        Buffers.Cleared(ref multipliers, allRows.Count);
        Buffers.Cleared(ref seen, allRows.Count);
        stamp = 0;
        foreach (var variable in basis)
        {
            if (pivots.PlaceOfVariable[variable] == Pivots.Open)
            {
                columns.Open(variable, allColumns[variable], pivots.PlaceOfRow);
            }
        }

        for (var row = 0; row < allRows.Count; row++)
        {
            if (pivots.PlaceOfRow[row] == Pivots.Open)
            {
                rows.Open(row, allRows[row], pivots.PlaceOfVariable);
            }
        }

        var work = 0L;
        while (pivots.Count < allRows.Count && Choose(longest) is (>= 0 and var row, var column))
        {
            work += (2L + rows[row].Length) * (2 + columns[column].Length);
            Step(row, column, pivots);
        }

        return work;
    }

    private static double LeastPivot(ReadOnlySpan<Entry> column)
    {
        var largest = 0.0;
        foreach (ref readonly var entry in column)
        {
            largest = double.MaxNative(largest, Math.Abs(entry.Value));
        }

        return double.MaxNative(SimplexTuning.MarkowitzThreshold * largest, Tolerance.Singular);
    }

    /// <summary>The row is negative where no pivot is left.</summary>
    private (int Row, int Column) Choose(int longest)
    {
        var (best, bestFill, searched) = ((-1, -1), long.MaxValue, 0);
        for (var length = 1; length <= longest; length++)
        {
            var enough = (length - 1L) * (length - 1);
            for (var column = columns.First(length); column >= 0; column = columns.Next(column))
            {
                var least = LeastPivot(columns[column]);
                foreach (ref readonly var entry in columns[column])
                {
                    if (Math.Abs(entry.Value) >= least && (length - 1L) * (rows[entry.Index].Length - 1) is var fill && fill < bestFill)
                    {
                        (best, bestFill) = ((entry.Index, column), fill);
                    }
                }

                if (bestFill <= enough || (++searched >= SimplexTuning.MarkowitzLines && best.Item1 >= 0))
                {
                    return best;
                }
            }

            for (var row = rows.First(length); row >= 0; row = rows.Next(row))
            {
                foreach (ref readonly var entry in rows[row])
                {
                    var column = columns[entry.Index];
                    if ((length - 1L) * (column.Length - 1) is var fill && fill < bestFill && IsStable(column, row))
                    {
                        (best, bestFill) = ((row, entry.Index), fill);
                    }
                }

                if (bestFill <= enough + length - 1 || (++searched >= SimplexTuning.MarkowitzLines && best.Item1 >= 0))
                {
                    return best;
                }
            }
        }

        return best;
    }

    private static bool IsStable(ReadOnlySpan<Entry> column, int row)
    {
        var at = 0;
        while (column[at].Index != row)
        {
            at++;
        }

        return Math.Abs(column[at].Value) >= LeastPivot(column);
    }

    private void Step(int row, int column, Pivots pivots)
    {
        columns.Unlist(column);
        rows.Unlist(row);
        rows.Remove(row, column);
        var pivot = columns.Remove(column, row);
        ReadOnlySpan<Entry> below = columns[column];
        foreach (ref readonly var entry in below)
        {
            rows.Unlist(entry.Index);
            rows.Remove(entry.Index, column);
            pivots.Lower.Lines.Add(entry.Index, multipliers[entry.Index] = entry.Value / pivot);
        }

        foreach (ref readonly var other in rows[row])
        {
            columns.Unlist(other.Index);
            var value = columns.Remove(other.Index, row);
            pivots.Upper.Lines.Add(other.Index, value / pivot);
            Subtract(other.Index, below, value);
            columns.List(other.Index);
        }

        foreach (ref readonly var entry in below)
        {
            multipliers[entry.Index] = 0;
            rows.List(entry.Index);
        }

        pivots.Close(row, column, pivot);
    }

    /// <summary>Subtracts <paramref name="value"/> times the multipliers from a column.</summary>
    private void Subtract(int column, ReadOnlySpan<Entry> below, double value)
    {
        var (factors, marks, mark) = (multipliers, seen, ++stamp);
        foreach (ref var entry in columns[column])
        {
            entry.Value -= value * factors[entry.Index];
            marks[entry.Index] = mark;
        }

        foreach (ref readonly var entry in below)
        {
            if (marks[entry.Index] != mark && value * factors[entry.Index] is var fill && Math.Abs(fill) > Tolerance.Drop)
            {
                columns.Add(column, entry.Index, -fill);
                rows.Add(entry.Index, column, 0);
            }
        }
    }
}
