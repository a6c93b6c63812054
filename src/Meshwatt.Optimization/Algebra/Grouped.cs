using System.Runtime.InteropServices;

namespace Meshwatt.Optimization;

/// <summary>Items in groups that are numbered from 0, in one array.</summary>
internal sealed class Grouped<T>
{
    private readonly int[] starts;
    private readonly T[] items;

    public Grouped(int groups, List<(int Group, T Item)> all)
    {
        (starts, items) = (new int[groups + 2], new T[all.Count]);
        foreach (var (group, _) in CollectionsMarshal.AsSpan(all))
        {
            starts[group + 2]++;
        }

        for (var group = 2; group < starts.Length; group++)
        {
            starts[group] += starts[group - 1];
        }

        foreach (var (group, item) in CollectionsMarshal.AsSpan(all))
        {
            items[starts[group + 1]++] = item;
        }
    }

    public ReadOnlySpan<T> this[int group] => new(items, starts[group], starts[group + 1] - starts[group]);
}
