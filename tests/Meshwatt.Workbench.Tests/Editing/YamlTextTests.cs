using System.Text.Json.Nodes;
using CsCheck;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Tests;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Tests.Editing;

public class YamlTextTests
{
    private static readonly Gen<string> Words = Gen.OneOf(
        Gen.OneOf(
            "null",
            "~",
            "",
            " a",
            "a ",
            "no",
            "-",
            "- a",
            "a: b",
            "a #b",
            "<<",
            "*x",
            "&x",
            "!x",
            "|",
            ">",
            "'",
            "\"",
            "\\",
            "=1+1",
            "<script>alert(1)</script>",
            "1,5",
            "[",
            "}",
            "%",
            "---",
            "a\nb",
            "\u2028",
            "\u0085",
            "Zürich 🌞",
            "8%",
            "-0.5"
        ),
        Gen.String[Gen.Char["ab1 .:,#-'\"\\{}[]\t\r\n"], 1, 6]
    );

    [Theory]
    [InlineData("a: 1   # why\nb: 2\n", "a", "5", "a: 5   # why\nb: 2\n")]
    [InlineData("a: 'x'\n", "a", "it's", "a: 'it''s'\n")]
    [InlineData("a:   # why\nb: 2\n", "a", "5", "a: 5   # why\nb: 2\n")]
    [InlineData("a: {x: 1}  # why\r\nb: 2\r\n", "a.y", "2", "a: {x: 1, y: 2}  # why\r\nb: 2\r\n")]
    [InlineData("a:\r\n    x: 1 # why\r\n# next\r\nb: 2", "a.y.z", "2", "a:\r\n    x: 1 # why\r\n    y: {z: 2}\r\n# next\r\nb: 2")]
    [InlineData("a: 1", "b.c", "2", "a: 1\n\nb:\n  c: 2")]
    [InlineData("n:\n  s: {}  # why\n", "n.s.l.e", "2", "n:\n  s:  # why\n    l: {e: 2}\n")]
    [InlineData("a:\n- x: 1\n- x: 2\n", "a.0.y", "3", "a:\n- x: 1\n  y: 3\n- x: 2\n")]
    [InlineData("a: |\n  text\n\nb: 1\n", "a", "c", "a: c\n\nb: 1\n")]
    [InlineData("Finance: {Years: 1}\n", "finance.years", "2", "Finance: {Years: 2}\n")]
    [InlineData("{\n  \"a\": 1\n}\n", "b.c", "x", "{\n  \"a\": 1,\n  \"b\": {\"c\": \"x\"}\n}\n")]
    [InlineData("a: &s {x: 1, y: 2}\nb: {<<: *s, y: 3}\n", "b.x", "4", "a: &s {x: 1, y: 2}\nb: {<<: *s, y: 3, x: 4}\n")]
    [InlineData("a: &s {x: 1, y: 2}\nb: {<<: *s, y: 3}\n", "a.x", "4", "a: &s {x: 4, y: 2}\nb: {x: 1, y: 3}\n")]
    [InlineData("a: &s {x: 1}\nb: *s\nc: &t 1\nd: *t\n", "a.x", "4", "a: &s {x: 4}\nb:\n  x: 1\nc: &t 1\nd: *t\n")]
    public void A_value_is_set_in_the_style_of_its_place(string before, string path, string value, string after) =>
        Assert.Equal(after, new YamlText(before).Set(new(path.Split('.')), Values.Text(value)).Text);

    [Theory]
    [InlineData("# top\na: 1 # of a\n# of b\nb: 2\n", "a", "# top\n# of b\nb: 2\n")]
    [InlineData("a: {x: 1, y: 2}\n", "a.x", "a: {y: 2}\n")]
    [InlineData("a: {x: 1, y: 2}\n", "a.y", "a: {x: 1}\n")]
    [InlineData("a: [1, # one\n  2]\n", "a.1", "a: [1 # one\n  ]\n")]
    [InlineData("a: # why\n  - 1\nb: 2\n", "a.0", "a: [] # why\nb: 2\n")]
    [InlineData("a:\n  - x: 1\n    y: 2\n", "a.0.x", "a:\n  - y: 2\n")]
    [InlineData("a: &s {x: 1}\nb: {<<: *s, y: 3}\n", "a", "b: {x: 1, y: 3}\n")]
    public void A_removal_takes_its_own_text_alone(string before, string path, string after) =>
        Assert.Equal(after, new YamlText(before).Remove(new(path.Split('.'))).Text);

    [Fact]
    public void Items_are_added_and_moved_with_their_comments()
    {
        var text = new YamlText("a:\n  - 1 # one\n  - 2 # two\n")
            .Append(new("a"), Values.Map(("x", Values.Number(3))))
            .MoveUp(new("a", "1"));
        Assert.Equal("a:\n  - 2 # two\n  - 1 # one\n  - {x: 3}\n", text.Text);
    }

