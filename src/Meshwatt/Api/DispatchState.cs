using Meshwatt.IO.Saved;

namespace Meshwatt;

/// <summary>The stored energy, the running units and the peaks that one dispatch leaves for the next to start from.</summary>
public sealed class DispatchState
{
    private DispatchState(SavedFile file) => File = file;

    internal SavedFile File { get; }

    /// <summary>The state after the last step of a dispatch.</summary>
    /// <exception cref="ArgumentException">The dispatch failed its audit.</exception>
    public static DispatchState After(DispatchResult dispatch)
    {
        ArgumentNullException.ThrowIfNull(dispatch);
        return dispatch.Audit.Passed
            ? Parse(dispatch.StateToJson())
            : throw new ArgumentException("The dispatch failed its audit, so nothing may start from it.", nameof(dispatch));
    }

    /// <summary>
    /// Takes what a <c>state.json</c> holds, perhaps with measured values. It is checked against the case that it starts.
    /// </summary>
    public static DispatchState Parse(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return new(new("state", json, null));
    }

    /// <summary>Reads a <c>state.json</c>, or the one in a folder.</summary>
    /// <exception cref="CaseException">The file cannot be read.</exception>
    public static DispatchState Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(SavedFile.Read(path, "state.json", SavedState.MaxMegabytes));
    }
}
