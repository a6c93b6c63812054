using System.Text.RegularExpressions;
using Meshwatt.Results;

namespace Meshwatt.Commands.Output;

/// <summary>Keeps each run as a plan's <c>result.json</c>, named by its key.</summary>
/// <param name="folder">It is made when the first run is kept.</param>
/// <param name="warn">Takes the news that a run could not be written; without it, that is an error.</param>
public sealed partial class RunFolder(string folder, Action<string>? warn = null) : IRunStore
{
    /// <summary>The file that marks a folder as the storage of a cluster, whose kept runs serve other people too.</summary>
    public const string SharedMark = "storage-id";

    /// <summary>A file that cannot be read is planned again.</summary>
    public SavedPlan? Find(string key)
    {
        try
        {
            return File.Exists(PathOf(key)) ? PlannedDesign.Load(PathOf(key)).ToPlan() : null;
        }
        catch (CaseException)
        {
            return null;
        }
    }

    public void Keep(string key, string json)
    {
        try
        {
            OutputFile.Write(PathOf(key), writer => writer.Write(json));
        }
        catch (UsageException refusal) when (warn is not null)
        {
            warn($"meshwatt: a run is not kept; {refusal.Message}");
        }
    }

    /// <summary>Removes the kept runs, and the folder if it holds nothing else.</summary>
    internal void Clear(Func<string, bool> spare)
    {
        if (!Directory.Exists(folder) || File.Exists(Path.Combine(folder, "..", SharedMark)))
        {
            return;
        }

        var kept = Directory.EnumerateFiles(folder).Where(path => KeptName().IsMatch(Path.GetFileName(path)) && !spare(path)).ToList();
        kept.ForEach(File.Delete);
        if (kept.Count > 0 && !Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }

    [GeneratedRegex(@"^[0-9a-f]{32}(-[0-9.]+s)?\.json$")]
    private static partial Regex KeptName();

    private string PathOf(string key) => Path.Combine(folder, key + ".json");
}