    [Fact]
    public void What_cannot_be_done_is_refused_with_the_reason()
    {
        Assert.Contains(
            "already a 'b'",
            Assert.Throws<EditException>(() => new YamlText("a: 1\nb: 2\n").Rename(new("a"), "b")).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Line 2",
            Assert.Throws<EditException>(() => new YamlText("a: 1\na: 2\n").Set(new("a"), Values.Number(2))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Any_text_stays_that_text_as_a_name_and_as_a_value() => Seeded.Sample(Gen.Select(Words, Words), 300, pair =>
        {
            var (name, value) = pair;
            foreach (var start in new[] { "n:\n  old: x\n", "n: {'old': 'x'}\n", "{\"n\": {\"old\": \"x\"}}" })
            {
                var text = new YamlText(start).Rename(new("n", "old"), name).Set(new("n", name), Values.Text(value)).Text;
                var entry = Assert.Single(((YamlMap)YamlNode.Parse(text)["n"]!).Entries);
                Assert.Equal((name, value), (entry.Key, Values.TextOf(entry.Value)));
                Assert.True(start[0] != '{' || JsonNode.Parse(text)!["n"]![name]!.ToString() == value, text);
            }
        });

    /// <summary>The same edits are made to a plain JSON tree, which knows nothing of the text.</summary>
    [Fact]
    public void Edits_of_every_bundled_case_change_what_they_name_and_keep_the_comments()
    {
        string[] files =
        [
            .. new[] { "examples", "tests/Meshwatt.Tests/Acceptance" }
                .SelectMany(folder => Directory.GetFiles(Path.Combine(Places.Root, folder), "*.yaml", SearchOption.AllDirectories))
                .Order(StringComparer.Ordinal),
        ];
        var cases = files.Select(File.ReadAllText).Where(text => new YamlText(text).Mistake is null).ToList();
        Assert.True(cases.Count > 60);
        cases.AddRange([
            .. cases.Take(7).Select(text => text.ReplaceLineEndings("\r\n")),
            .. cases.Take(7).Select(text => Tree(YamlNode.Parse(text))!.ToJsonString(new() { WriteIndented = true })),
        ]);
        var turn = 0;
        Seeded.Sample(Gen.Select(Gen.Int[0, 9999], Gen.Int[0, 4], Words).Array[4], 2 * cases.Count, edits =>
        {
            var text = new YamlText(cases[turn++ % cases.Count]);
            var model = Tree(text.Root)!;
            foreach (var (pick, kind, word) in edits)
            {
                var paths = Paths(text.Root, KeyPath.Top).ToList();
                var path = paths[pick % paths.Count];
                var before = text.Text;
                var (edited, replaces) = Apply(text, model, path, kind, word);
                text = edited;
                Assert.Equal(Sorted(model), Sorted(Tree(YamlNode.Parse(text.Text))));
                Assert.True(replaces || Comments(before).All(comment => text.Text.Contains(comment, StringComparison.Ordinal)), text.Text);
                Assert.True(!before.Contains('\r', StringComparison.Ordinal) || text.Text == text.Text.ReplaceLineEndings("\r\n"));
                Assert.True(before[0] != '{' || JsonNode.Parse(text.Text) is not null);
            }
        });
    }

    /// <summary>Gives the edited text, and whether a part that may hold comments went out of it.</summary>
    private static (YamlText Text, bool Replaces) Apply(YamlText text, JsonNode model, KeyPath path, int kind, string word)
    {
        var owner = path.Parent.Steps.Aggregate(model, (node, step) => node is JsonArray ? node[KeyPath.Index(step)]! : node[step]!);
        var index = owner is JsonObject map ? map.IndexOf(path.Last) : KeyPath.Index(path.Last);
        var nested = Values.Map(("added", Values.List(Values.Map(("text", Values.Text(word))))));
        switch (kind, owner, owner[index])
        {
            case (0, JsonObject { Count: > 1 } keys, _):
                keys.RemoveAt(index);
                return (text.Remove(path), true);
            case (0, JsonArray items, _):
                items.RemoveAt(index);
                return (text.Remove(path), true);
            case (1, JsonObject keys, var value) when !keys.ContainsKey(word):
                keys.RemoveAt(index);
                keys[word] = value;
                return (text.Rename(path, word), false);
            case (1, JsonArray items, var item) when index > 0:
                items.RemoveAt(index);
                items.Insert(index - 1, item);
                return (text.MoveUp(path), false);
            case (2, _, JsonArray items):
                items.Add(Tree(nested));
                return (text.Append(path, nested), false);
            case (2 or 3, JsonObject keys, _) when !keys.ContainsKey(word):
                keys[word] = Tree(nested);
                return (text.Set(path.Parent / word, nested), false);
            default:
                owner[index] = word;
                return (text.Set(path, Values.Text(word)), text[path] is not YamlScalar);
        }
    }

    private static IEnumerable<string> Comments(string text) =>
        text.Split('\n')
            .Where(line =>
                !line.Contains('"', StringComparison.Ordinal) && !line.Contains('\'', StringComparison.Ordinal) || line.StartsWith('#')
            )
            .Where(line => line.Contains("# ", StringComparison.Ordinal))
            .Select(line => line[line.IndexOf("# ", StringComparison.Ordinal)..].TrimEnd());

    private static IEnumerable<KeyPath> Paths(YamlNode node, KeyPath path) =>
        KeyPath
            .Children(node)
            .Take(node is YamlList ? 4 : 99)
            .SelectMany(child => Paths(child.Value, path / child.Step).Prepend(path / child.Step));

    private static JsonNode? Tree(YamlNode node) =>
        node switch
        {
            YamlMap map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, Tree(entry.Value)))),
            YamlList list => new JsonArray([.. list.Items.Select(Tree)]),
            _ => Values.TextOf(node),
        };

    private static string Sorted(JsonNode? node) =>
        node switch
        {
            JsonObject map =>
                $"{{{string.Join(',', map.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => $"{entry.Key}={Sorted(entry.Value)}"))}}}",
            JsonArray list => $"[{string.Join(',', list.Select(Sorted))}]",
            _ => node?.ToJsonString() ?? "null",
        };
}
