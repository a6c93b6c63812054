using System.Globalization;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases;

/// <summary>A value of the case, with the keys that lead to it.</summary>
internal sealed class Spot
{
    public Spot(YamlNode root)
        : this(null, "", root.Place, root, isItem: false) { }

    private Spot(Spot? parent, string key, Place place, YamlNode node, bool isItem)
    {
        Parent = parent;
        Key = key;
        Place = place;
        Node = node;
        IsItem = isItem;
    }

    public Spot? Parent { get; }

    /// <summary>Its key in a map, or its index in a list.</summary>
    public string Key { get; }

    /// <summary>Where its key is, or the item itself.</summary>
    public Place Place { get; }

    public YamlNode Node { get; }

    public bool IsItem { get; }

    public string[] Path => Parent is null ? [] : [.. Parent.Path, Key];

    /// <summary>What messages call it.</summary>
    public string Label =>
        Parent is null ? "the case"
        : IsItem ? $"each item of {Parent.Label}"
        : IO.Wording.Quote(Key)[1..^1];

    public IEnumerable<Spot> Children =>
        Node switch
        {
            YamlMap map => map.Entries.Select(Child),
            YamlList list => list.Items.Select(
                (item, i) => new Spot(this, i.ToString(CultureInfo.InvariantCulture), item.Place, item, isItem: true)
            ),
            _ => [],
        };

    /// <summary>The same spot, holding the long form of what was written there.</summary>
    public Spot Holding(YamlNode node) => new(Parent, Key, Place, node, IsItem);

    /// <summary>Follows a dotted path. A key that is not written takes the place of the nearest one above it that is.</summary>
    public Spot Find(string path)
    {
        if (path.Length == 0)
        {
            return this;
        }

        var head = path.Split('.')[0];
        var next = Node switch
        {
            YamlMap map when map.FindStartOf(path) is { } entry => Child(entry),
            YamlList => Children.FirstOrDefault(item => item.Key == head)
                ?? Children.FirstOrDefault(item => (item.Node as YamlScalar)?.Text == head),
            _ => null,
        } ?? new(this, head, Place, new YamlScalar(Place, ""), isItem: false);
        return next.Find(path[Math.Min((next.IsItem ? head : next.Key).Length + 1, path.Length)..]);
    }

    private Spot Child(YamlEntry entry) => new(this, entry.Key, entry.Place, entry.Value, isItem: false);
}
