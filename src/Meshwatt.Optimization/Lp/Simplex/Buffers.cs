using System.Runtime.CompilerServices;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>Arrays that serve one LP after another, and only ever grow.</summary>
internal static class Buffers
{
    /// <summary>Makes an array at least so long. What it holds is then arbitrary.</summary>
    public static T[] Fitted<T>(ref T[] array, int length) => array.Length >= length ? array : array = new T[length + (length / 4)];

    /// <summary>Lets a loop keep or drop what it has written with no branch, which would be guessed wrong half of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int OneIf(bool condition) => Unsafe.BitCast<bool, byte>(condition);

    public static T[] Cleared<T>(ref T[] array, int length)
    {
        Array.Clear(Fitted(ref array, length), 0, length);
        return array;
    }

    public static int[] Filled(ref int[] array, int length, int value)
    {
        Array.Fill(Fitted(ref array, length), value, 0, length);
        return array;
    }
}
