namespace Meshwatt.IO.Cases.Yaml;

/// <summary>Where something was written: a file and its line, or an override and line 0.</summary>
internal readonly record struct Place(string File, int Line)
{
    public Diagnostic Says(string message) => new(File, Line, message);
}

/// <summary>
/// A part of a YAML document: a <see cref="YamlScalar"/>, a <see cref="YamlList"/> or a <see cref="YamlMap"/>. Nodes never change,
/// so aliases share them, and an override of one use leaves the others alone.
/// </summary>
public abstract class YamlNode
{
    private protected YamlNode(Place place) => Place = place;

    internal Place Place { get; }

    /// <summary>Whether nothing was written, or <c>null</c>.</summary>
    public bool IsBlank => IsNull || this is YamlScalar { IsQuoted: false, Text: "" };

    /// <summary>Whether <c>null</c> was written, which asks for the default.</summary>
    public bool IsNull => this is YamlScalar { IsQuoted: false, Text: "null" or "Null" or "NULL" or "~" };

    /// <summary>The value of a key, where this is a map that has it.</summary>
    public YamlNode? this[string key] => (this as YamlMap)?.Find(key)?.Value;

    /// <summary>Reads YAML or JSON, with its aliases and merges resolved.</summary>
    /// <exception cref="CaseException">The text is not YAML, repeats a key or passes a limit.</exception>
    public static YamlNode Parse(string yaml)
    {
        ArgumentNullException.ThrowIfNull(yaml);
        try
        {
            return YamlParser.Parse(yaml, line => new("", (int)line), problem => throw new CaseException([problem]));
        }
        catch (BadInputException error)
        {
            throw new CaseException([error.Diagnostic!]);
        }
    }
}

/// <summary>
/// Text as it was written. What the key expects decides whether it is a number, so <c>1</c> and <c>no</c> can be names.
/// </summary>
public sealed class YamlScalar : YamlNode
{
    /// <summary>Makes a value that stands in no file.</summary>
    public YamlScalar(string text, bool isQuoted = false)
        : this(default, text, isQuoted) { }

    internal YamlScalar(Place place, string text, bool isQuoted = false)
        : base(place) => (Text, IsQuoted) = (text, isQuoted);

    /// <summary>Without its quotation marks and escapes.</summary>
    public string Text { get; }

    /// <summary>In quotes, <c>null</c> and nothing at all are text like any other.</summary>
    public bool IsQuoted { get; }

    /// <summary>The finite number that it spells, with a decimal point and no unit; null for any other text.</summary>
    public double? Number => Numerals.Plain(Text);

    /// <summary>
    /// Whether a series takes it for a file, as it does <c>load.csv</c>, and not for a number with a slip in it, such as <c>1.5 kW</c>.
    /// </summary>
    public bool IsFileName =>
        Path.GetExtension(Text) is ['.', var letter, ..] extension
        && char.IsAsciiLetter(letter)
        && extension[1..].All(char.IsAsciiLetterOrDigit)
        && Number is null
        && extension.Length < Text.Length;
}

/// <summary>Values in order.</summary>
public sealed class YamlList : YamlNode
{
    /// <summary>Makes a list that stands in no file.</summary>
    public YamlList(IEnumerable<YamlNode> items)
        : this(default, [.. items]) { }

    internal YamlList(Place place, IReadOnlyList<YamlNode> items)
        : base(place) => Items = items;

    /// <summary>Its values.</summary>
    public IReadOnlyList<YamlNode> Items { get; }
}

/// <summary>A key of a map, and its value.</summary>
public sealed record YamlEntry
{
    /// <summary>Makes an entry that stands in no file.</summary>
    public YamlEntry(string key, YamlNode value)
        : this(key, default, value) { }

    internal YamlEntry(string key, Place place, YamlNode value) => (Key, Place, Value) = (key, place, value);

    /// <summary>Without its quotation marks and escapes.</summary>
    public string Key { get; internal init; }

    /// <summary>What follows its colon.</summary>
    public YamlNode Value { get; internal init; }

    internal Place Place { get; init; }
}

/// <summary>Values by key.</summary>
public sealed class YamlMap : YamlNode
{
    /// <summary>Makes a map that stands in no file.</summary>
    public YamlMap(IEnumerable<YamlEntry> entries)
        : this(default, [.. entries]) { }

    internal YamlMap(Place place, IReadOnlyList<YamlEntry> entries)
        : base(place) => Entries = entries;

    /// <summary>In the order in which they are written.</summary>
    public IReadOnlyList<YamlEntry> Entries { get; }

    internal YamlEntry? Find(string key) => Entries.FirstOrDefault(entry => entry.Key == key);

    /// <summary>The entry with which a dotted path begins. Names may hold dots, so the longest that fits is taken.</summary>
    public YamlEntry? FindStartOf(string path) =>
        Entries
            .Where(entry => path == entry.Key || path.StartsWith(entry.Key + ".", StringComparison.Ordinal))
            .MaxBy(entry => entry.Key.Length);

    /// <summary>A copy with this entry in place of the one of its key, or else at the end.</summary>
    public YamlMap With(YamlEntry entry) =>
        new(Place, Find(entry.Key) is null ? [.. Entries, entry] : [.. Entries.Select(old => old.Key == entry.Key ? entry : old)]);

    /// <summary>A copy without a key.</summary>
    public YamlMap Without(string key) => new(Place, [.. Entries.Where(entry => entry.Key != key)]);
}
