namespace Meshwatt;

/// <summary>A mistake or doubt in a user's file.</summary>
/// <param name="File">The file as the user named it.</param>
/// <param name="Line">The line, from 1; 0 for an override, or for a file as a whole.</param>
/// <param name="Message">What is wrong and how to mend it.</param>
public sealed record Diagnostic(string File, int Line, string Message)
{
    /// <summary>Gives <c>file:line: message</c>.</summary>
    public override string ToString() => Line > 0 ? Invariant($"{File}:{Line}: {Message}") : $"{File}: {Message}";
}

/// <summary>A case cannot be used. It lists every mistake that was found.</summary>
public sealed class CaseException : Exception
{
    /// <summary>Lists some mistakes.</summary>
    public CaseException(IReadOnlyList<Diagnostic> problems)
        : base(string.Join(Environment.NewLine, problems)) => Problems = problems;

    /// <summary>The mistakes, in the order of the file.</summary>
    public IReadOnlyList<Diagnostic> Problems { get; }
}
