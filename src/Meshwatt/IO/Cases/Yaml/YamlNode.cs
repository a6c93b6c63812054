namespace Meshwatt.IO.Cases.Yaml;

/// <summary>Where something was written: a file and its line, or an override and line 0.</summary>
internal readonly record struct Place(string File, int Line)
{
    public Diagnostic Says(string message) => new(File, Line, message);
}

/// <summary>A part of a YAML document. Nodes never change, so aliases share them, and an override of one use leaves the others alone.</summary>
internal abstract class YamlNode(Place place)
{
    public Place Place { get; } = place;

    /// <summary>Whether nothing was written, or <c>null</c>.</summary>
    public bool IsBlank => IsNull || this is YamlScalar { IsQuoted: false, Text: "" };

    /// <summary>Whether <c>null</c> was written, which asks for the default.</summary>
    public bool IsNull => this is YamlScalar { IsQuoted: false, Text: "null" or "Null" or "NULL" or "~" };

    /// <summary>The value of a key, where this is a map that has it.</summary>
    public YamlNode? this[string key] => (this as YamlMap)?.Find(key)?.Value;
}

/// <summary>Text as it was written. What the key expects decides whether it is a number, so <c>1</c> and <c>no</c> can be names.</summary>
internal sealed class YamlScalar(Place place, string text, bool isQuoted = false) : YamlNode(place)
{
    public string Text { get; } = text;

    public bool IsQuoted { get; } = isQuoted;
}

internal sealed class YamlList(Place place, IReadOnlyList<YamlNode> items) : YamlNode(place)
{
    public IReadOnlyList<YamlNode> Items { get; } = items;
}

internal sealed record YamlEntry(string Key, Place Place, YamlNode Value);

internal sealed class YamlMap(Place place, IReadOnlyList<YamlEntry> entries) : YamlNode(place)
{
    public IReadOnlyList<YamlEntry> Entries { get; } = entries;

    public YamlEntry? Find(string key) => Entries.FirstOrDefault(entry => entry.Key == key);

    /// <summary>The entry with which a dotted path begins. Names may hold dots, so the longest that fits is taken.</summary>
    public YamlEntry? FindStartOf(string path) =>
        Entries
            .Where(entry => path == entry.Key || path.StartsWith(entry.Key + ".", StringComparison.Ordinal))
            .MaxBy(entry => entry.Key.Length);

    public YamlMap With(YamlEntry entry) =>
        new(Place, Find(entry.Key) is null ? [.. Entries, entry] : [.. Entries.Select(old => old.Key == entry.Key ? entry : old)]);

    public YamlMap Without(string key) => new(Place, [.. Entries.Where(entry => entry.Key != key)]);
}
