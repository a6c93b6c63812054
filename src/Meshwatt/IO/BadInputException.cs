namespace Meshwatt.IO;

/// <summary>One value or file cannot be used. The reader notes it and goes on to find the other mistakes.</summary>
internal class BadInputException : Exception
{
    /// <summary>A mistake that is mended at the key being read.</summary>
    public BadInputException(string message)
        : base(message) { }

    /// <summary>A mistake that is mended at a line of the given file.</summary>
    public BadInputException(string file, int line, string message)
        : base(message) => Diagnostic = new(file, line, message);

    public Diagnostic? Diagnostic { get; }
}

/// <summary>A file holds several series, and a key must say which is meant.</summary>
/// <param name="file">The file.</param>
/// <param name="key">The key that chooses.</param>
/// <param name="choices">Its possible values.</param>
internal sealed class ChoiceException(string file, string key, IReadOnlyList<string> choices)
    : BadInputException($"{file} has several {key}s; choose one with {{file: ..., {key}: ...}} from: {Wording.List(choices)}");
