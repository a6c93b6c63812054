using System.Runtime.CompilerServices;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>Sparse lines that gain and lose entries, and that can be listed by their lengths.</summary>
internal sealed class GrowingLines
{
    private Entry[] entries = new Entry[64];
    private Line[] lines = [];
    private int[] firsts = [];
    private int used;

    public Span<Entry> this[int line]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(entries, lines[line].Start, lines[line].Length);
    }

    public void Reset(int count, int longest)
    {
        Buffers.Fitted(ref lines, count);
        Buffers.Filled(ref firsts, longest + 2, -1);
        used = 0;
    }

    /// <summary>Starts a line with the entries of another whose places are open, and lists it.</summary>
    public void Open(int line, ReadOnlySpan<Entry> from, int[] places)
    {
        Reserve(from.Length + SimplexTuning.SpareEntries);
        var (all, end) = (entries, used);
        foreach (ref readonly var entry in from)
        {
            all[end] = entry;
            end += Buffers.OneIf(places[entry.Index] == Pivots.Open);
        }

        lines[line] = new()
        {
            Start = used,
            Length = end - used,
            Room = end - used + SimplexTuning.SpareEntries,
        };
        used = end + SimplexTuning.SpareEntries;
        List(line);
    }

    /// <summary>The first listed line of a length, or −1.</summary>
    public int First(int length) => firsts[length];

    public int Next(int line) => lines[line].Next;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void List(int line)
    {
        ref var own = ref lines[line];
        (own.Previous, own.Next, firsts[own.Length]) = (-1, firsts[own.Length], line);
        if (own.Next >= 0)
        {
            lines[own.Next].Previous = line;
        }
    }

    /// <summary>Takes a line off its list, as it must be while its length changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unlist(int line)
    {
        ref var own = ref lines[line];
        (own.Previous < 0 ? ref firsts[own.Length] : ref lines[own.Previous].Next) = own.Next;
        if (own.Next >= 0)
        {
            lines[own.Next].Previous = own.Previous;
        }
    }

    /// <summary>Removes an entry that a line has, and gives its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Remove(int line, int index)
    {
        var own = this[line];
        var at = 0;
        while (own[at].Index != index)
        {
            at++;
        }

        var value = own[at].Value;
        own[at] = own[--lines[line].Length];
        return value;
    }

    /// <summary>Adds an entry. Spans of other lines can still be read after it, but no longer written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int line, int index, double value)
    {
        ref var own = ref lines[line];
        if (own.Length == own.Room)
        {
            Move(ref own);
        }

        entries[own.Start + own.Length++] = new(index, value);
    }

    private void Move(ref Line line)
    {
        Reserve(line.Room *= 2);
        Array.Copy(entries, line.Start, entries, used, line.Length);
        (line.Start, used) = (used, used + line.Room);
    }

    private void Reserve(int more)
    {
        if (used + more > entries.Length)
        {
            Array.Resize(ref entries, 2 * (used + more));
        }
    }

    private struct Line
    {
        public int Start;
        public int Length;
        public int Room;
        public int Previous;
        public int Next;
    }
}
