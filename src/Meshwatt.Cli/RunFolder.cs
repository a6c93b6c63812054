using Meshwatt.Reading;
using Meshwatt.Results;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Cli;

/// <summary>Keeps each run as a plan's <c>result.json</c>, named by its key.</summary>
/// <param name="folder">It is made when the first run is kept.</param>
/// <param name="warn">Takes the news that a run could not be written; without it, that is an error.</param>
internal sealed class RunFolder(string folder, Action<string>? warn = null) : IRunStore
{
    /// <summary>A file that cannot be read is planned again.</summary>
    public SavedPlan? Find(string key)
    {
        try
        {
            return File.Exists(PathOf(key)) ? SavedDesign.Read(PathOf(key)).AsPlan() : null;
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

    private string PathOf(string key) => Path.Combine(folder, key + ".json");
}
