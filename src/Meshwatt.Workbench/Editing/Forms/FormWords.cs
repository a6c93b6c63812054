using System.Text.RegularExpressions;
using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Forms;

/// <summary>
/// Puts the reader's words, which are for someone who writes YAML, into those of the form: its labels for keys, paths and examples.
/// </summary>
internal static partial class FormWords
{
    private const string Brackets = @"[{\[](?>[^{}\[\]]+|(?<open>[{\[])|(?<-open>[}\]]))*(?(open)(?!))[}\]]";

    private static readonly HashSet<string> Keys = AllKeys();

    /// <summary>Help, in which backticks go on marking what is typed.</summary>
    public static string Help(string text, Slot slot) => Reword(text, slot, "`");

    /// <param name="text">A message.</param>
    /// <param name="slot">What it is about.</param>
    public static string Message(string text, Slot slot)
    {
        var key = slot.Key.Name;
        var opensWithKey = !slot.IsMember && slot.Key.Help.Length > 0 && text.StartsWith(key + " ", StringComparison.Ordinal);
        return opensWithKey ? $"“{slot.Label}”{Reword(text[key.Length..], slot, "")}" : Reword(text, slot, "");
    }

    /// <summary>Those of a scenario are left out, being ordinary words.</summary>
    private static HashSet<string> AllKeys()
    {
        var (names, seen) = (new HashSet<string> { "by_year" }, new HashSet<ValueFormat>());
        void Visit(ValueFormat? format)
        {
            if (format is null || !seen.Add(format))
            {
                return;
            }

            var keys = format.Keys.Where(key => key.Name != ScenarioPaths.Section).ToList();
            names.UnionWith(keys.Select(key => key.Name));
            var types = format.Kind == ValueKind.Technology ? format.Choices : [];
            List<ValueFormat?> parts =
            [
                format.Item,
                .. keys.Select(key => key.Value),
                .. format.Alternatives.Select(way => way.Value),
                .. types.Select(type => format.For(Values.Map(("type", Values.Text(type))))),
            ];
            parts.ForEach(Visit);
        }

        Visit(CaseFormat.Root);
        return names;
    }

    private static string Reword(string text, Slot slot, string tick)
    {
        // Here the user does type YAML and paths, or has made a mistake in the layout of the text.
        var isTypedAsYaml = slot.Shown is MapForm { HoldsPaths: true } || (slot.Shown as Entry)?.Notation == Notation.Yaml;
        if (isTypedAsYaml || text.Contains(": value`", StringComparison.Ordinal))
        {
            return text;
        }

        string? Code(string code) => Example(code, slot, isOrder: false) ?? Name(code, slot, isSurelyKey: slot.IsNear(code));
        string? Reworded(Match match) =>
            match.Groups switch
            {
                var part when part["code"] is { Success: true, Value: var code } => Code(code) ?? tick + code + tick,
                var part when part["example"] is { Success: true, Value: var yaml } => Example(yaml, slot, part["order"].Success),
                var part when part["name"] is { Success: true, Value: var name } => Name(name, slot, part["key"].Success),
                _ => null,
            };
        return Phrase().Replace(text, match => Reworded(match) is { } words && !IsInName(match.Value, text, slot) ? words : match.Value);
    }

    /// <summary>Whether a piece of a message is part of a name that the user gave, which results do not put in quotes.</summary>
    private static bool IsInName(string piece, string text, Slot slot) =>
        KeyPath
            .Children(slot.Draft.Text.Root)
            .Where(section => section.Step is "nodes" or "technologies" or "tariffs" or "fuels" or "carriers" or ScenarioPaths.Section)
            .SelectMany(section => KeyPath.Children(section.Value))
            .Any(named => named.Step.Contains(piece, StringComparison.Ordinal) && text.Contains(named.Step, StringComparison.Ordinal));

    /// <summary>A key or a path as its labels; null for any other word.</summary>
    private static string? Name(string word, Slot slot, bool isSurelyKey)
    {
        var steps = word.Split('.');
        var top = new Slot(slot.Draft, CaseForms.Site);
        if (steps.Length > 1)
        {
            var isPath = top[steps[0]].Key.Help.Length > 0 && (Keys.Contains(steps[^1]) || slot.Draft.Text[new(steps)] is not null);
            return isPath ? $"“{top.At(new(steps)).Trail}”" : null;
        }

        var looksLikeKey = isSurelyKey || word.Contains('_', StringComparison.Ordinal) || (word is "kv" or "kva" && slot.IsNear(word));
        var isChoice = (slot.Shown as Entry)?.Choices?.Contains(word) == true;
        return looksLikeKey && !isChoice && Keys.Contains(word)
            ? $"“{Label(word, slot)}”"
            : word switch
            {
                "key" => "field",
                "keys" => "fields",
                _ => null,
            };
    }

    private static string Label(string key, Slot slot) =>
        Keys.Contains(key) ? Labels.Of("", new(key, "", slot.Shown), Labels.Currency(slot.Draft.Text)) : key;

    /// <summary>A piece of YAML as the fields that it fills; null if it is none.</summary>
    private static string? Example(string yaml, Slot slot, bool isOrder)
    {
        YamlNode example;
        try
        {
            example = YamlNode.Parse(yaml);
        }
        catch (CaseException)
        {
            return null;
        }

        IEnumerable<string> Fields(YamlNode node, string trail, string key) =>
            node switch
            {
                YamlMap { Entries.Count: > 0 } map => map
                    .Entries.Where(entry => entry.Key != "...")
                    .SelectMany(entry => Fields(entry.Value, (trail.Length > 0 ? trail + " › " : "") + Label(entry.Key, slot), entry.Key)),
                YamlList { Items: [YamlMap first, ..] } => Fields(first, trail, key),
                YamlMap or YamlScalar { Text: "..." } => [$"“{trail}”"],
                _ => [$"“{trail}” {(isOrder ? "to" : "set to")} {Typed(node, key)}"],
            };
        static bool IsKey(string word) => Keys.Contains(word) || word == Carrier.Electricity;
        var lead = isOrder ? "set " : "";
        return example switch
        {
            YamlList { Items.Count: > 0 } list when !isOrder && !list.Items.Any(item => item is YamlMap) => Typed(list, slot.Key.Name),
            YamlMap { Entries: [var first, ..] } when yaml[0] == '{' || IsKey(first.Key) => lead + Prose.List([.. Fields(example, "", "")]),
            _ => null,
        };
    }

    private static string Typed(YamlNode value, string key) =>
        value is YamlList { Items.Count: 0 } ? "none" : (key == "hours" ? TimeNotations.Hours : Notation.Text).Show(value);

    /// <summary>In this order: a user's own text, which stays; code; an example; a word that may be a key or a path.</summary>
    [GeneratedRegex(
        @"(?<!\w)'[^']*'(?!\w)"
            + "|`(?<code>[^`]+)`"
            + @"|(?<order>write (?:it as )?)?(?<example>(?:\b[a-z0-9_]+: )?(?<!\w)"
            + Brackets
            + @"|(?<=(?:\b(?:write|add|as in|such as|with|and|or)|;) )[a-z0-9_]+: [\w.%/-]*[\w%])"
            + @"|(?<key>the key )?(?<![\w./\\-])(?<name>[a-z][a-z0-9_]*(?:\.[\w-]+)*)(?![\w/-]|\.\w)"
    )]
    private static partial Regex Phrase();
}
