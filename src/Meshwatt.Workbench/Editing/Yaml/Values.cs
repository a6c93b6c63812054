using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.Workbench.Editing.Yaml;

/// <summary>Makes and compares the values that edits put into a case.</summary>
internal static class Values
{
    public static YamlScalar Null { get; } = new("null");

    /// <summary>What a user typed, which stays that text whatever it holds.</summary>
    public static YamlScalar Text(string text) => new(text, isQuoted: new YamlScalar(text).IsBlank);

    public static YamlScalar Number(double number) => Text(Invariant($"{number}"));

    public static YamlMap Map(params IEnumerable<(string Key, YamlNode Value)> entries) =>
        new(entries.Select(entry => new YamlEntry(entry.Key, entry.Value)));

    public static YamlList List(params IEnumerable<YamlNode> items) => new(items);

    /// <summary>The text of a single value; null for none, a list or a map.</summary>
    public static string? TextOf(YamlNode? node) => node is YamlScalar { IsBlank: false } scalar ? scalar.Text : null;

    /// <summary>Each single value that is written at or under a place.</summary>
    public static IEnumerable<(KeyPath Path, string Text)> Texts(YamlNode? node, KeyPath path) =>
        TextOf(node) is { } text ? [(path, text)] : KeyPath.Children(node).SelectMany(child => Texts(child.Value, path / child.Step));

    /// <summary>Whether two values mean the same, whatever their quoting and the order of their keys.</summary>
    public static bool Same(YamlNode? a, YamlNode? b) =>
        (a, b) switch
        {
            _ when ReferenceEquals(a, b) => true,
            (YamlScalar, YamlScalar) => TextOf(a) == TextOf(b),
            (YamlList x, YamlList y) => x.Items.Count == y.Items.Count && x.Items.Zip(y.Items).All(pair => Same(pair.First, pair.Second)),
            (YamlMap x, YamlMap y) => x.Entries.Count == y.Entries.Count
                && x.Entries.Zip(y.Entries)
                    .All(pair => Same(pair.First.Value, pair.First.Key == pair.Second.Key ? pair.Second.Value : y[pair.First.Key])),
            _ => false,
        };

    /// <summary>A tree in which the value at a path is changed. Maps that are missing on the way are made.</summary>
    public static YamlNode Change(YamlNode? node, string[] steps, Func<YamlNode?, YamlNode> change) =>
        (node, steps) switch
        {
            (_, []) => change(node),
            (YamlList list, _) when KeyPath.Child(list, steps[0]) is not null => List(
                list.Items.Select((item, i) => i == KeyPath.Index(steps[0]) ? Change(item, steps[1..], change) : item)
            ),
            _ => (node as YamlMap ?? Map()).With(new(steps[0], Change(node?[steps[0]], steps[1..], change))),
        };
}
