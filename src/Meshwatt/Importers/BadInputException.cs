namespace Meshwatt.Importers;

/// <summary>One value or file cannot be used. The reader notes it and goes on to find the other mistakes.</summary>
internal sealed class BadInputException : Exception
{
    /// <summary>A mistake that is mended at the key being read.</summary>
    public BadInputException(string message)
        : base(message)
    {
    }

    /// <summary>A mistake that is mended at a line of the given file.</summary>
    public BadInputException(string file, int line, string message)
        : base(message) => Diagnostic = new(file, line, message);

    public Diagnostic? Diagnostic { get; }
}
