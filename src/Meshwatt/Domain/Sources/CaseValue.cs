namespace Meshwatt.Domain;

/// <summary>One key of a case, and the value that it had.</summary>
/// <param name="Part">The keys that lead to it, joined by dots.</param>
/// <param name="Key">Its own name.</param>
/// <param name="Text">Its value as it would be written, or in words.</param>
/// <param name="Source">A line of the case, <c>--set</c>, <c>catalogue</c>, <c>network file</c> or <see cref="Default"/>.</param>
internal sealed record CaseValue(string Part, string Key, string Text, string Source)
{
    public const string Default = "default";

    public string Path => Join(Part, Key);

    public static string Join(string part, string key) => part.Length == 0 ? key : $"{part}.{key}";
}
