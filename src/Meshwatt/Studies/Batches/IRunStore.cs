using Meshwatt.Results;

namespace Meshwatt;

/// <summary>Keeps the finished runs of batches. Several threads use it at once.</summary>
public interface IRunStore
{
    /// <summary>The run that was kept under a key; null where there is none.</summary>
    SavedPlan? Find(string key);

    /// <summary>Keeps a run.</summary>
    /// <param name="key">A hash of all that shapes the plan, which may serve as a file's name.</param>
    /// <param name="json">The plan's <c>result.json</c>.</param>
    void Keep(string key, string json);
}
