using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Meshwatt.IO.Cases.Yaml;

/// <summary>Turns YAML text into a tree that knows its lines, with aliases and merges resolved.</summary>
internal sealed class YamlParser
{
    public const int MaxDepth = 64;

    /// <summary>The most values in a document, counting each alias as all that it stands for.</summary>
    public const int MaxValues = 5_000_000;

    private readonly Parser parser;
    private readonly Func<long, Place> placeOf;
    private readonly Action<Diagnostic> refuse;
    private readonly Dictionary<string, (YamlNode Node, long Values, int Height)> anchors = [];
    private readonly Stack<(long Line, char Bracket)> brackets = [];
    private long values;
    private int deepest;

    private YamlParser(string text, Func<long, Place> placeOf, Action<Diagnostic> refuse)
    {
        parser = new(new StringReader(text));
        this.placeOf = placeOf;
        this.refuse = refuse;
    }

    /// <param name="text">One document.</param>
    /// <param name="placeOf">Names a line of the text.</param>
    /// <param name="refuse">Takes the mistakes after which reading can go on.</param>
    /// <exception cref="BadInputException">The text is not YAML, or passes a limit.</exception>
    public static YamlNode Parse(string text, Func<long, Place> placeOf, Action<Diagnostic> refuse)
    {
        text = text.TrimStart('\uFEFF');
        var reader = new YamlParser(text, placeOf, refuse);
        try
        {
            return reader.Document();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // The scanner meets some unclosed brackets and bad escapes with the framework's exceptions, which have no line.
            var line = (error as YamlException)?.Start.Line ?? reader.parser.Current?.End.Line ?? 1;
            throw reader.Explain(text.ReplaceLineEndings("\n").Split('\n'), line, error is YamlException ? error.Message : "");
        }
    }

    private BadInputException Explain(string[] lines, long line, string cause)
    {
        line = Math.Clamp(line, 1, lines.Length);
        var tabbed = Array.FindIndex(lines, text => text.AsSpan().TrimStart(' ').StartsWith('\t') && !string.IsNullOrWhiteSpace(text));
        if (tabbed >= 0 && brackets.Count == 0)
        {
            return Stop(tabbed + 1, "this line is indented with a tab, which YAML forbids; use spaces");
        }

        var pasted = Array.FindIndex(lines, text => text.Contains(":\u00A0", StringComparison.Ordinal) || text.StartsWith('\u00A0'));
        if (pasted >= 0)
        {
            return Stop(pasted + 1, "this line has a no-break space, as text pasted from a page may; type ordinary spaces in its place");
        }

        if (cause.Contains("escape", StringComparison.Ordinal) || cause.Contains("hexadecimal", StringComparison.Ordinal))
        {
            return Stop(line, "a backslash between double quotes starts an escape; write paths with / or between single quotes");
        }

        if (cause.Contains("quoted", StringComparison.Ordinal))
        {
            return Stop(line, "a quotation mark is not closed; add the closing one");
        }

        return brackets.TryPeek(out var open)
            ? Stop(
                open.Line,
                $"the {open.Bracket} on this line is not closed, or a comma is missing inside it; "
                    + "match each bracket, and put text that holds , : or # in quotes"
            )
            : Stop(
                line,
                "this is not valid YAML; check that this line and the one above are `key: value`, "
                    + "that keys of one map are indented alike, that brackets match, and that text with : or # is in quotes"
            );
    }

    private BadInputException Stop(long line, string message) => new(placeOf(line).File, placeOf(line).Line, message);

    private YamlNode Document()
    {
        parser.Consume<StreamStart>();
        YamlNode? root = null;
        while (parser.TryConsume<DocumentStart>(out var start))
        {
            var next = Node(1);
            if (next is not YamlScalar { IsQuoted: false, Text: "" })
            {
                root = root is null
                    ? next
                    : throw Stop(
                        start.Start.Line,
                        "a second YAML document begins here; remove the --- line, or move the rest to a file of its own"
                    );
            }

            parser.Consume<DocumentEnd>();
        }

        return root ?? new YamlScalar(placeOf(1), "");
    }

