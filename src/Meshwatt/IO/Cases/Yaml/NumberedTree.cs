using System.Globalization;

namespace Meshwatt.IO.Cases.Yaml;

/// <summary>
/// A tree in which each value has a line number of its own, so that a message leads back to its value even where several share a line.
/// Values are counted in the order of the text, and an alias as all that it stands for, which is numbered only when it is looked at.
/// </summary>
internal sealed class NumberedTree
{
    private readonly YamlMap written;
    private readonly string file;

    /// <summary>
    /// For each list and map, by how much the number of each child is above its own, and last how many values it has in all.
    /// </summary>
    private readonly Dictionary<YamlNode, int[]> offsets = [];
    private readonly HashSet<YamlNode> copied = [];

    public NumberedTree(YamlMap written, string file)
    {
        (this.written, this.file) = (written, file);
        Measure(written);
        Root = (YamlMap)Numbered(written, 1);
    }

    public YamlMap Root { get; }

    /// <summary>The keys and indexes that lead to the value with a number; null if none has it.</summary>
    public string[]? PathOf(int number)
    {
        if (number < 1 || number > offsets[written][^1])
        {
            return null;
        }

        var (path, node) = (new List<string>(), (YamlNode)written);
        for (var rest = number - 1; rest > 0; )
        {
            var index = Array.FindLastIndex(offsets[node], offset => offset <= rest);
            rest -= offsets[node][index];
            path.Add(node is YamlMap map ? map.Entries[index].Key : index.ToString(CultureInfo.InvariantCulture));
            node = Children(node)[index];
        }

        return [.. path];
    }

    /// <summary>The path of the first single value that passes a test; null if none does.</summary>
    public string[]? Find(Func<string, bool> fits)
    {
        var searched = new HashSet<YamlNode>();
        int Search(YamlNode node, int number) =>
            node is YamlScalar scalar ? (fits(scalar.Text) ? number : 0)
            : searched.Add(node)
                ? Children(node).Select((child, i) => Search(child, number + offsets[node][i])).FirstOrDefault(found => found > 0)
            : 0;
        return PathOf(Search(written, 1));
    }

    /// <summary>The real line of a value, or of the nearest one above it that is written.</summary>
    public int LineOf(IEnumerable<string> path)
    {
        var spot = new Spot(written);
        foreach (var step in path)
        {
            if (spot.Children.FirstOrDefault(child => child.Key == step) is not { } next)
            {
                break;
            }

            spot = next;
        }

        return spot.Place.Line;
    }

    private static IReadOnlyList<YamlNode> Children(YamlNode node) =>
        node is YamlMap map ? new ComputedList<YamlNode>(map.Entries.Count, i => map.Entries[i].Value) : ((YamlList)node).Items;

    private int Measure(YamlNode node)
    {
        if (node is YamlScalar)
        {
            return 1;
        }

        if (!offsets.TryGetValue(node, out var own))
        {
            var next = 1;
            offsets[node] = own = [1, .. Children(node).Select(child => next += Measure(child))];
        }

        return own[^1];
    }

    private YamlNode Numbered(YamlNode node, int number)
    {
        var place = new Place(file, number);
        if (node is YamlScalar scalar)
        {
            return new YamlScalar(place, scalar.Text, scalar.IsQuoted);
        }

        // Only the first use of a value is kept, so the memory follows the length of the text.
        var (own, children, isFirst) = (offsets[node], Children(node), copied.Add(node));
        YamlNode Child(int i) => Numbered(children[i], number + own[i]);
        IReadOnlyList<T> Each<T>(Func<int, T> make) =>
            isFirst ? Enumerable.Range(0, children.Count).Select(make).ToArray() : new ComputedList<T>(children.Count, make);

        return node is YamlMap map
            ? new YamlMap(place, Each(i => new YamlEntry(map.Entries[i].Key, new(file, number + own[i]), Child(i))))
            : new YamlList(place, Each(Child));
    }
}
