using System.Numerics;
using System.Runtime.CompilerServices;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>A set of indices, as one bit each. Adding needs no test, and it is read in order at 64 indices a step.</summary>
internal sealed class BitSet
{
    private ulong[] words = [];
    private int length;

    public Span<ulong> Words => words.AsSpan(0, length);

    /// <summary>Empties it, and makes room for the indices below <paramref name="size"/>.</summary>
    public void Reset(int size) => Buffers.Cleared(ref words, length = (size + 63) / 64);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index) => words[index >> 6] |= 1UL << index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, bool isIn)
    {
        ref var word = ref words[index >> 6];
        word = (word & ~(1UL << index)) | ((ulong)Buffers.OneIf(isIn) << index);
    }

    public Enumerator GetEnumerator() => new(Words);

    public ref struct Enumerator(ReadOnlySpan<ulong> words)
    {
        private readonly ReadOnlySpan<ulong> words = words;
        private int word = -1;
        private ulong bits;

        public readonly int Current => (word << 6) + BitOperations.TrailingZeroCount(bits);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            for (bits &= bits - 1; bits == 0; bits = words[word])
            {
                if (++word >= words.Length)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
