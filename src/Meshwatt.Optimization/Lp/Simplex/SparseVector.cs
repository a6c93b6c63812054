using System.Runtime.CompilerServices;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>A vector that is summed up in place, and then taken out as the list of its entries that are not 0.</summary>
internal sealed class SparseVector
{
    private double[] values = [];

    public double[] Values => values;

    /// <summary>Holds every index whose value may not be 0.</summary>
    public BitSet Marks { get; } = new();

    public void Reset(int size)
    {
        Buffers.Cleared(ref values, size);
        Marks.Reset(size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double value)
    {
        values[index] += value;
        Marks.Add(index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<Entry> line, double factor) => Add(values, Marks.Words, line, factor);

    /// <summary>The same, for loops that hold a vector's parts in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(double[] values, Span<ulong> marks, ReadOnlySpan<Entry> line, double factor)
    {
        foreach (ref readonly var entry in line)
        {
            var index = entry.Index;
            values[index] += factor * entry.Value;
            marks[index >> 6] |= 1UL << index;
        }
    }

    /// <summary>Moves its entries to the start of <paramref name="room"/>, in order, and is then 0.</summary>
    public Span<Entry> Take(Entry[] room)
    {
        var (all, count) = (values, 0);
        foreach (var index in Marks)
        {
            var value = all[index];
            (room[count], all[index]) = (new(index, value), 0);
            count += Buffers.OneIf(Math.Abs(value) > Tolerance.Drop);
        }

        Marks.Words.Clear();
        return room.AsSpan(0, count);
    }
}
