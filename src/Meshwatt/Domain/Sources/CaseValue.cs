namespace Meshwatt.Domain;

/// <summary>One key of a case, and the value that it had.</summary>
public sealed record CaseValue
{
    public const string Default = "default";

    internal CaseValue(string part, string key, string text, string source) => (Part, Key, Text, Source) = (part, key, text, source);

    /// <summary>The keys that lead to it, joined by dots.</summary>
    public string Part { get; internal init; }

    /// <summary>Its own name.</summary>
    public string Key { get; internal init; }

    /// <summary>Its value as it would be written, or in words.</summary>
    public string Text { get; internal init; }

    /// <summary>A line of the case, <c>--set</c>, <c>catalogue</c>, <c>network file</c> or <see cref="Default"/>.</summary>
    public string Source { get; internal init; }

    public string Path => Join(Part, Key);

    internal static string Join(string part, string key) => part.Length == 0 ? key : $"{part}.{key}";
}
