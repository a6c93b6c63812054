using System.Globalization;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.Workbench.Editing.Yaml;

/// <summary>The keys and list indexes that lead to a value. Names may hold dots, so they are never joined to be compared.</summary>
internal sealed class KeyPath(params string[] steps) : IEquatable<KeyPath>
{
    public static KeyPath Top { get; } = new();

    public string[] Steps => steps;

    public string Last => steps[^1];

    public KeyPath Parent => new(steps[..^1]);

    public static KeyPath operator /(KeyPath path, string key) => new([.. path.Steps, key]);

    public static KeyPath operator /(KeyPath path, int index) => path / index.ToString(CultureInfo.InvariantCulture);

    /// <summary>The entries of a map, or the items of a list under their indexes.</summary>
    public static IEnumerable<(string Step, YamlNode Value)> Children(YamlNode? node) =>
        node switch
        {
            YamlMap map => map.Entries.Select(entry => (entry.Key, entry.Value)),
            YamlList list => list.Items.Select((item, i) => (i.ToString(CultureInfo.InvariantCulture), item)),
            _ => [],
        };

    public static int Index(string step) => int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var index) ? index : -1;

    public static YamlNode? Child(YamlNode? node, string step) =>
        node is YamlList list ? list.Items.ElementAtOrDefault(Index(step)) : node?[step];

    public YamlNode? In(YamlNode? root) => steps.Aggregate(root, Child);

    public bool StartsWith(KeyPath other) => steps.AsSpan().StartsWith(other.Steps);

    public bool Equals(KeyPath? other) => other is not null && steps.AsSpan().SequenceEqual(other.Steps);

    public override bool Equals(object? obj) => Equals(obj as KeyPath);

    public override int GetHashCode() => steps.Aggregate(0, HashCode.Combine);

    public override string ToString() => string.Join('.', steps);
}
