global using Lanes = System.Runtime.Intrinsics.Vector256<double>;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Meshwatt.Optimization.Interior.Sparse;

/// <summary>
/// A vector for each of four blocks, interleaved so that one instruction works on all four. Its indices are not checked, and it lasts
/// only as long as its <see cref="LaneMemory"/>.
/// </summary>
internal readonly unsafe struct LaneArray(Lanes* first, int length)
{
    public const int Width = 4;

    public Span<Lanes> All => new(first, length);

    /// <summary>Asks for an entry ahead of its use, as the processor does not for a sweep that runs backwards. Any index will do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int index)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(first + index);
        }
    }

    /// <summary>The same memory, counted from an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneArray From(int index) => new(first + index, length - index);

    public ref Lanes this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref first[index];
    }

    public ref double this[int index, int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref ((double*)(first + index))[lane];
    }
}

internal static class LaneExtensions
{
    public static double Largest(this Lanes values) => Math.Max(Math.Max(values[0], values[1]), Math.Max(values[2], values[3]));
}

/// <summary>Gives out arrays of zeros that are aligned for vector instructions, and returns them to the system when it is disposed.</summary>
internal sealed unsafe class LaneMemory : IDisposable
{
    private const int CacheLine = 64;

    private readonly System.Collections.Concurrent.ConcurrentQueue<nint> taken = [];

    public LaneArray Take(int length)
    {
        var room = (nint)NativeMemory.AllocZeroed((nuint)length + (nuint)(CacheLine / sizeof(Lanes)), (nuint)sizeof(Lanes));
        taken.Enqueue(room);
        return new((Lanes*)((room + CacheLine - 1) & -CacheLine), length);
    }

    public void Dispose()
    {
        while (taken.TryDequeue(out var first))
        {
            NativeMemory.Free((void*)first);
        }
    }
}
