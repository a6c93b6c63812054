using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>What it takes to repeat a study.</summary>
public sealed record Provenance
{
    internal Provenance(ICaseSource? source, IReadOnlyList<FileHash> files) => (Source, Files) = (source, files);

    /// <summary>Every file that was read.</summary>
    public IReadOnlyList<FileHash> Files { get; }

    /// <summary>The keys that the case gives, and then the defaults of the others; null where the study has no one case.</summary>
    public IReadOnlyList<CaseValue>? Values => Source?.Values();

    /// <summary>As it would be typed in the case's folder; null where no command was given.</summary>
    public string? Command { get; internal init; }

    /// <summary>Null where they are not known.</summary>
    public SearchSettings? Search { get; internal init; }

    internal ICaseSource? Source { get; }
}

/// <summary>The options that decide where a search ends.</summary>
public sealed record SearchSettings
{
    internal SearchSettings(double gap, TimeSpan timeLimit, SolveMethod method) => (Gap, TimeLimit, Method) = (gap, timeLimit, method);

    public double Gap { get; internal init; }

    public TimeSpan TimeLimit { get; internal init; }

    public SolveMethod Method { get; internal init; }
}
