using System.Numerics;
using System.Runtime.InteropServices;

namespace Meshwatt.Optimization;

/// <summary>
/// Interns short arrays. Blocks repeat nearly all of their column numbers and factors, so sharing these halves a model's memory.
/// The cache is direct-mapped: it never grows, needs no lock, and a miss only costs a copy. Nothing may change an array from it.
/// </summary>
internal static class ArrayCache
{
    /// <summary>A week of hours fits. Longer arrays seldom repeat.</summary>
    public const int Longest = 168;

    private const int SlotBits = 16;

    private static readonly int[]?[] Integers = new int[1 << SlotBits][];
    private static readonly double[]?[] Reals = new double[1 << SlotBits][];

    /// <summary>An array with these values.</summary>
    public static int[] Of(params ReadOnlySpan<int> values)
    {
        if (values.Length > Longest)
        {
            return values.ToArray();
        }

        ref var slot = ref Integers[SlotOf(values)];
        return slot is { } kept && values.SequenceEqual(kept) ? kept : slot = values.ToArray();
    }

    /// <summary>An array with these values, bit for bit.</summary>
    public static double[] Of(params ReadOnlySpan<double> values)
    {
        if (values.Length > Longest)
        {
            return values.ToArray();
        }

        var bits = MemoryMarshal.Cast<double, int>(values);
        ref var slot = ref Reals[SlotOf(bits)];
        return slot is { } kept && bits.SequenceEqual(MemoryMarshal.Cast<double, int>(kept)) ? kept : slot = values.ToArray();
    }

    /// <summary>By Fibonacci hashing.</summary>
    private static int SlotOf(ReadOnlySpan<int> words)
    {
        var hash = (ulong)words.Length;
        foreach (var word in words)
        {
            hash = (BitOperations.RotateLeft(hash, 23) ^ (uint)word) * 0x9E3779B97F4A7C15;
        }

        return (int)(hash >> (64 - SlotBits));
    }
}
