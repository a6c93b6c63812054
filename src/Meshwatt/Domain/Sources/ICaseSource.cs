namespace Meshwatt.Domain;

/// <summary>What a case was read from, so that its study can be repeated. Nothing is worked out until it is asked for.</summary>
internal interface ICaseSource
{
    /// <summary>What this run changed in the file; null for a case that was given as text.</summary>
    CaseChanges? Changes { get; }

    /// <summary>The files read so far, the case first.</summary>
    IReadOnlyList<FileHash> Files();

    /// <summary>The values that are written, in their order, and then those that are not.</summary>
    IReadOnlyList<CaseValue> Values();

    /// <summary>The values that are written, by path, with long ones shortened to a hash.</summary>
    IReadOnlyDictionary<string, string> Stated();
}

/// <summary>The changes to a case file, in the order in which they apply.</summary>
internal sealed record CaseChanges(IReadOnlyList<string> Overrides, string? Scenario, IReadOnlyList<string> Finally);
