using System.Runtime.CompilerServices;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>
/// The rows of a matrix with only the variables that have been able to enter the basis, which is about a quarter of the entries.
/// </summary>
internal sealed class NonbasicRows
{
    private Entry[] entries = [];
    private (int Start, int Length)[] lines = [];
    private bool[] isIn = [];

    public ReadOnlySpan<Entry> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(entries, lines[row].Start, lines[row].Length);
    }

    /// <summary>Empties each row, and leaves room for all that it has.</summary>
    public void Reset(PackedLines rows, int variables)
    {
        Buffers.Fitted(ref entries, rows.Size);
        Buffers.Fitted(ref lines, rows.Count);
        Buffers.Cleared(ref isIn, variables);
        for (int row = 0, start = 0; row < rows.Count; start += rows[row++].Length)
        {
            lines[row] = (start, 0);
        }
    }

    public void Include(int variable, ReadOnlySpan<Entry> column)
    {
        if (!isIn[variable])
        {
            isIn[variable] = true;
            foreach (ref readonly var entry in column)
            {
                ref var line = ref lines[entry.Index];
                entries[line.Start + line.Length++] = new(variable, entry.Value);
            }
        }
    }
}
