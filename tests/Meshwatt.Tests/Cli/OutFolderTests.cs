using Meshwatt.Commands;
using Meshwatt.Commands.Output;

namespace Meshwatt.Tests.Cli;

public sealed class OutFolderTests : IDisposable
{
    private const string List = ".meshwatt-files.json";
    private const string Infeasible = "grid.import_limit_kw=1";
    private static readonly string[] OfPowerFlow = [List, "dispatch.csv", "report.html", "report.xlsx", "result.json"];

    private readonly Scratch scratch = new();

    public OutFolderTests()
    {
        Directory.CreateDirectory(scratch["out"]);
        scratch.Write(
            "shop.yaml",
            """
            format: 1
            time: {hours: 4}
            finance: {years: 5}
            tariffs: {flat: {energy: 0.1}}
            grid: {tariff: flat}
            nodes: {shop: {loads: {electricity: 10}}}
            """
        );
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("dispatch")]
    [InlineData("plan")]
    [InlineData("reliability")]
    [InlineData("check")]
    [InlineData("sweep --vary tariffs.flat.energy=0.1,0.2")]
    public void No_file_of_an_earlier_run_stays(string earlier)
    {
        foreach (var isListed in (bool[])[true, false])
        {
            scratch.Write("out/notes.txt", "mine");
            Assert.Equal(0, Run(earlier).Exit);
            File.Delete(scratch[isListed ? "none" : $"out/{List}"]);

            Assert.Equal((0, ""), Outcome("bill"));
            Assert.Equal([List, "bill.csv", "notes.txt", "report.html", "report.xlsx", "result.json"], scratch.Names("out"));
        }
    }

    [Theory]
    [InlineData(Infeasible, 3)]
    [InlineData("colour=red", 2)]
    public void A_run_that_fails_leaves_no_earlier_result_in_sight_and_loses_none(string change, int exit)
    {
        Run("plan");
        var earlier = Text("result.json");

        var failed = Run($"plan --set {change}");

        Assert.Equal(exit, failed.Exit);
        Assert.Contains(".earlier-run", failed.Error);
        Assert.Equal([".earlier-run", List], scratch.Names("out"));
        Assert.Equal(earlier, Text(".earlier-run/result.json"));
        Run("powerflow");
        Assert.Equal(OfPowerFlow, scratch.Names("out"));
    }

    [Fact]
    public void A_full_disk_is_bad_input_and_leaves_no_part_of_the_run()
    {
        Run("plan");
        OutFile[] files =
        [
            new("result.json", writer => writer.Write("{}")),
            new("report.html", _ => throw new IOException("No space left", 28)),
        ];

        var run = CommandRun.Of(terminal => Tool.Guard(terminal, () =>
            {
                var folder = new OutFolder(scratch["out"], CommandRun.NothingGiven(), terminal);
                return folder.During(() => folder.Replace(files).Count);
            }));

        Assert.Equal(2, run.Exit);
        Assert.Contains("the disk is full", run.Error);
        Assert.Equal([".earlier-run", List], scratch.Names("out"));
    }

    [Fact]
    public void A_users_file_with_one_of_our_names_is_kept()
    {
        const string Prices = "hour,price\n0,0.1\n1,0.2\n2,0.1\n3,0.1\n";
        scratch.Write("out/prices.csv", Prices);
        scratch.Write("out/report.html", "<p>mine</p>");

        var run = Run("dispatch");

        Assert.Equal((0, Prices, "<p>mine</p>"), (run.Exit, Text("prices.csv"), Text("report.yours.html")));
        Assert.All(["prices.meshwatt.csv", "report.yours.html"], name => Assert.Contains(name, run.Error));
        Assert.StartsWith("time,shop.electricity_per_kwh", Text("prices.meshwatt.csv"));
        Run("powerflow");
        Assert.Equal(OfPowerFlow.Concat(["prices.csv", "report.yours.html"]).Order(StringComparer.Ordinal), scratch.Names("out"));
    }

    [Fact]
    public void A_file_that_was_edited_is_kept_under_another_name()
    {
        Run("plan");
        File.AppendAllText(scratch["out/bill.csv"], "my own line");

        Assert.Contains("bill.edited.csv", Run("powerflow").Error);
        Assert.EndsWith("my own line", Text("bill.edited.csv"));
        Assert.DoesNotContain("bill.csv", scratch.Names("out"));
    }

    [Fact]
    public void A_dispatch_goes_on_from_the_edited_state_in_its_own_folder_even_after_a_failure()
    {
        Run("dispatch --hours 1");
        File.AppendAllText(scratch["out/state.json"], "\n");

        Assert.Equal(3, Run($"dispatch --hours 1 --set {Infeasible} --state", scratch["out"]).Exit);
        Assert.DoesNotContain("dispatch.json", scratch.Names("out"));
        Assert.Equal((0, ""), Outcome("dispatch --hours 1 --state", scratch["out"]));
        Assert.Contains("2017-01-01 02:00", Text("state.json"));
    }

    [Fact]
    public void An_earlier_file_that_the_case_reads_stays()
    {
        Run("dispatch");

        Assert.Equal(0, Run("plan --set", "tariffs.flat.energy={file: out/prices.csv}").Exit);
        Assert.Contains("prices.csv", scratch.Names("out"));
        Assert.DoesNotContain("state.json", scratch.Names("out"));
    }

    [Fact]
    public void Neither_a_check_nor_a_test_of_its_design_costs_the_folder_its_plan()
    {
        Run("plan");
        var plan = scratch.Names("out").ToList();

        Assert.Equal(2, Run("reliability --design", scratch["out"]).Exit);
        Assert.Equal((0, ""), Outcome("check"));
        Assert.Equal(plan.Append("check.json").Order(StringComparer.Ordinal), scratch.Names("out"));
    }

    private CommandRun Run(string command, params string[] more) =>
        command.Split(' ') is [var name, .. var options]
            ? CommandRun.Of([name, scratch["shop.yaml"], "--quiet", "--out", scratch["out"], .. options, .. more])
            : throw new ArgumentException("There is no command.", nameof(command));

    private (int Exit, string Error) Outcome(string command, params string[] more) =>
        Run(command, more) is var run ? (run.Exit, run.Error) : default;

    private string Text(string name) => File.ReadAllText(scratch[$"out/{name}"]);
}
