namespace Meshwatt.IO;

/// <summary>Records the files that some work reads. Each is read once, so the work sees no later change to it.</summary>
/// <param name="source">Gives a file by its path, in place of the disk, such as one that another snapshot recorded.</param>
public sealed class Snapshot(Func<string, byte[]>? source = null)
{
    private static readonly AsyncLocal<Snapshot?> Current = new();

    private readonly Func<string, byte[]>? source = source;
    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, KeptFile> files = [];

    /// <summary>The one during which the calling code runs; null if there is none.</summary>
    public static Snapshot? Open => Current.Value;

    /// <summary>Each path as it was opened, with its bytes, in the order in which they were first read.</summary>
    public IReadOnlyList<KeyValuePair<string, ReadOnlyMemory<byte>>> Files
    {
        get
        {
            lock (gate)
            {
                return [.. files.Select(file => KeyValuePair.Create(file.Key, (ReadOnlyMemory<byte>)file.Value.Bytes))];
            }
        }
    }

    /// <summary>The paths of <see cref="Files"/>, without unpacking the large ones.</summary>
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
    internal static ArraySegment<byte> Read(string path, Func<ArraySegment<byte>> fromDisk)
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

            var bytes = snapshot.source is { } given ? new(given(path)) : fromDisk();
            snapshot.files[path] = new(bytes);
            return bytes;
        }
    }

    /// <summary>Runs work during the open snapshot, or else a new one.</summary>
    public static T Ensure<T>(Func<T> work) => (Open ?? new()).During(work);

    /// <summary>Runs work, and whatever it starts, with its files read through this snapshot.</summary>
    public T During<T>(Func<T> work)
    {
        ArgumentNullException.ThrowIfNull(work);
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
