using System.Text;
using CsCheck;
using Meshwatt.IO.Cases;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

public sealed class YamlTests
{
    [Fact]
    public void Own_keys_win_over_merged_ones_and_earlier_merges_over_later()
    {
        var site = Parse(
            """
            format: 1
            nodes:
              a: &a {power_factor: 0.9, kv: 1}
              b: &b {power_factor: 0.8, roof_m2: 7}
              c: {kv: 2, <<: [*a, *b]}
              d: *b
            """
        );

        Assert.Equal((0.9, 2.0, 7.0), (site.Nodes["c"].PowerFactor, site.Nodes["c"].Kv!.Value, site.Nodes["c"].RoofM2!.Value));
        Assert.Equal(0.8, site.Nodes["d"].PowerFactor);
    }

    [Fact]
    public void Names_are_text_and_keep_their_order()
    {
        var site = Parse("format: 1\ngrid: {node: no}\nnodes: {2: {}, 1: {}, no: , 01: {}, 1.10: {}}");

        Assert.Equal(["2", "1", "no", "01", "1.10"], site.Nodes.Keys);
        Assert.Equal("no", site.Grid[0].Node);
    }

    [Fact]
    public void Json_is_read() =>
        Assert.Equal(5, Load(Parse("""{"$schema": "s.json", "format":1, "nodes": {"a": {"loads": {"electricity":5}}}}"""))[0]);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("iso-8859-1")]
    public void A_file_saved_on_Windows_is_read(string encoding)
    {
        using var folder = new CaseFolder();
        var site = CaseReader.Read(
            folder.Write("my site.yaml", "format: 1\r\nnodes:\r\n  café: {}\r\n", Encoding.GetEncoding(encoding)),
            []
        );

        Assert.Equal(("my site", "café"), (site.Name, site.Nodes.Keys.Single()));
    }

    [Theory]
    [InlineData("format: 1\nnodes:\n  a: {}\n  a: {}", 4, "given twice, first on line 3")]
    [InlineData("format: 1\nnodes:\n\ta: {}", 3, "tab")]
    [InlineData("format: 1\nnodes:\n  a: {loads: {heat: 1}\n  b: {}\n", 3, "{ on this line is not closed")]
    [InlineData("format: 1\nnodes:\n  a: {candidates: [pv\n", 3, "not closed")]
    [InlineData("format: 1\nname: \"x\nnodes: {a: {}}", 2, "quotation mark")]
    [InlineData("format: 1\nname: \"C:\\data\"\nnodes: {a: {}}", 2, "backslash")]
    [InlineData("format: 1\nnodes:\n    a: {}\n  b: {}", 4, "indented alike")]
    [InlineData("format: 1\nname: a: b\nnodes: {a: {}}", 2, "in quotes")]
    [InlineData("format: 1\nname:\u00A0x\nnodes: {a: {}}", 2, "no-break space")]
    [InlineData("format: 1\nnodes: *all", 2, "'&all'")]
    [InlineData("format: 1\nnodes: &n {a: *n}", 2, "no finished anchor")]
    [InlineData("format: 1\nnodes: {a: {}}\n---\nformat: 1", 3, "second YAML document")]
    [InlineData("format: 1\nnodes: {a: {}}\nname: !include x", 3, "tag")]
    [InlineData("# nothing\n", 1, "not a case")]
    [InlineData("format: 2\nanything: else", 1, "reads format 1, not '2'")]
    [InlineData("nodes: {a: {}}", 1, "needs the key format")]
    public void Bad_yaml_names_its_line_and_remedy(string yaml, int line, string words)
    {
        var problem = Assert.Single(Mistakes(yaml));

        Assert.Contains(words, problem.Message, StringComparison.Ordinal);
        Assert.Equal(("case.yaml", line), (problem.File, problem.Line));
    }

    [Fact]
    public void Aliases_cannot_multiply_without_limit()
    {
        var levels = Enumerable.Range(1, 9).Select(i => $"k{i}: &k{i} [{string.Join(", ", Enumerable.Repeat($"*k{i - 1}", 10))}]");

        Assert.Contains("5,000,000", Assert.Single(Mistakes("k0: &k0 1\n" + string.Join('\n', levels))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Nesting_is_limited_even_through_aliases()
    {
        var chain = Enumerable.Range(1, 100).Select(i => $"k{i}: &k{i} [*k{i - 1}]");

        Assert.Contains("64 deep", Assert.Single(Mistakes("a: " + new string('[', 5000))).Message, StringComparison.Ordinal);
        Assert.Contains("64 deep", Assert.Single(Mistakes("k0: &k0 1\n" + string.Join('\n', chain))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_is_missing_too_large_or_binary_is_refused()
    {
        using var folder = new CaseFolder();
        string Refusal(string path) => Assert.Throws<CaseException>(() => CaseReader.Read(path, [])).Message;

        Assert.Contains("limit of 32 MB", Refusal(folder.Write("large.yaml", new string('#', (32 << 20) + 1))), StringComparison.Ordinal);
        Assert.Contains("not a text file", Refusal(folder.Write("book.xlsx", "PK\u0003\u0004\0\0")), StringComparison.Ordinal);
        Assert.Contains("did you mean 'large.yaml'", Refusal(Path.Combine(folder.Path, "large.yml")), StringComparison.Ordinal);
        Assert.Contains("is a folder", Refusal(folder.Path), StringComparison.Ordinal);
    }

    [Fact]
    public void No_damage_to_a_case_gives_anything_but_a_case_or_its_mistakes()
    {
        string[] pieces =
        [
            "",
            "{",
            "}",
            "[",
            "]",
            ":",
            ",",
            "\n",
            " ",
            "- ",
            "'",
            "\"",
            "&x ",
            "*x",
            "<<",
            "null",
            "-",
            "1e400",
            "%",
            ".",
            "\t",
            "? ",
            "!",
            "\\",
            "|",
            "{}",
            "[]",
            "0",
        ];
        Gen.Select(Gen.Int[0, Sound.Length - 1], Gen.Int[0, 12], Gen.Int[0, pieces.Length - 1])
            .Array[1, 3]
            .Sample(
                edits =>
                {
                    var text = edits.Aggregate(Sound, (yaml, edit) =>
                        string.Concat(yaml.Take(edit.Item1)) + pieces[edit.Item3] + string.Concat(yaml.Skip(edit.Item1 + edit.Item2))
                    );
                    var error = Record.Exception(() => Parse(text));
                    Assert.True(error is null or CaseException { Problems: [{ Line: > 0 }, ..] }, $"{error}\n{text}");
                },
                seed: "0N0XIzNsQ0O2",
                iter: 3000,
                threads: 1
            );
    }
}
