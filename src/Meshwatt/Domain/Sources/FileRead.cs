namespace Meshwatt.Domain;

/// <summary>How one series of a case was read from its file.</summary>
public sealed record FileRead
{
    internal FileRead(string key, string file, string how) => (Key, File, How) = (key, file, how);

    public string Key { get; internal init; }

    public string File { get; internal init; }

    public string How { get; internal init; }
}
