using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Acceptance;

/// <summary>
/// Runs every case file below this folder. Each <c># run:</c> comment is a command, and the <c># expect:</c> comments after it
/// hold paths into its JSON, with values worked out by hand. A new case needs no code.
/// </summary>
public sealed partial class AcceptanceTests
{
    private const string SharedData = "../../";

    private static readonly string Folder = Path.Combine(Places.Root, "tests", "Meshwatt.Tests", "Acceptance");

    public static TheoryData<string, string, string> Runs =>
        [
            .. from path in Directory.GetFiles(Folder, "*.yaml", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            from run in Parse(File.ReadAllText(path))
            from method in (string[])["whole", "decomposed"]
            where !run.Command.Contains("--method", StringComparison.Ordinal) || run.Command.EndsWith(method, StringComparison.Ordinal)
            select (Path.GetRelativePath(Folder, path), run.Command, method),
        ];

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_case_gives_what_its_comments_expect(string file, string command, string method)
    {
        using var scratch = new Scratch();
        var path = Path.Combine(Folder, file);
        var text = File.ReadAllText(path);
        if (text.Contains(SharedData, StringComparison.Ordinal))
        {
            path = scratch.Write(
                Path.GetFileName(file),
                text.Replace(SharedData, Places.Shared("").Replace('\\', '/') + "/", StringComparison.Ordinal)
            );
        }

        string[] words = [.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(command)];
        var expectations = Parse(text).Single(run => run.Command == command).Expectations;
        if (!expectations.Any(expectation => expectation.StartsWith("exit ", StringComparison.Ordinal)))
        {
            expectations.AddRange(words[0] == "plan" ? ["exit = 0", "audit.passed = true"] : ["exit = 0"]);
        }

        string[] gap = words.Contains("--gap") ? [] : ["--gap", "0.000001"];
        string[] chosen = words.Contains("--method") ? [] : ["--method", method];
        var named = words is [_, var first, ..] ? Path.Combine(Path.GetDirectoryName(path)!, first) : null;
        string[] input = File.Exists(named) ? [named, .. words[2..]] : [path, .. words[1..]];
        var done = CommandRun.Of([words[0], .. input, .. gap, .. chosen, "--json", "--quiet"]);

        var result = done.Output == "" ? new JsonObject() : done.Json;
        (result["exit"], result["stderr"]) = (done.Exit, done.Error);
        Assert.All(expectations, expectation =>
        {
            var parts = expectation.Split(' ', 3);
            var found = At(result, parts[0]).ToList();
            var holds = found is [var value] && (value is null ? parts[2] == "null" : Holds(value, parts[1], parts[2]));
            Assert.True(holds, $"Expected {expectation}, but got {found.FirstOrDefault()}. {done.Error}");
        });
    }

    [Theory]
    [InlineData("100.005", "=", "100", true)]
    [InlineData("100.02", "=", "100", false)]
    [InlineData("203", "=", "200 ± 2%", true)]
    [InlineData("203", "=", "200 ± 2", false)]
    [InlineData("3", "<=", "2", false)]
    [InlineData("1", ">=", "2", false)]
    [InlineData("false", "=", "true", false)]
    [InlineData("\"100\"", "=", "100", false)]
    [InlineData("\"at the Bakery\"", "has", "bakery", true)]
    [InlineData("\"at the mill\"", "has", "bakery", false)]
    public void An_expectation_can_fail(string value, string relation, string wanted, bool holds) =>
        Assert.Equal(holds, Holds(JsonNode.Parse(value)!, relation, wanted));

    private static List<(string Command, List<string> Expectations)> Parse(string text)
    {
        List<(string Command, List<string> Expectations)> runs = [];
        foreach (Match comment in Comment().Matches(text))
        {
            if (comment.Groups[1].Value == "run")
            {
                runs.Add((comment.Groups[2].Value.Trim(), []));
            }
            else
            {
                runs[^1].Expectations.Add(comment.Groups[2].Value.Trim());
            }
        }

        return runs;
    }

    /// <summary>What a path with dots leads to. A name may itself hold dots.</summary>
    private static IEnumerable<JsonNode?> At(JsonNode? node, string path)
    {
        var children = node switch
        {
            JsonArray list => list.Select((item, i) => KeyValuePair.Create(i.ToString(CultureInfo.InvariantCulture), item)),
            JsonObject fields => fields,
            _ => [],
        };
        return children.SelectMany(child =>
            child.Key == path ? [child.Value]
            : path.StartsWith(child.Key + ".", StringComparison.Ordinal) ? At(child.Value, path[(child.Key.Length + 1)..])
            : []
        );
    }

    private static bool Holds(JsonNode value, string relation, string wanted)
    {
        if (relation == "has")
        {
            return value.ToString().Contains(wanted, StringComparison.OrdinalIgnoreCase);
        }

        if (Number().Match(wanted) is not { Success: true, Groups: var groups })
        {
            return value.ToString() == wanted;
        }

        if (value.GetValueKind() != JsonValueKind.Number)
        {
            return false;
        }

        var (actual, target) = (Read(value.ToString()), Read(groups[1].Value));
        var room = groups[2].Success
            ? Read(groups[2].Value) * (groups[3].Value == "%" ? Math.Abs(target) / 100 : 1)
            : Math.Max(0.01, Math.Abs(target) * 1e-5);
        return relation switch
        {
            "<=" => actual <= target,
            ">=" => actual >= target,
            _ => Math.Abs(actual - target) <= room,
        };

        static double Read(string number) => double.Parse(number, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex("^# (run|expect): (.*)$", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"^(-?[\d.]+)(?: ± ([\d.]+)(%?))?$")]
    private static partial Regex Number();
}
