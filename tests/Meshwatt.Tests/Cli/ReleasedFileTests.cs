using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Meshwatt.Tests.Cli;

/// <summary>What a release saved is read by today's commands. The release's own answers are the expected values.</summary>
public sealed class ReleasedFileTests
{
    public static TheoryData<string> Commits => [.. Released.Commits];

    /// <summary>The dispatches and the reliability study read an earlier run's design, and one of them its state.</summary>
    [Theory]
    [MemberData(nameof(Commits))]
    public void Every_saved_run_gives_its_fields_and_its_cost_again(string commit)
    {
        using var scratch = new Scratch();
        Released.Unpack(commit, scratch.Folder);

        Assert.All(Released.Runs(scratch.Folder), id =>
        {
            var record = Released.Json(scratch.Folder, id, "run.json");
            var again = CommandRun.Of([.. Arguments(scratch, record["order"]!), "--json", "--out", scratch["again"]]);
            Assert.True((int)record["exit_status"]! == again.Exit, again.Error);
            if (again.Exit == 0)
            {
                AssertAgrees(Released.Json(scratch.Folder, id, "out/result.json"), again.Json);
            }
        });
    }

    [Theory]
    [MemberData(nameof(Commits))]
    public void Every_saved_plan_and_kept_run_is_a_design_that_can_be_run(string commit)
    {
        using var scratch = new Scratch();
        Released.Unpack(commit, scratch.Folder);
        var plans = Directory
            .GetFiles(scratch[".meshwatt"], "*.json", SearchOption.AllDirectories)
            .Select(path => (Path: path, Json: JsonNode.Parse(File.ReadAllText(path)) as JsonObject))
            .Where(file => (string?)file.Json?["study"] == "plan" && file.Json["stages"] is null)
            .ToList();
        Assert.Contains(plans, plan => plan.Path.Contains("kept", StringComparison.Ordinal));

        Assert.All(plans, plan =>
        {
            var run = CommandRun.Of("dispatch", scratch["mill.yaml"], "--design", plan.Path, "--hours", "6", "--json");
            Assert.True(run.Exit == 0, run.Error);
            foreach (var (technology, size) in plan.Json!["sizes"]!["mill"]!.AsObject())
            {
                Assert.Equal((double)size!["kw"]!, (double?)run.Json["sizes"]!["mill"]![technology]?["kw"] ?? 0, 1e-4);
            }
        });
    }

    private static void AssertAgrees(JsonNode saved, JsonNode today)
    {
        Assert.Empty(Fields(saved).Except(Fields(today)));
        foreach (var (part, figure) in new[] { ("cost", "total"), ("survival", "min_hours") })
        {
            if ((double?)saved[part]?[figure] is { } expected)
            {
                var gaps = ((double?)saved["gap"] ?? 0) + ((double?)today["gap"] ?? 0);
                Assert.Equal(expected, (double)today[part]![figure]!, (gaps + 1e-5) * expected);
            }
        }
    }

    /// <summary>A list's entries count as one field.</summary>
    private static IEnumerable<string> Fields(JsonNode result) =>
        Released.Leaves(result).Select(leaf => Regex.Replace(leaf.GetPath(), @"\[\d+\]", "[]"));

    private static IEnumerable<string> Arguments(Scratch scratch, JsonNode order)
    {
        var options =
            from option in order["options"]!.AsObject()
            from value in Released.Leaves(option.Value)
            select option.Key switch
            {
                "design" => $"--design={Released.PathOf(scratch.Folder, value, "out/result.json")}",
                "state" => $"--state={Released.PathOf(scratch.Folder, value, "out/state.json")}",
                _ => value.ToString() == "true" ? $"--{option.Key}" : $"--{option.Key}={value}",
            };
        return [(string)order["study"]!, scratch[(string)order["case"]!], .. options];
    }
}
