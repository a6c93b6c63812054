using Meshwatt.Commands.Options;
using Meshwatt.Commands.Terminals;
using Meshwatt.Optimization;
using Meshwatt.Reports;

namespace Meshwatt.Commands.Output;

/// <summary>
/// The folder of <c>--out</c>, which holds one run. The earlier run's files are set aside when a command starts, and removed
/// once the new ones are whole. What Meshwatt did not write, what has been edited, and what the command reads are never removed.
/// </summary>
internal sealed class OutFolder(string folder, Given given, Terminal terminal)
{
    public const string Result = "result.json";
    public const string State = "state.json";
    public const string Check = "check.json";

    /// <summary>Holds a batch's finished runs.</summary>
    public const string Runs = "runs";

    private const string Earlier = ".earlier-run";

    /// <summary>People and programs look for these in every run's folder, so another file must give way to them.</summary>
    private static readonly string[] Usual = [Result, "report.html", "report.xlsx"];

    private readonly FolderInputs inputs = new(folder, given);

    /// <summary>How many files may be written at once.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Runs a command with no earlier result in sight, so that none can pass for its own if it fails or is killed.</summary>
    public int During(Func<int> command)
    {
        if (Directory.Exists(folder))
        {
            OutputFile.Attempt(folder, SetAside);
        }

        var missing = MissingFolders();
        try
        {
            return command();
        }
        finally
        {
            RemoveEmpty(missing);
            if (Directory.Exists(PathOf(Earlier)))
            {
                terminal.Tell($"meshwatt: the earlier run's files are in {PathOf(Earlier)}, until another run is written.");
            }
        }
    }

    /// <summary>Writes a run's files in place of the earlier run's, and gives their paths.</summary>
    public List<string> Replace(IEnumerable<OutFile> files) => Write(files, own =>
        {
            own.Names.Where(name => !inputs.Has(name)).ToList().ForEach(name => Retire(own, name, File.Delete));
            RemoveEarlier();
            new RunFolder(PathOf(Runs)).Clear(spare: path => inputs.Has(Path.Combine(Runs, Path.GetFileName(path))));
        });

    /// <summary>The same for a batch, whose kept runs stay, and whose runs have each read their own files.</summary>
    public List<string> ReplaceWithBatch(IEnumerable<OutFile> files) => Write(files, own =>
        {
            own.Names.Where(name => !inputs.MayHave(name)).ToList().ForEach(name => Retire(own, name, File.Delete));
            RemoveEarlier();
        });

    /// <summary>Writes a file that is no run's, beside whichever run is there.</summary>
    public List<string> Add(OutFile file) => Write([file], _ => { });

    /// <summary>Removes a file that <see cref="Add"/> wrote.</summary>
    public void Remove(string name) => OutputFile.Attempt(folder, () =>
        {
            if (File.Exists(PathOf(name)) && new OwnFiles(folder) is var own && own.Has(name) && !inputs.Has(name))
            {
                Retire(own, name, File.Delete);
            }
        });

    /// <summary>The folder is made before the work starts, to prove that it can be. A run that writes nothing leaves none.</summary>
    private static void RemoveEmpty(List<string> folders)
    {
        try
        {
            folders.FindAll(Directory.Exists).ForEach(Directory.Delete);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It holds files, and so do those above it.
        }
    }

    /// <summary>The folder and those above it that are not there yet, the innermost first.</summary>
    private List<string> MissingFolders()
    {
        List<string> missing = [];
        for (var path = folder; !string.IsNullOrEmpty(path) && !Path.Exists(path); path = Path.GetDirectoryName(path))
        {
            missing.Add(path);
        }

        return [.. missing.DistinctBy(Path.TrimEndingDirectorySeparator)];
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    private void SetAside()
    {
        // Drafts are left by a run that was killed while it wrote.
        OutputFile.RemoveDrafts(folder);
        var own = new OwnFiles(folder);
        if (own.Names.Count == 0 || inputs.Has(Result))
        {
            return;
        }

        foreach (var name in own.Names.Where(name => !inputs.MayHave(name)))
        {
            Retire(own, name, path =>
            {
                Directory.CreateDirectory(PathOf(Earlier));
                File.Move(path, Path.Combine(PathOf(Earlier), name), overwrite: true);
            });
        }

        if (own.Names.Count > 0)
        {
            own.Write([]);
        }
    }

    private void RemoveEarlier()
    {
        if (Directory.Exists(PathOf(Earlier)) && !inputs.Has(Earlier))
        {
            Directory.Delete(PathOf(Earlier), recursive: true);
        }
    }

    /// <summary>
    /// Nothing in the folder changes until every file is on the disk.
    /// The result goes first and comes last, so it is only ever beside its own.
    /// </summary>
    private List<string> Write(IEnumerable<OutFile> files, Action<OwnFiles> clear)
    {
        OutFile[] all = [.. files];
        var (drafts, written) = (new string?[all.Length], new List<(string Name, string Path)>());
        try
        {
            _ = Workers.Map(all.Length, Threads, i => drafts[i] = OutputFile.WriteDraft(PathOf(all[i].Name), all[i].Write));
            OutputFile.Attempt(folder, () =>
            {
                var own = new OwnFiles(folder);
                clear(own);
                written.AddRange(all.Select((file, i) => (MakeRoom(own, file.Name), drafts[i]!)));
                own.Write(written);
                foreach (var (name, draft) in written.OrderBy(file => file.Name == Result))
                {
                    File.Move(draft, PathOf(name), overwrite: true);
                }
            });
        }
        finally
        {
            drafts.OfType<string>().ToList().ForEach(File.Delete);
        }

        return written.ConvertAll(file => PathOf(file.Name));
    }

    /// <summary>Gives the name under which a file can be written with nothing lost.</summary>
    private string MakeRoom(OwnFiles own, string name)
    {
        // A state is there to be edited, and then to be followed by the next.
        if (new FileInfo(PathOf(name)) is not { Exists: true, Length: > 0 } || (name == State && inputs.Has(name)))
        {
            return name;
        }

        if (own.IsUnchanged(name))
        {
            File.Delete(PathOf(name));
            return name;
        }

        if (Usual.Contains(name) && !inputs.Has(name))
        {
            Rename(name, "yours", "was not written by Meshwatt");
            return name;
        }

        var other = FreeName(name, "meshwatt");
        terminal.Tell($"meshwatt: {PathOf(name)} is your own file and is left as it is; this run's is {other}.");
        return other;
    }

    private void Retire(OwnFiles own, string name, Action<string> remove)
    {
        if (own.IsUnchanged(name) || new FileInfo(PathOf(name)).Length == 0)
        {
            remove(PathOf(name));
        }
        else
        {
            Rename(name, "edited", "has changed since Meshwatt wrote it");
        }
    }

    private void Rename(string name, string mark, string reason)
    {
        var other = FreeName(name, mark);
        File.Move(PathOf(name), PathOf(other));
        terminal.Tell($"meshwatt: {PathOf(name)} {reason}, so it is kept as {other}.");
    }

    private string FreeName(string name, string mark) =>
        Enumerable
            .InfiniteSequence(1, 1)
            .Select(count =>
                Invariant($"{Path.GetFileNameWithoutExtension(name)}.{mark}{(count > 1 ? count : "")}{Path.GetExtension(name)}")
            )
            .First(other => !Path.Exists(PathOf(other)));
}

/// <summary>A file for the folder of <c>--out</c>.</summary>
internal sealed record OutFile(string Name, Action<StreamWriter> Write)
{
    public static OutFile Of(ReportFile file) => new(file.Name, writer => file.WriteTo(writer.BaseStream));
}
