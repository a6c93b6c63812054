using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>What a study of one site found. It never changes, so threads may share it.</summary>
public abstract record StudyResult : IStudyResult
{
    private protected StudyResult(Site site) => Site = site;

    /// <summary>The case as it was solved, so collapsed under <c>--single-node</c>.</summary>
    public Site Site { get; internal init; }

    /// <summary>What it takes to repeat the study; null for a site that was read from nothing.</summary>
    public Provenance? Inputs
    {
        get => field ?? (Site.Inputs is { } source ? new Provenance(source, source.Files()) : null);
        internal init;
    }

    /// <summary>What looks doubtful in the case, and then in the result.</summary>
    public IReadOnlyList<string> Warnings => [.. Site.Warnings.Select(warning => warning.ToString()), .. StudyWarnings];

    /// <summary>How long the study took.</summary>
    public double Seconds { get; internal init; }

    /// <summary>Those of <see cref="Warnings"/> that are not the case's own.</summary>
    internal IReadOnlyList<string> StudyWarnings { get; init; } = [];

    /// <summary>The text of <c>result.json</c>.</summary>
    public string ToJson() => StudyJson.Write(this);

    /// <summary>The kind of result, and the name of its case.</summary>
    public sealed override string ToString() => $"{GetType().Name} of {Site.Name}";
}
