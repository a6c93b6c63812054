namespace Meshwatt.IO;

/// <summary>The files that some work reads, each as it was when it was first read.</summary>
/// <param name="source">Gives a file by its path, in place of the disk.</param>
internal sealed class Snapshot(Func<string, ArraySegment<byte>>? source = null)
{
    private static readonly AsyncLocal<Snapshot?> Current = new();

    private readonly Func<string, ArraySegment<byte>>? source = source;
    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, KeptFile> files = [];

    /// <summary>The one during which this work runs.</summary>
    public static Snapshot? Open => Current.Value;

    /// <summary>In the order in which they were first read.</summary>
    public IReadOnlyList<KeyValuePair<string, ArraySegment<byte>>> Files
    {
        get
        {
            lock (gate)
            {
                return [.. files.Select(file => KeyValuePair.Create(file.Key, file.Value.Bytes))];
            }
        }
    }

    public IReadOnlyList<string> Paths
    {
        get
        {
            lock (gate)
            {
                return [.. files.Keys];
            }
        }
    }

    /// <summary>Every reader gets its bytes here, so a snapshot misses none.</summary>
    public static ArraySegment<byte> Read(string path, Func<ArraySegment<byte>> fromDisk)
    {
        if (Current.Value is not { } snapshot)
        {
            return fromDisk();
        }

        lock (snapshot.gate)
        {
            if (snapshot.files.TryGetValue(path, out var kept))
            {
                return kept.Bytes;
            }

            var bytes = snapshot.source is { } given ? given(path) : fromDisk();
            snapshot.files[path] = new(bytes);
            return bytes;
        }
    }

    /// <summary>Runs work during the open snapshot, or else a new one.</summary>
    public static T Ensure<T>(Func<T> work) => (Open ?? new()).During(work);

    public T During<T>(Func<T> work)
    {
        var outer = Current.Value;
        Current.Value = this;
        try
        {
            return work();
        }
        finally
        {
            Current.Value = outer;
        }
    }
}
