using System.Globalization;
using System.Text.Json;
using Meshwatt.IO;
using Meshwatt.Reports.Documents;

namespace Meshwatt.Workbench.Runs;

/// <summary>The folder's <c>.meshwatt</c>, which holds its runs. One server has it at a time. docs/workbench.md gives the layout.</summary>
internal sealed class RunStore : IDisposable
{
    public const int Format = 1;

    private const string Root = ".meshwatt";
    private const string Marker = Root + "/workbench.json";

    private readonly FileStream hold;

    /// <exception cref="WorkspaceException">Another server has the folder, or a later release has written it.</exception>
    public RunStore(Workspace workspace)
    {
        Workspace = workspace;
        var marker = Read<Contents>(Marker);
        if (marker is { Format: not Format } || (marker is null && File.Exists(workspace.Own(Marker))))
        {
            throw new WorkspaceException(
                marker is null
                    ? $"{Marker} in {workspace.Folder} cannot be read; if no newer Meshwatt wrote it, delete that file. The runs are kept."
                    : $"the runs in {workspace.Folder} have format {marker.Format}, "
                        + $"and this version reads format {Format}; use a newer Meshwatt."
            );
        }

        Workspace.Attempt(workspace.Folder, () => Directory.CreateDirectory(workspace.Own($"{Root}/runs")));
        try
        {
            hold = new(workspace.Own($"{Root}/lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new WorkspaceException(
                error is IOException
                    ? $"another workbench is serving {workspace.Folder}; use its address, or stop it first."
                    : $"cannot write to {workspace.Folder}; serve a copy of it."
            );
        }

        LastId = Ids().Append(marker?.LastRun ?? 0).Max();
        Write(Marker, new Contents(Format, LastId));
    }

    public Workspace Workspace { get; }

    /// <summary>The highest number that any run has had. None is used twice.</summary>
    public int LastId { get; private set; }

    public static string Output(int id) => $"{Folder(id)}/out";

    public static string Inputs(int id) => $"{Folder(id)}/inputs";

    public Assignment Assign(int id, IReadOnlyList<string> arguments)
    {
        Clear(Output(id));
        return new(arguments, Workspace.Folder, Workspace.Own(Inputs(id)), Kept());
    }

    public void RenameInput(int id, string file, string renamed)
    {
        var (from, to) = (Workspace.Own($"{Inputs(id)}/{file}"), Workspace.Own($"{Inputs(id)}/{renamed}"));
        if (File.Exists(from))
        {
            Workspace.Attempt(file, () => new FileInfo(from).CopyTo(to, overwrite: true));
            File.Delete(from);
        }
    }

    /// <summary>The run's copy of its case; empty where that is gone.</summary>
    public string CaseText(Run run)
    {
        var path = Workspace.Own($"{Inputs(run.Id)}/{run.Order.Case}");
        return File.Exists(path) ? Workspace.ReadOwn(path).Text : "";
    }

    public Fence Copying(int id) => InputCopies.Fence(Workspace.Folder, Workspace.Own(Inputs(id)), Kept());

    /// <summary>A run whose record is damaged is still listed.</summary>
    public IEnumerable<Run> Load() => Ids().Select(id => Read<Run>(Record(id)) is { } run ? run with { Id = id } : Damaged(id));

    public void Save(Run run)
    {
        if (run.Id > LastId)
        {
            Write(Marker, new Contents(Format, run.Id));
            LastId = run.Id;
        }

        Write(Record(run.Id), run);
    }

    /// <summary>The record goes first, so that half a run is never listed.</summary>
    public void Delete(int id)
    {
        if (Directory.Exists(Workspace.Own(Folder(id))))
        {
            Change(Record(id), File.Delete);
            Clear(Folder(id));
        }
    }

    public IReadOnlyList<string> FilesOf(int id)
    {
        var folder = Workspace.Own(Output(id));
        var paths = Directory.Exists(folder) ? Directory.EnumerateFiles(folder) : [];
        return [.. paths.Select(path => Path.GetFileName(path)).Where(name => name[0] != '.').Order(StringComparer.Ordinal)];
    }

    /// <summary>The full path of one of a run's files.</summary>
    public string PathOf(int id, string name) =>
        FilesOf(id).Contains(name)
            ? Workspace.Own($"{Output(id)}/{name}")
            : throw new NoSuchRunException($"run {id} has no file {IO.Wording.Quote(name)}.");

    /// <summary>Null where the run has no readable <c>result.json</c>.</summary>
    public JsonElement? Result(int id) => Read<JsonElement?>($"{Output(id)}/result.json");

    public IReadOnlyList<Section> Summary(int id) => Read<List<Section>>($"{Folder(id)}/summary.json") ?? [];

    public void SaveSummary(int id, IReadOnlyList<Section> summary) => Write($"{Folder(id)}/summary.json", summary);

    public IReadOnlyList<Progress> Progress(int id) => Read<List<Progress>>($"{Folder(id)}/progress.json") ?? [];

    public void SaveProgress(int id, IReadOnlyList<Progress> progress) => Write($"{Folder(id)}/progress.json", progress);

    public void Dispose() => hold.Dispose();

    private static string Folder(int id) => Invariant($"{Root}/runs/{id}");

    private static string Record(int id) => $"{Folder(id)}/run.json";

    private Run Damaged(int id) =>
        new(id, new("", ""), RunState.Failed, File.GetLastWriteTimeUtc(Workspace.Own(Folder(id))))
        {
            Messages = [$"{Record(id)} cannot be read, so what this run was is not known."],
            Files = FilesOf(id),
        };

    private string Kept() => Workspace.Own($"{Root}/kept");

    private List<int> Ids() =>
        Workspace.Attempt(Root, () =>
            Directory
                .EnumerateDirectories(Workspace.Own($"{Root}/runs"))
                .Select(path => int.TryParse(Path.GetFileName(path), NumberStyles.None, CultureInfo.InvariantCulture, out var id) ? id : 0)
                .Where(id => id > 0 && File.Exists(Workspace.Own(Record(id))))
                .Distinct()
                .ToList()
        );

    private void Clear(string folder)
    {
        if (Directory.Exists(Workspace.Own(folder)))
        {
            Change(folder, path => Directory.Delete(path, recursive: true));
        }
    }

    private T? Read<T>(string relative)
    {
        try
        {
            using var file = File.OpenRead(Workspace.Own(relative));
            return JsonSerializer.Deserialize<T>(file, RunJson.Files);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException or NotSupportedException)
        {
            return default;
        }
    }

    private void Write<T>(string relative, T value) =>
        Change(relative, path => AtomicFile.Write(path, JsonSerializer.SerializeToUtf8Bytes(value, RunJson.Files)));

    private void Change(string relative, Action<string> change) => Workspace.Attempt(relative, () =>
        {
            change(Workspace.Own(relative));
            return true;
        });

    private sealed record Contents(int Format, int LastRun = 0);
}
