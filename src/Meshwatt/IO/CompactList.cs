using System.Collections;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Meshwatt.IO;

/// <summary>
/// Whole numbers that mostly rise evenly, as the times and the lines of a file's rows do. They lie in blocks, of which an even one
/// keeps only its first number and its step, so years of minutes take next to no memory.
/// </summary>
internal sealed class CompactList<T> : IReadOnlyList<T>
    where T : struct, IBinaryInteger<T>
{
    private const int BlockLength = 64;

    private readonly List<Block> blocks = [];

    public int Count { get; private set; }

    public T this[int index]
    {
        get => BlockOf(index)[index % BlockLength];
        set => BlockOf(index).Set(index % BlockLength, value);
    }

    public void Add(T value)
    {
        var place = Count++ % BlockLength;
        if (place == 0)
        {
            blocks.Add(new(value, T.Zero));
        }
        else if (place == 1)
        {
            blocks[^1] = new(blocks[^1][0], value - blocks[^1][0]);
        }
        else
        {
            this[Count - 1] = value;
        }
    }

    public void RemoveLast()
    {
        if (--Count % BlockLength == 0)
        {
            blocks.RemoveAt(blocks.Count - 1);
        }
    }

    /// <summary>In a list that never falls, the place of the first number that is not below a value; the count if there is none.</summary>
    public int LowerBound(T value)
    {
        var (low, high) = (0, Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = this[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    public IEnumerator<T> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private ref Block BlockOf(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
        return ref CollectionsMarshal.AsSpan(blocks)[index / BlockLength];
    }

    private struct Block(T first, T step)
    {
        private T[]? uneven;

        public readonly T this[int place] => uneven is null ? first + (step * T.CreateTruncating(place)) : uneven[place];

        public void Set(int place, T value)
        {
            if (this[place] == value)
            {
                return;
            }

            uneven ??= WrittenOut();
            uneven[place] = value;
        }

        private readonly T[] WrittenOut()
        {
            var numbers = new T[BlockLength];
            for (var place = 0; place < numbers.Length; place++)
            {
                numbers[place] = this[place];
            }

            return numbers;
        }
    }
}
