using System.Text.Json.Nodes;
using CsCheck;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Studies;

public sealed class FutureTests
{
    private const string Engines = Plans.OneDay + """
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        technologies:
          engine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 3000, lifetime: 10}
        nodes: {site: {loads: {electricity: 100}, candidates: [engine]}}
        scenarios:
          flat: {weight: 7}
          growth: {weight: 3, set: {nodes.site.loads.electricity: 200}}
        """;

    [Fact]
    public void Regret_is_what_a_future_pays_for_not_being_known()
    {
        // Growth would have bought 100 kW more, each saving 438 for 300.
        var futures = Plan(Engines, "--across-scenarios")["futures"]!.AsArray();

        Assert.Equal([0, 13_800], futures.Select(future => Math.Round((double)future!["regret"]!, 1)));
    }

    [Fact]
    public void The_summary_and_the_report_name_each_scenario()
    {
        using var scratch = new Scratch();

        var run = CommandRun.Of("plan", scratch.Write("case.yaml", Engines), "--across-scenarios", "--out", scratch["out"], "--set", "time.hours=96", "--set", "time.days=typical");

        Assert.Matches(@"growth +30% +161,400 +147,600 +13,800", run.Output);
        Assert.Contains("In each scenario", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("scenarios.flat.set={nodes.site.candidates: []}", 2, "cannot share a design")]
    [InlineData("scenarios={a: {weight: 0}}", 2, "every weight is 0")]
    [InlineData("scenarios.flat.set={grid.import_limit_kw: 0, nodes.site.candidates: {engine: {max_kw: 5}}}", 3, "In scenario flat")]
    [InlineData("scenarios={a: {set: {grid.import_limit_kw: 0}}, b: {set: {goals.max_capital: 10}}}", 3, "no one design")]
    public void Scenarios_that_cannot_share_a_design_are_explained(string change, int exit, string message)
    {
        using var scratch = new Scratch();

        var run = CommandRun.Of("plan", scratch.Write("case.yaml", Engines), "--across-scenarios", "--set", change);

        Assert.Equal(exit, run.Exit);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_shared_design_is_the_best_of_all_and_lies_between_foresight_and_the_design_for_the_mean() => Seeded.Sample(Gen.Int, 6, seed =>
    {
        var random = new Random(seed);
        double[][] loads = [.. Enumerable.Range(0, 3).Select(_ => random.Next(50, 300)).Select(top => Enumerable.Range(0, 24).Select(_ => (double)random.Next(top)).ToArray())];
        var price = random.Next(1000, 9000);
        var yaml = Plans.OneDay + $$$"""
            technologies:
              engine: {type: generator, om_per_kwh: 0.1, unit_kw: 50, cost_per_kw: {{{price}}}, cost_fixed: 20000, lifetime: 10}
            nodes: {site: {loads: {electricity: {{{Plans.List(Enumerable.Range(0, 24).Select(hour => loads.Average(load => load[hour])))}}} }, lost_load_per_kwh: {electricity: 0.6}, candidates: [engine]}}
            scenarios:
            {{{string.Join('\n', loads.Select((load, i) => $"  s{i}: {{set: {{nodes.site.loads.electricity: {Plans.List(load)}}}}}"))}}}
            """;
        double Expected(int units) => (((50.0 * units * price) + (units > 0 ? 20_000 : 0)) / 10)
            + (365 * loads.Average(load => load.Sum(kw => (0.1 * Math.Min(kw, 50 * units)) + (0.6 * Math.Max(0, kw - (50 * units))))));
        var best = Enumerable.Range(0, 8).Min(Expected);

        foreach (var method in (string[])["whole", "decomposed"])
        {
            var shared = Plan(yaml, "--across-scenarios", "--method", method);
            Assert.Equal(best, (double)shared["cost"]!["total"]!, 1e-5 * best);
            Assert.InRange(best, shared["futures"]!.AsArray().Average(future => (double)future!["foresight_cost"]!) - 1, Expected((int)(double)Plan(yaml)["sizes"]!["site"]!["engine"]!["units"]!));
        }
    });

    private static JsonNode Plan(string yaml, params string[] options)
    {
        using var scratch = new Scratch();
        var run = CommandRun.Of(["plan", scratch.Write("case.yaml", yaml), "--json", "--gap", "0.000001", .. options]);
        Assert.True(run.Exit == 0, run.Error);
        return run.Json;
    }
}
