using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>The rows or the columns of a sparse matrix, one after the other. Its memory serves the next matrix too.</summary>
internal sealed class PackedLines
{
    private int[] starts = new int[2];
    private Entry[] entries = new Entry[4];

    public int Count { get; private set; }

    /// <summary>The number of entries, with those of a line that is not yet closed.</summary>
    public int Size { get; private set; }

    public ReadOnlySpan<Entry> this[int line]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(entries, starts[line], starts[line + 1] - starts[line]);
    }

    public void Clear() => (Count, Size) = (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        if (Size == entries.Length)
        {
            Array.Resize(ref entries, 2 * Size);
        }

        entries[Size++] = new(index, value);
    }

    /// <summary>Ends a line with the entries that were added since the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close()
    {
        if (Count + 2 > starts.Length)
        {
            Array.Resize(ref starts, 2 * starts.Length);
        }

        starts[++Count] = Size;
    }

    /// <summary>Gives each entry the index that the map has for its own, and drops those for which that is negative.</summary>
    public void Renumber(int[] map)
    {
        var (all, kept, from) = (entries, 0, 0);
        for (var line = 1; line <= Count; line++)
        {
            for (var end = starts[line]; from < end; from++)
            {
                var index = map[all[from].Index];
                all[kept] = new(index, all[from].Value);
                kept += Buffers.OneIf(index >= 0);
            }

            starts[line] = kept;
        }

        Size = kept;
    }

    /// <summary>Becomes the transpose of a matrix whose indices are below <paramref name="count"/>.</summary>
    public void Transpose(PackedLines other, int count)
    {
        (Count, Size) = (count, other.Size);
        var (next, all) = (Buffers.Cleared(ref starts, count + 2), Buffers.Fitted(ref entries, Size));
        foreach (ref readonly var entry in other.entries.AsSpan(0, Size))
        {
            next[entry.Index + 2]++;
        }

        for (var line = 2; line < count + 2; line++)
        {
            next[line] += next[line - 1];
        }

        for (var line = 0; line < other.Count; line++)
        {
            foreach (ref readonly var entry in other[line])
            {
                all[next[entry.Index + 1]++] = new(line, entry.Value);
            }
        }
    }
}

[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal record struct Entry(int Index, double Value);
