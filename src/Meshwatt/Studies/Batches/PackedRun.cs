using System.Security.Cryptography;
using System.Text.Json;
using Meshwatt.IO;
using Meshwatt.Studies.Batches;

namespace Meshwatt;

/// <summary>
/// One run of a batch with every file that it reads, so that a worker needs nothing else and later edits do not reach it.
/// </summary>
public sealed class PackedRun
{
    internal PackedRun(string key, CaseFile file, PlanOptions options, Snapshot inputs)
    {
        var (hashes, files) = (new Dictionary<string, string>(), new Dictionary<string, ReadOnlyMemory<byte>>());
        foreach (var (path, bytes) in inputs.Files)
        {
            var hash = Convert.ToHexStringLower(SHA256.HashData(bytes.Span));
            (hashes[Portable(path)], files[hash]) = (hash, bytes);
        }

        var order = new Contents(Portable(file.Path), file.Overrides, file.Scenario, file.Finally, options, hashes);
        (Key, Order, Files) = (key, JsonSerializer.Serialize(order), files.AsReadOnly());
    }

    /// <summary>Changes with any code that plans. A worker must have the build of the process that packed its run.</summary>
    public static string Build => PreparedRun.Build;

    /// <summary>A hash of all that shapes the plan, which may serve as a file's name.</summary>
    public string Key { get; }

    /// <summary>The case's changes, the options and the hashes of the files, as JSON.</summary>
    public string Order { get; }

    /// <summary>The files that it reads, by their SHA-256. Runs of one batch have most of them in common.</summary>
    public IReadOnlyDictionary<string, ReadOnlyMemory<byte>> Files { get; }

    /// <summary>On a worker, plans a run and keeps its plan, unless the store has it already.</summary>
    /// <param name="key">Its <see cref="Key"/>.</param>
    /// <param name="order">Its <see cref="Order"/>.</param>
    /// <param name="files">Gives one of its <see cref="Files"/> by its hash.</param>
    /// <param name="store">Takes the plan.</param>
    /// <param name="threads">How many cores to use.</param>
    /// <param name="cancellationToken">Drops the run.</param>
    /// <exception cref="InvalidDataException">This is not what was packed, or another build packed it.</exception>
    /// <exception cref="NoPlanException">The case is infeasible or unbounded, or no plan was found in time.</exception>
    public static void Plan(
        string key,
        string order,
        Func<string, byte[]> files,
        IRunStore store,
        int threads,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(files);
        ArgumentNullException.ThrowIfNull(store);
        var run = Unpack(order, files, threads);
        if (run.Keys.Timed != key)
        {
            throw Damaged();
        }

        cancellationToken.ThrowIfCancellationRequested();
        _ = run.Keys.FindIn(store) ?? run.Plan(new(), store, null, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
    }

    private static PreparedRun Unpack(string json, Func<string, byte[]> files, int threads)
    {
        try
        {
            var order = JsonSerializer.Deserialize<Contents>(json, JsonSerializerOptions.Strict) ?? throw Damaged();
            var file = new CaseFile(order.Path, order.Overrides) { Scenario = order.Scenario, Finally = order.Finally };
            var options = order.Options with { Threads = threads };
            return new(file, options.Checked(), new(path => files(order.HashOf(Portable(path)) ?? throw Damaged())));
        }
        catch (Exception error) when (error is JsonException or CaseException)
        {
            // The case was read without a mistake before it was packed.
            throw Damaged();
        }
    }

    private static InvalidDataException Damaged() => new("This run is not as it was packed, or another build of Meshwatt packed it.");

    private static string Portable(string path) => path.Replace(Path.DirectorySeparatorChar, '/');

    private sealed record Contents(
        string Path,
        IReadOnlyList<string> Overrides,
        string? Scenario,
        IReadOnlyList<string> Finally,
        PlanOptions Options,
        Dictionary<string, string> Inputs
    )
    {
        /// <summary>An OpenDSS script may spell a path in any letter case.</summary>
        public string? HashOf(string path) =>
            Inputs.GetValueOrDefault(path)
            ?? Inputs.FirstOrDefault(input => input.Key.Equals(path, StringComparison.OrdinalIgnoreCase)).Value;
    }
}
