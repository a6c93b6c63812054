using System.Text.Json.Nodes;
using Meshwatt.Commands;
using Meshwatt.Commands.Output;
using Meshwatt.Tests.Reports;

namespace Meshwatt.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    /// <summary>A ring of three nodes, and a fourth on its own.</summary>
    private const string Ring = """
        format: 1
        time: {hours: 3}
        tariffs: {flat: {energy: 0.1}}
        grid: {node: a, tariff: flat}
        nodes: {a: {}, b: {loads: {electricity: [10, 40, 10]}}, c: {}, d: {}}
        network:
          kv: 12
          lines: [{from: a, to: b, r_ohm: 1, x_ohm: 1}, {from: b, to: c, r_ohm: 1, x_ohm: 1}, {from: c, to: a, r_ohm: 1, x_ohm: 1}]
        """;

    private readonly Scratch scratch = new();

    private string Site => scratch.Write("ring.yaml", Ring);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--gap", "5")]
    [InlineData("--gap", "-1%")]
    [InlineData("--gap", "NaN")]
    [InlineData("--time-limit", "0")]
    [InlineData("--time-limit", "soon")]
    [InlineData("--threads", "1.5")]
    [InlineData("--method", "1")]
    [InlineData("--colour", "red")]
    public void A_bad_option_is_bad_input(string option, string value)
    {
        var run = CommandRun.Of("plan", Site, option, value, "--json");

        Assert.Equal((2, ""), (run.Exit, run.Output));
        Assert.Contains(option, run.Error);
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("powerflow")]
    [InlineData("check")]
    public void Every_command_that_reads_a_case_takes_every_option(string command)
    {
        var run = CommandRun.Of(
            command,
            Site,
            "--json",
            "--out",
            scratch["out"],
            "--gap",
            "1%",
            "--time-limit",
            "1e30",
            "--threads",
            "1",
            "--method",
            "whole",
            "--single-node",
            "--quiet",
            "--set",
            "name=x",
            "--set",
            "currency=EUR"
        );

        Assert.Equal((0, ""), (run.Exit, run.Error));
        Assert.Equal($"{command} x EUR true", $"{run.Json["study"]} {run.Json["name"]} {run.Json["currency"]} {run.Json["single_node"]}");
        Assert.Equal(run.Output, File.ReadAllText(scratch[command == "check" ? "out/check.json" : "out/result.json"]));
    }

    [Fact]
    public void A_missing_case_is_bad_input()
    {
        var run = CommandRun.Of("check", scratch["none.yaml"]);

        Assert.Equal(2, run.Exit);
        Assert.Contains("none.yaml", run.Error);
    }

    [Fact]
    public void Check_says_what_it_understood()
    {
        var json = CommandRun.Of("check", Site, "--json").Json;

        // A mean of 20 kW for 8,760 hours.
        Assert.Equal(
            """{"peak_kw":40,"peak_at":"2017-01-01 01:00","annual_kwh":175200}""",
            json["loads"]!["b"]!["electricity"]!.ToJsonString()
        );
        Assert.Equal("meshed 1 2", $"{json["network"]!["topology"]} {json["network"]!["loops"]} {json["network"]!["islands"]}");
        Assert.All(["175,200", "discounted at 5%", "0.95 to 1.05 pu", "meshed with 1 loop, in 2 islands"], text =>
            Assert.Contains(text, CommandRun.Of("check", Site).Output)
        );
    }

    [Fact]
    public void Init_writes_a_case_that_plans_and_never_overwrites()
    {
        Assert.Equal(0, CommandRun.Of("init", scratch["site.yaml"]).Exit);
        var run = CommandRun.Of("plan", scratch["site.yaml"], "--out", scratch["out"], "--json");

        Assert.Equal(0, run.Exit);
        Assert.True((double)run.Json["savings"]!["cost"]! > 0);
        Assert.Equal(
            [".meshwatt-files.json", "bill.csv", "dispatch.csv", "report.html", "report.xlsx", "result.json"],
            scratch.Names("out")
        );
        Assert.Equal(2, CommandRun.Of("init", Site).Exit);
        Assert.Equal(Ring, File.ReadAllText(scratch["ring.yaml"]));
    }

    [Fact]
    public void Without_out_nothing_is_written()
    {
        Assert.Contains("Add --out DIR", CommandRun.Of("powerflow", Site).Output);
        Assert.Equal(["ring.yaml"], scratch.Names());
    }

    [Fact]
    public void The_model_can_be_written_as_MPS()
    {
        Assert.Equal(0, CommandRun.Of("plan", Site, "--mps", scratch["model.mps"]).Exit);
        Assert.EndsWith("ENDATA", File.ReadAllText(scratch["model.mps"]).TrimEnd());
    }

    [Fact]
    public void The_schema_describes_the_case() => Assert.IsType<JsonObject>(CommandRun.Of("schema").Json["properties"]!["nodes"]);

    [Theory]
    [InlineData("file")]
    [InlineData("file/below")]
    [InlineData("taken")]
    public void An_unusable_out_is_found_before_solving(string folder)
    {
        scratch.Write("file", "");
        Directory.CreateDirectory(scratch["taken/report.html"]);

        var run = Publish(() => throw new InvalidOperationException("The study started."), scratch[folder]);

        Assert.Equal(2, run.Exit);
        Assert.Contains(folder, run.Error.Replace('\\', '/'));
    }

    [Fact]
    public void A_failed_audit_is_a_fault_and_its_files_are_kept()
    {
        var run = Publish(() => SamplePlan.Create() with { Audit = new(1, ["heat is short"]) }, scratch["out"]);

        Assert.Equal(1, run.Exit);
        Assert.Contains("heat is short", run.Error);
        Assert.Contains("result.json", scratch.Names("out"));
    }

    [Theory]
    [InlineData(NoPlanReason.Infeasible, 3)]
    [InlineData(NoPlanReason.Unbounded, 3)]
    [InlineData(NoPlanReason.Stopped, 4)]
    [InlineData(NoPlanReason.TooLarge, 2)]
    public void No_plan_has_its_exit_code_and_a_safe_message(NoPlanReason reason, int exit) =>
        Assert.Equal(new(exit, "", "at \\u001b[2J\nand more\n"), Publish(() => throw new NoPlanException(reason, "at \e[2J\nand more")));

    [Fact]
    public void An_unexpected_exception_is_a_plain_message()
    {
        var run = Publish(() => throw new InvalidOperationException("it broke"));

        Assert.Equal(1, run.Exit);
        Assert.Contains("internal error: it broke", run.Error);
        Assert.DoesNotContain(nameof(CommandTests), run.Error);
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file()
    {
        var path = scratch.Write("result.json", "old");

        Assert.Throws<UsageException>(() => OutputFile.Write(path, writer =>
            {
                writer.Write(new string('x', 100_000));
                throw new IOException("No space left on device");
            }));

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(["result.json"], scratch.Names());
    }

    private static CommandRun Publish(Func<StudyResult> study, string? folder = null) =>
        CommandRun.Of(terminal =>
            Tool.Guard(terminal, () =>
                new CaseRun(CommandRun.NothingGiven(), terminal, new("site.yaml"), new()) { Folder = folder }.Publish(study)
            )
        );
}
