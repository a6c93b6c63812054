using System.Runtime.ExceptionServices;

namespace Meshwatt.Optimization;

public static class Workers
{
    /// <summary>Works on each item, on up to so many threads.</summary>
    public static void Each<T>(IReadOnlyList<T> items, int threads, Action<T> work) => _ = Map(items.Count, threads, index =>
        {
            work(items[index]);
            return true;
        });

    /// <summary>Works out a result for each index, on up to so many threads. The results do not depend on their number.</summary>
    public static T[] Map<T>(int count, int threads, Func<int, T> solve)
    {
        var (results, next) = (new T[count], -1);
        try
        {
            Parallel.For(0, Math.Clamp(threads, 1, Math.Max(1, count)), _ =>
            {
                for (int index; (index = Interlocked.Increment(ref next)) < count; )
                {
                    results[index] = solve(index);
                }
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        return results;
    }
}
