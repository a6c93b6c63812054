using System.Globalization;
using System.Text.Json.Nodes;
using Meshwatt.Studies.Batches;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Studies;

public sealed class BatchTests : IDisposable
{
    /// <summary>A kW of PV gives 2,190 kWh a year for 100, and the load takes the first 100 kW.</summary>
    private const string Site =
        Plans.OneDay
        + $$$"""
            tariffs: {t: {energy: 0.2}}
            grid: {tariff: t, co2_kg_per_kwh: 0.5}
            technologies:
              pv: {type: pv, yield: {{{Plans.Sun}}}, cost_per_kw: 1000, lifetime: 10}
              battery: {type: battery, c_rate: 1, cost_per_kwh: 2000}
            nodes: {site: {loads: {electricity: load.csv}, candidates: [pv]}}
            scenarios:
              today: {}
              "=cheap": {set: {tariffs.t.energy: 0.1}}
              walled: {set: {grid.import_limit_kw: 10}}
            """;

    private readonly Scratch scratch = new();
    private readonly string path;

    public BatchTests()
    {
        path = scratch.Write("site.yaml", Site);
        WriteLoad(100);
    }

    [Fact]
    public void A_run_that_fails_is_reported_and_the_rest_go_on()
    {
        var runs = Runs("compare", path, "--out", scratch["out"]);

        Assert.Equal(["optimal", "optimal", "failed"], runs.Select(run => (string)run!["status"]!));
        Assert.Contains("import_limit_kw", (string)runs[2]!["error"]!, StringComparison.Ordinal);
        Assert.StartsWith("'=cheap,optimal,75700,", File.ReadAllLines(scratch["out/runs.csv"])[2], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("compare")]
    [InlineData("plan", "--across-scenarios", "--set", "scenarios.walled.weight=0")]
    public void A_change_that_a_scenario_overrules_is_named(params string[] command)
    {
        var warnings = CommandRun.Of([.. command, path, "--json", "--set", "tariffs.t.energy=0.3"]).Json["warnings"]!.AsArray();

        Assert.Contains(
            "'=cheap' sets tariffs.t.energy itself",
            Assert.Single(warnings.Select(warning => (string)warning!), warning => warning.Contains("--set", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_batch_plans_again_only_what_has_changed()
    {
        int KeptAfter(string prices)
        {
            Runs("sweep", path, "--vary", $"tariffs.t.energy={prices}", "--out", scratch["out"]);
            return Directory.GetFiles(scratch["out/runs"]).Length;
        }

        Assert.Equal(2, KeptAfter("0.1,0.2"));
        foreach (var file in Directory.GetFiles(scratch["out/runs"]))
        {
            File.WriteAllText(
                file,
                File.ReadAllText(file).Replace("\"warnings\": [", "\"kept\": true, \"warnings\": [", StringComparison.Ordinal)
            );
        }

        Assert.Equal(3, KeptAfter("0.1,0.2,0.3"));
        Assert.Equal(
            [true, true, false],
            JsonNode.Parse(File.ReadAllText(scratch["out/result.json"]))!["runs"]!.AsArray().Select(run => run!["kept"] is not null)
        );
        WriteLoad(50);
        Assert.Equal(4, KeptAfter("0.1"));
    }

    [Fact]
    public void A_scenario_can_be_planned_alone_and_finished_results_compared()
    {
        CommandRun.Of("plan", path, "--out", scratch["a"]);
        CommandRun.Of("plan", path, "--scenario", "=cheap", "--out", scratch["b"]);

        Assert.Equal([141_400, 75_700], Runs("compare", scratch["a/result.json"], scratch["b"]).Select(Cost));
        Assert.Equal(141_400, Cost(CommandRun.Of("plan", path, "--scenario", "=cheap", "--set", "tariffs.t.energy=0.2", "--json").Json));
    }

    [Fact]
    public void A_sweep_says_where_a_technology_leaves() =>
        Assert.Contains(
            "pv leaves the plan as technologies.pv.cost_per_kw rises from 4000 to 5000.",
            CommandRun.Of("sweep", path, "--vary", "technologies.pv.cost_per_kw=3000..6000/4").Output,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("technologies.pv.cost_per_kw=1000,9000", false, 4380)]
    [InlineData("tariffs.t.energy=0,0.3", true, 100.0 / 2190)]
    public void Further_runs_close_in_on_a_break_even(string values, bool enters, double exactly)
    {
        var sweep = CommandRun.Of("sweep", path, "--vary", values, "--break-even", "--json").Json;

        var found = Assert.Single(sweep["break_even"]!.AsArray())!;
        Assert.Equal((2, enters), (sweep["runs"]!.AsArray().Count, (bool)found["enters"]!));
        Assert.InRange((double)found["from"]!, 0.99 * exactly, exactly);
        Assert.InRange((double)found["to"]!, exactly, 1.011 * exactly);
    }

    [Fact]
    public void A_break_even_in_whole_numbers_ends_at_two_neighbours()
    {
        var sweep = CommandRun
            .Of(
                "sweep",
                path,
                "--set",
                "technologies.pv.unit_kw=10",
                "--vary",
                "nodes.site.candidates.pv.max_units=0,7",
                "--break-even",
                "--json"
            )
            .Json;

        Assert.Equal((0, 1), ((double)sweep["break_even"]![0]!["from"]!, (double)sweep["break_even"]![0]!["to"]!));
        Assert.Empty(sweep["warnings"]!.AsArray());
    }

    [Fact]
    public void Fronts_reach_the_best_share_and_the_hours_asked_for()
    {
        // Without storage the sun can serve a quarter of the day. An hour's outage takes 100 kWh, at 100 a year each.
        var shares = Runs("pareto", path, "--against", "renewable-share", "--points", "3", "--set", "tariffs.t.energy=0.01");
        var hours = Runs(
            "pareto",
            path,
            "--against",
            "island-hours",
            "--to",
            "4",
            "--points",
            "3",
            "--set",
            "nodes.site.candidates=[battery]"
        );

        Assert.Equal([0, 50, 100], shares.Select(run => Math.Round((double)run!["sizes"]!["site"]!["pv"]!["kw"]!, 2)));
        Assert.Equal([175_200, 195_200, 215_200], hours.Select(Cost));
        Assert.Equal([0, 2, 4], hours.Select(run => (double)run!["reached"]!));
        Assert.All(hours.Skip(1), run => Assert.Equal(10_000, (double)run!["step_cost"]!, 0.5));
    }

    [Fact]
    public void A_front_whose_cheapest_plan_is_the_cleanest_has_one_point() => Assert.Single(Runs("pareto", path));

    [Fact]
    public void A_grid_is_planned_in_a_snake_and_reported_as_it_was_asked_for()
    {
        Assert.Equal([0, 1, 2, 5, 4, 3], Tour.Through(new Sweep(new("a=x,y", "b=1,2,3")).Points()));

        // 100 kW of PV leave 657,000 kWh to buy.
        Assert.Equal(
            [75_700, 141_400, 85_700, 151_400],
            Runs("sweep", path, "--vary", "technologies.pv.cost_per_kw=1000,2000", "--vary", "tariffs.t.energy=0.1,0.2").Select(Cost)
        );
    }

    [Fact]
    public void Samples_are_summed_up_by_rank()
    {
        // Each price is drawn twice, and PV does not pay at the last.
        var output = CommandRun.Of("sweep", path, "--samples", "6", "--vary", "technologies.pv.cost_per_kw=1000,2000,9000").Output;

        Assert.Matches("Cost, USD a year +141,400 +141,400 +151,400 +175,200 +175,200", output);
        Assert.Matches("pv, kW +0 +0 +100 +100 +100 +4 of 6", output);
    }

    [Fact]
    public void Values_are_combined_changed_alone_or_drawn()
    {
        static string[] Points(SweepOptions sweep) => [.. new Sweep(sweep).Points().Select(point => string.Join(' ', point))];
        var drawn = new SweepOptions("a=0..10") { Samples = 10 };

        Assert.Equal(["a=1 b=[x, y]", "a=1 b={}", "a=2 b=[x, y]", "a=2 b={}"], Points(new(["a=1..2/2", "b=[x, y], {}"])));
        Assert.Equal(["a=0.03", "a=0.06", "a=0.09"], Points(new(["a=3%..9%/3"])));
        Assert.Equal(["", "a=1", "a=2", "b=3"], Points(new(["a=1,2", "b=3"]) { OneAtATime = true }));
        Assert.Equal(
            Enumerable.Range(0, 10),
            new Sweep(drawn).Points().Select(point => (int)double.Parse(point[0].Text, CultureInfo.InvariantCulture)).Order()
        );
        Assert.Equal(Points(drawn), Points(drawn));
        Assert.NotEqual(Points(drawn), Points(drawn with { Seed = 2 }));
    }

    [Theory]
    [InlineData("sweep --vary a", "the values are missing")]
    [InlineData("sweep --vary a=1..2", "a range needs a number of values")]
    [InlineData("sweep --vary a=1..2/200 --vary b=1..2/200", "more than 10,000 runs")]
    [InlineData("sweep --vary technologies.pv.cost_pr_kw=1,2", "did you mean 'cost_per_kw'")]
    [InlineData("plan --scenario todya", "there is no scenario 'todya'")]
    [InlineData("compare --set scenarios={}", "this case has no scenarios")]
    [InlineData("compare --set scenarios.today.sett={}", "did you mean 'set'")]
    [InlineData("compare --set scenarios.today.weight=-1", "weight must be")]
    [InlineData("compare --set scenarios.walled.set.nmae=x", "'nmae'")]
    [InlineData("sweep --vary a=1,2 --vary b=1,2 --break-even", "one key at a time")]
    [InlineData("sweep --vary a=x,y --break-even", "looks between numbers")]
    [InlineData("pareto --against renewable-share --to 80", "write it as 0.8 or 80%")]
    [InlineData("pareto --against island-hours", "needs its far end")]
    [InlineData("pareto --to 50%", "cannot be a percentage")]
    [InlineData("compare --scenario today", "plans every scenario")]
    [InlineData("compare --set scenarios.today.set.currency=EUR", "of one currency")]
    [InlineData("sweep --vary scenarios.today.weight=1,2", "does not reach a sweep's plans")]
    public void A_mistake_is_bad_input(string command, string message)
    {
        var words = command.Split(' ');

        var run = CommandRun.Of([words[0], path, .. words[1..]]);

        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private static JsonArray Runs(params string[] arguments) =>
        CommandRun.Of([.. arguments, "--json", "--gap", "0.000001"]).Json["runs"]!.AsArray();

    private static double Cost(JsonNode? run) => Math.Round((double)run!["cost"]!["total"]!, 1);

    private void WriteLoad(int kw) => scratch.Write("load.csv", string.Join('\n', Enumerable.Repeat(kw, 24)));
}
