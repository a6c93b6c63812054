using System.Numerics;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>A triangular matrix with ones on its diagonal. A solve visits only the lines that meet an entry of the vector.</summary>
internal sealed class TriangularMatrix
{
    private readonly BitSet filled = new();

    /// <summary>For each index, the entries that its value is subtracted through.</summary>
    public PackedLines Lines { get; } = new();

    /// <summary>Comes after the lines have changed.</summary>
    public void Seal()
    {
        filled.Reset(Lines.Count);
        for (var line = 0; line < Lines.Count; line++)
        {
            filled.Set(line, Lines[line].Length > 0);
        }
    }

    /// <summary>Solves in place, where each line's entries come after it.</summary>
    public void Forward(SparseVector vector)
    {
        var (values, lines) = (vector.Values, Lines);
        Span<ulong> marks = vector.Marks.Words,
            open = filled.Words;
        for (var word = 0; word < open.Length; word++)
        {
            for (ulong left = open[word], bits; (bits = marks[word] & left) != 0; )
            {
                var bit = BitOperations.TrailingZeroCount(bits);
                left &= ~(1UL << bit);
                var value = values[(word << 6) + bit];
                if (Math.Abs(value) > Tolerance.Drop)
                {
                    SparseVector.Add(values, marks, lines[(word << 6) + bit], -value);
                }
            }
        }
    }

    /// <summary>Solves in place, where each line's entries come before it.</summary>
    public void Backward(SparseVector vector)
    {
        var (values, lines) = (vector.Values, Lines);
        Span<ulong> marks = vector.Marks.Words,
            open = filled.Words;
        for (var word = open.Length - 1; word >= 0; word--)
        {
            for (ulong left = open[word], bits; (bits = marks[word] & left) != 0; )
            {
                var bit = BitOperations.Log2(bits);
                left &= ~(1UL << bit);
                var value = values[(word << 6) + bit];
                if (Math.Abs(value) > Tolerance.Drop)
                {
                    SparseVector.Add(values, marks, lines[(word << 6) + bit], -value);
                }
            }
        }
    }
}
