using System.Runtime.CompilerServices;

namespace Meshwatt.IO;

/// <summary>
/// Makes the arrays that grow with a file. Each stage of reading leaves one behind, and the collector lets several pile up before it
/// frees them, which would double the peak memory of a long file.
/// </summary>
internal static class LargeArray
{
    /// <summary>Four years of minutes are about this large, and take far longer to read than a collection does.</summary>
    private const long CollectedBytes = 16 << 20;

    public static T[] Of<T>(int length)
        where T : unmanaged
    {
        if ((long)length * Unsafe.SizeOf<T>() > CollectedBytes)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return new T[length];
    }

    public static T[] Of<T>(int length, Func<int, T> element)
        where T : unmanaged
    {
        var array = Of<T>(length);
        for (var i = 0; i < length; i++)
        {
            array[i] = element(i);
        }

        return array;
    }
}
