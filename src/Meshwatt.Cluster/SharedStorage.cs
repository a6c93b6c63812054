using System.Text.Json;
using Meshwatt.Commands.Output;

namespace Meshwatt.Cluster;

/// <summary>
/// The folder that every machine mounts, each at a path of its own. It holds all that is too large or too private for Temporal's history.
/// Files appear whole, and most are named by a hash, so writing one twice does no harm.
/// </summary>
internal sealed class SharedStorage
{
    private readonly string folder;

    public SharedStorage(string folder)
    {
        // Making a missing folder would hide a share that is not mounted.
        this.folder = Directory.Exists(folder)
            ? folder
            : throw new UsageException($"there is no folder {folder}; make it, or mount the one that the other machines use.");
        Runs = new RunFolder(Path.Combine(folder, "runs"));
        var marker = Path.Combine(folder, RunFolder.SharedMark);
        Add(marker, path => OutputFile.Write(path, writer => writer.WriteLine(Guid.NewGuid().ToString("N")), overwrite: false));
        OutputFile.CheckFolder(folder, []);
        Id = Guid.TryParse(File.ReadAllText(marker), out var id)
            ? id.ToString("N")[..12]
            : throw new UsageException($"{marker} is damaged; delete it, and start the workers again.");
    }

    /// <summary>The same on every machine that sees this folder.</summary>
    public string Id { get; }

    public IRunStore Runs { get; }

    /// <summary>The order comes last, so that no worker finds one without its files.</summary>
    public void Add(PackedRun run)
    {
        foreach (var (hash, bytes) in run.Files)
        {
            Add(InputPath(hash), target => OutputFile.Write(target, writer => writer.BaseStream.Write(bytes.Span)));
        }

        Add(OrderPath(run.Key), target => OutputFile.Write(target, writer => writer.Write(run.Order)));
    }

    /// <summary>Plans a stored run and keeps its plan, unless that is kept already.</summary>
    /// <exception cref="InvalidDataException">What is stored is not what was hashed.</exception>
    public void Plan(string key, int threads, CancellationToken cancellation)
    {
        try
        {
            PackedRun.Plan(key, File.ReadAllText(OrderPath(key)), hash => File.ReadAllBytes(InputPath(hash)), Runs, threads, cancellation);
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException(
                $"The stored inputs of this run are damaged; delete the folders inputs and orders in {folder}, and run the batch again."
            );
        }
    }

    /// <summary>Lists the runs of one submission, so that Temporal need only count.</summary>
    public Guid AddList(IEnumerable<string> keys)
    {
        var list = Guid.NewGuid();
        OutputFile.Write(ListPath(list), writer => writer.WriteLine(string.Join('\n', keys)));
        return list;
    }

    public bool HasList(Guid list) => File.Exists(ListPath(list));

    public IEnumerable<string> KeysIn(Guid list) => File.ReadLines(ListPath(list));

    public void End(Guid list, string key, Ending ending) =>
        OutputFile.Write(EndingPath(list, key), writer => writer.Write(JsonSerializer.Serialize(ending)));

    public int CountEnded(Guid list) => Directory.EnumerateFiles(FolderOf(list), "*.json").Count();

    public Ending? EndingOf(Guid list, string key) =>
        File.Exists(EndingPath(list, key)) ? JsonSerializer.Deserialize<Ending>(File.ReadAllText(EndingPath(list, key))) : null;

    private static void Add(string path, Action<string> write)
    {
        try
        {
            if (!File.Exists(path))
            {
                write(path);
            }
        }
        catch (UsageException) when (File.Exists(path))
        {
            // Another process was first.
        }
    }

    private string InputPath(string hash) => Path.Combine(folder, "inputs", Path.GetFileName(hash));

    private string OrderPath(string key) => Path.Combine(folder, "orders", Path.GetFileName(key) + ".json");

    private string FolderOf(Guid list) => Path.Combine(folder, "batches", list.ToString("N"));

    private string ListPath(Guid list) => Path.Combine(FolderOf(list), "runs.txt");

    private string EndingPath(Guid list, string key) => Path.Combine(FolderOf(list), Path.GetFileName(key) + ".json");
}
