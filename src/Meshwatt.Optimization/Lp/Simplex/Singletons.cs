namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>The steps of an elimination that need no arithmetic: columns, and then rows, with only one entry left.</summary>
internal sealed class Singletons
{
    private int[] counts = [];
    private int[] queue = [];

    /// <param name="rows">The matrix by rows, slacks included.</param>
    /// <param name="columns">The same by columns.</param>
    /// <param name="basis">The open variables.</param>
    /// <param name="pivots">Takes the steps.</param>
    public void Eliminate(PackedLines rows, PackedLines columns, ReadOnlySpan<int> basis, Pivots pivots)
    {
        var (left, next, queued) = (Buffers.Fitted(ref counts, columns.Count), Buffers.Fitted(ref queue, columns.Count), 0);

        // Slacks come last, and are the steadiest pivots.
        for (var i = basis.Length - 1; i >= 0; i--)
        {
            next[queued] = basis[i];
            queued += Buffers.OneIf((left[basis[i]] = columns[basis[i]].Length) == 1);
        }

        for (var i = 0; i < queued; i++)
        {
            if (Only(columns[next[i]], pivots.PlaceOfRow) is { Index: >= 0 } pivot)
            {
                queued = Remove(rows[pivot.Index], next[i], pivot.Value, pivots.PlaceOfVariable, pivots.Upper.Lines, queued);
                pivots.Close(pivot.Index, next[i], pivot.Value);
            }
        }

        queued = 0;
        for (var row = 0; row < rows.Count; row++)
        {
            if (pivots.PlaceOfRow[row] == Pivots.Open && (left[row] = CountOpen(rows[row], pivots.PlaceOfVariable)) == 1)
            {
                next[queued++] = row;
            }
        }

        for (var i = 0; i < queued; i++)
        {
            if (Only(rows[next[i]], pivots.PlaceOfVariable) is { Index: >= 0 } pivot)
            {
                queued = Remove(columns[pivot.Index], next[i], pivot.Value, pivots.PlaceOfRow, pivots.Lower.Lines, queued);
                pivots.Close(next[i], pivot.Index, pivot.Value);
            }
        }
    }

    private static int CountOpen(ReadOnlySpan<Entry> line, int[] places)
    {
        var count = 0;
        foreach (ref readonly var entry in line)
        {
            count += Buffers.OneIf(places[entry.Index] == Pivots.Open);
        }

        return count;
    }

    /// <summary>A line's one open entry. Its index is negative where there is none, or it is too small.</summary>
    private static Entry Only(ReadOnlySpan<Entry> line, int[] places)
    {
        foreach (ref readonly var entry in line)
        {
            if (places[entry.Index] == Pivots.Open && Math.Abs(entry.Value) > Tolerance.Singular)
            {
                return entry;
            }
        }

        return new(-1, 0);
    }

    /// <summary>
    /// Puts a line's open entries, but for the pivot, into a triangle, and queues each crossing line that is left with one.
    /// </summary>
    private int Remove(ReadOnlySpan<Entry> line, int own, double pivot, int[] places, PackedLines triangle, int queued)
    {
        var inverse = 1 / pivot;
        foreach (ref readonly var entry in line)
        {
            if (places[entry.Index] == Pivots.Open && entry.Index != own)
            {
                triangle.Add(entry.Index, entry.Value * inverse);
                if (--counts[entry.Index] == 1)
                {
                    queue[queued++] = entry.Index;
                }
            }
        }

        return queued;
    }
}