    private YamlNode Node(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            var name = alias.Value.Value;
            if (!anchors.TryGetValue(name, out var target))
            {
                throw Stop(
                    alias.Start.Line,
                    $"the alias {Wording.Quote("*" + name)} has no finished anchor above it; "
                        + $"mark an earlier value with {Wording.Quote("&" + name)}"
                );
            }

            Count(alias, target.Values, depth + target.Height);
            return target.Node;
        }

        var start = parser.Consume<NodeEvent>();
        var (valuesBefore, deepestBefore) = (values, deepest);
        deepest = 0;
        Count(start, 1, depth);
        var place = placeOf(start.Start.Line);
        if (!start.Tag.IsEmpty && !start.Tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
        {
            refuse(place.Says($"the tag {Wording.Quote(start.Tag.Value)} means nothing in a case; remove it, or put the text in quotes"));
        }

        var inBrackets = start is MappingStart { Style: MappingStyle.Flow } or SequenceStart { Style: SequenceStyle.Flow };
        if (inBrackets)
        {
            brackets.Push((start.Start.Line, start is MappingStart ? '{' : '['));
        }

        YamlNode node = start switch
        {
            Scalar scalar => new YamlScalar(place, scalar.Value, scalar.Style != ScalarStyle.Plain),
            SequenceStart => List(place, depth),
            _ => Map(place, depth),
        };
        if (inBrackets)
        {
            brackets.Pop();
        }

        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = (node, values - valuesBefore, deepest - depth);
        }

        deepest = Math.Max(deepest, deepestBefore);
        return node;
    }

    private void Count(ParsingEvent at, long added, int depth)
    {
        values += added;
        deepest = Math.Max(deepest, depth);
        if (depth > MaxDepth)
        {
            throw Stop(at.Start.Line, $"values are nested more than {MaxDepth} deep; check for brackets that are not closed");
        }

        if (values > MaxValues)
        {
            throw Stop(
                at.Start.Line,
                Invariant($"with its aliases written out, the case has more than {MaxValues:N0} values; move long series to CSV files")
            );
        }
    }

    private YamlList List(Place place, int depth)
    {
        var items = new List<YamlNode>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Node(depth + 1));
        }

        return new(place, items);
    }

    private YamlMap Map(Place place, int depth)
    {
        var entries = new OrderedDictionary<string, YamlEntry>();
        var own = new Dictionary<string, Place>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (Node(depth + 1), Node(depth + 1));
            if (key is not YamlScalar { Text: var name } scalar)
            {
                refuse(key.Place.Says("a key must be a word, not a list or a map; check the brackets on this line"));
            }
            else if (name == "<<" && !scalar.IsQuoted)
            {
                Merge(key.Place, value, entries);
            }
            else if (own.TryAdd(name, key.Place))
            {
                entries[name] = new(name, key.Place, value);
            }
            else
            {
                var first = own[name].Line > 0 ? $", first on line {own[name].Line}" : "";
                refuse(key.Place.Says($"{Wording.Quote(name)} is given twice{first}; keep one, or rename the other"));
            }
        }

        return new(place, [.. entries.Values]);
    }

    /// <summary>A map's own keys win over merged ones, and earlier merged maps over later ones.</summary>
    private void Merge(Place place, YamlNode value, OrderedDictionary<string, YamlEntry> entries)
    {
        foreach (var source in (value as YamlList)?.Items ?? [value])
        {
            if (source is not YamlMap map)
            {
                refuse(place.Says("<< merges maps only; give it an alias of one, as in <<: *defaults"));
                continue;
            }

            foreach (var entry in map.Entries)
            {
                entries.TryAdd(entry.Key, entry);
            }
        }
    }
}
