using Meshwatt.Domain;

namespace Meshwatt;

/// <summary>What <see cref="CaseDocument.Review"/> makes of a text.</summary>
public sealed class CaseReview
{
    internal CaseReview(Site? site, FileNetwork? network, IReadOnlyList<CaseFinding> findings) =>
        (Site, Network, Findings) = (site, network, findings);

    /// <summary>
    /// The case's contents, to show beside its keys; null if it cannot be read. Studies take <see cref="CaseDocument.ToCase"/>.
    /// </summary>
    public Site? Site { get; }

    /// <summary>What <c>network.file</c> holds, even where the rest of the case has mistakes.</summary>
    public FileNetwork? Network { get; }

    /// <summary>Its mistakes and doubts.</summary>
    public IReadOnlyList<CaseFinding> Findings { get; }
}

/// <summary>A mistake or a doubt, and the value that it is about.</summary>
public sealed record CaseFinding
{
    internal CaseFinding(IReadOnlyList<string>? path, int line, string message, bool isError) =>
        (Path, Line, Message, IsError) = (path, line, message, isError);

    /// <summary>
    /// The keys and list indexes that lead to the value, or to the name of the file at fault; null where that is not known.
    /// </summary>
    public IReadOnlyList<string>? Path { get; }

    /// <summary>Its line in the case, from 1; 0 for none.</summary>
    public int Line { get; }

    /// <summary>What is wrong and how to mend it.</summary>
    public string Message { get; internal init; }

    /// <summary>Whether it stands in the way of a plan. A doubt does not.</summary>
    public bool IsError { get; }

    /// <summary>Whether <see cref="Path"/> ends in a key that is required and not written.</summary>
    public bool IsMissingKey { get; internal init; }
}
