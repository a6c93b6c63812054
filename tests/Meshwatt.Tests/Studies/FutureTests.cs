using System.Text.Json.Nodes;
using Meshwatt.Auditing;
using Meshwatt.Studies.Futures;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Studies;

public sealed class FutureTests
{
    private const string Engines =
        Plans.OneDay
        + """
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            technologies:
              engine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 3000, lifetime: 10}
            nodes: {site: {loads: {electricity: 100}, candidates: [engine]}}
            scenarios:
              flat: {weight: 7}
              growth: {weight: 3, set: {nodes.site.loads.electricity: 200}}
            """;

    private const string Ageing =
        Plans.OneDay
        + """
            expansion: {years: 4, stages: [1, 3]}
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            technologies:
              engine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 10000, lifetime: 10}
            nodes: {site: {loads: {electricity: 100}, existing: {engine: {kw: 100, remaining_years: 10}}}}
            scenarios:
              flat: {}
              growth: {set: {nodes.site.existing.engine.remaining_years: 2}}
            """;

    [Fact]
    public void Regret_is_what_a_future_pays_for_not_being_known()
    {
        // Growth would have bought 100 kW more, each saving 438 for 300.
        var futures = Plan(Engines, "--across-scenarios")["futures"]!.AsArray();

        Assert.Equal([0, 13_800], futures.Select(future => Math.Round((double)future!["regret"]!, 1)));
    }

    [Theory]
    [InlineData("flat", 100)]
    [InlineData("growth", 0)]
    public void Equipment_that_wears_out_in_one_future_is_retired_there_alone(string scenario, double kw)
    {
        // Bought again, a kW would cost 1,000 a year and save 438.
        using var scratch = new Scratch();
        var (path, folder) = (scratch.Write("case.yaml", Ageing), scratch["plan"]);

        var plan = CommandRun.Of("plan", path, "--across-scenarios", "--out", folder);
        var run = CommandRun.Of("dispatch", path, "--design", folder, "--scenario", scenario, "--json");

        Assert.Contains("retire the old engine, in growth", plan.Output, StringComparison.Ordinal);
        Assert.Equal(kw, (double)run.Json["sizes"]!["site"]!["engine"]!["kw"]!);
    }

    [Fact]
    public void Each_design_says_which_branches_it_builds()
    {
        // Beside the old 120 kW, growth needs 80 more, and the mean load of 130 needs 10.
        var designs = Plan(
            Engines,
            "--across-scenarios",
            "--set",
            "nodes={gate: {}, site: {loads: {electricity: 100}}}",
            "--set",
            "network={model: transport, lines: [{from: gate, to: site, kva: 120}, {name: new, from: gate, to: site, cost_per_kw: 50}]}"
        )["designs"]!.AsArray();

        Assert.Equal([80, 10, 0, 80], designs.Select(design => Math.Round((double)design!["branches"]!["new"]!["kw"]!, 1)));
    }

    [Fact]
    public void The_files_and_doubts_of_every_scenario_are_reported()
    {
        using var scratch = new Scratch();
        scratch.Write("more.csv", string.Join('\n', Enumerable.Repeat(200, 24)));

        var result = CommandRun
            .Of(
                "plan",
                scratch.Write("case.yaml", Engines),
                "--across-scenarios",
                "--json",
                "--set",
                "scenarios.growth.set={nodes.site.loads.electricity: {file: more.csv, synthetic: true}, technologies.idle: {type: battery}}"
            )
            .Json;

        Assert.Equal(["case.yaml", "more.csv"], result["inputs"]!["files"]!.AsArray().Select(file => (string)file!["path"]!));
        Assert.Contains(result["warnings"]!.AsArray(), warning =>
            ((string)warning!).Contains("no node has 'idle'", StringComparison.Ordinal)
        );
        Assert.Contains(result["warnings"]!.AsArray(), warning =>
            ((string)warning!).StartsWith("growth: These inputs are synthetic", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_summary_and_the_report_name_each_scenario()
    {
        using var scratch = new Scratch();

        var run = CommandRun.Of(
            "plan",
            scratch.Write("case.yaml", Engines),
            "--across-scenarios",
            "--out",
            scratch["out"],
            "--set",
            "time.hours=96",
            "--set",
            "time.days=typical"
        );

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
    public void Each_design_is_run_in_each_future()
    {
        // The mean load is 130 kW. An idle kW costs 300, and a missing one 138.
        var designs = Plan(Engines, "--across-scenarios")["designs"]!.AsArray();

        Assert.Equal(["shared", "mean", "own", "own"], designs.Select(design => (string)design!["made_for"]!));
        Assert.Equal([100, 130, 100, 200], designs.Select(design => Math.Round((double)design!["sizes"]!["site"]!["engine"]!["kw"]!, 2)));
        Assert.Equal(
            [0, 13_800, 9_000, 9_660, 0, 13_800, 30_000, 0],
            designs.SelectMany(design => design!["futures"]!.AsArray().Select(future => Math.Round((double)future!["regret"]!, 1)))
        );
    }

    [Theory]
    [InlineData("grid.import_limit_kw=50", 1, "no way was found")]
    [InlineData("scenarios.flat.set={goals.max_capital: 300000}", 0, "goals.max_capital")]
    public void A_design_that_a_future_cannot_use_has_no_cost_there(string change, int future, string reason)
    {
        var other = Plan(Engines, "--across-scenarios", "--set", change)["designs"]![3 - future]!;

        Assert.Null(other["expected_cost"]);
        Assert.Contains(reason, (string)other["futures"]![future]!["error"]!, StringComparison.Ordinal);
    }

    /// <summary>
    /// The second 100 kW cost 30,000 and save 43,800 in growth, so they pay once growth counts for 0.685: 0.3 of the expected cost, and all
    /// of a tail of up to 0.3.
    /// </summary>
    [Theory]
    [InlineData("0.5", "30%", 100, 161_400, 130_740)]
    [InlineData("0.6", "10%", 200, 147_600, 135_336)]
    [InlineData("1", "50%", 100, 126_360, 126_360)]
    [InlineData("1", "40%", 200, 136_650, 136_650)]
    public void A_weight_on_the_worst_cases_buys_for_them(string weight, string tail, double kw, double cvar, double objective)
    {
        foreach (var method in (string[])["whole", "decomposed"])
        {
            var plan = Plan(Engines, "--across-scenarios", "--risk-weight", weight, "--risk-tail", tail, "--method", method);

            Assert.Equal("optimal", (string)plan["status"]!);
            Assert.Equal(kw, (double)plan["sizes"]!["site"]!["engine"]!["kw"]!, 0.01);
            Assert.Equal(cvar, (double)plan["risk"]!["cvar"]!, 1.0);
            Assert.Equal(objective, (double)plan["risk"]!["objective"]!, 1.0);
            Assert.InRange((double)plan["risk"]!["bound"]!, objective - 1, objective + 0.01);
            Assert.False((double?)plan["bound"] > (double)plan["cost"]!["total"]! + 0.01);
        }
    }

    [Theory]
    [InlineData("--risk-weight 0.5", "add --across-scenarios")]
    [InlineData("--across-scenarios --risk-tail 0.5", "add --risk-weight")]
    [InlineData("--across-scenarios --risk-weight 50", "a share from 0 to 1")]
    [InlineData("--across-scenarios --risk-weight 1 --risk-tail 0", "a share from 0.1%")]
    public void A_mistaken_risk_is_bad_input(string options, string message)
    {
        using var scratch = new Scratch();

        var run = CommandRun.Of(["plan", scratch.Write("case.yaml", Engines), .. options.Split(' ')]);

        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Futures_may_be_different_years()
    {
        // A kW of PV costs 100 a year, and saves 438 in the bright year and 219 in the dull one while the load takes it. The mean yield of
        // 0.75 asks for 133 kW.
        var plan = Plan(
            Plans.OneDay
                + $$$"""
                tariffs: {t: {energy: 0.2}}
                grid: {tariff: t}
                technologies:
                  pv: {type: pv, yield: {{{Plans.Sun}}}, cost_per_kw: 1000, lifetime: 10}
                nodes: {site: {loads: {electricity: 100}, candidates: [pv]}}
                scenarios:
                  bright: {set: {time.start: 2016-02-28, time.hours: 48}}
                  dull: {set: {time.start: 2019-02-28, time.step_minutes: 30, technologies.pv.yield: {sum: [{{{Plans.Sun}}}], scale: 0.5} }}
                """,
            "--across-scenarios"
        );

        Assert.Equal(
            [200, 133.33, 100, 200],
            plan["designs"]!.AsArray().Select(design => Math.Round((double)design!["sizes"]!["site"]!["pv"]!["kw"]!, 2))
        );
        Assert.Equal(151_400, (double)plan["cost"]!["total"]!, 1.0);
    }

    [Fact]
    public void An_expansion_across_futures_is_run_through_each_year_and_reported_by_stage_and_scenario()
    {
        // The second 100 kW pay in growth alone. 100 kW of engine burn 1,752,000 kWh of gas in every year.
        using var scratch = new Scratch();
        string[] changes =
        [
            "expansion.years=2",
            "time={hours: 96, days: typical}",
            "goals.max_capital=300000",
            "fuels.gas={price: 0, nox_kg_per_kwh: 0.001}",
            "technologies.engine.fuel=gas",
            "technologies.engine.efficiency=0.5",
        ];

        var run = CommandRun.Of([
            "plan",
            scratch.Write("case.yaml", Engines),
            "--across-scenarios",
            "--out",
            scratch["out"],
            .. changes.SelectMany(change => new[] { "--set", change }),
        ]);

        var json = JsonNode.Parse(File.ReadAllText(scratch["out/result.json"]))!;
        Assert.Matches(@"growth +30% +322,800 +309,000 +13,800", run.Output);
        Assert.Matches(@"growth +2 \(2018\) +max_capital +300,000 USD +0 USD", run.Output);
        Assert.Contains("100 in year 1, 100 in year 2", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
        Assert.Equal(2 * ((0.7 * 73_800) + (0.3 * 161_400)), (double)json["year"]!["cost"]!, 1.0);
        Assert.Equal(1752, (double)json["stages"]![1]!["nox_kg"]!, 0.01);
    }

    [Fact]
    public void A_goal_for_contingencies_in_one_future_is_reported_as_checked()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("case.yaml", Engines);

        var run = CommandRun.Of(
            "plan",
            path,
            "--across-scenarios",
            "--set",
            "scenarios.flat.set={goals.n_minus_1_hours: 1}",
            "--out",
            scratch["out"]
        );

        Assert.Matches("N-1 +passed", run.Output);
        Assert.DoesNotContain("Outages were not studied", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_future_that_is_planned_on_every_day_counts_in_the_whole_year()
    {
        // 100 kW of engine cost 30,000 and 43,800 a year, and the further 100 kW of growth 87,600.
        var plan = Plan(Engines, "--across-scenarios", "--set", "time.hours=1440", "--set", "scenarios.flat.set={time.days: typical}");

        Assert.Equal(73_800 + (0.3 * 87_600), (double)plan["year"]!["cost"]!, 1.0);
    }

    [Fact]
    public void The_audit_finds_a_future_that_renews_what_another_retires()
    {
        using var scratch = new Scratch();
        var futures = FutureSet.OfScenarios(new(scratch.Write("case.yaml", Ageing), []), null);
        var result = Meshwatt.Studies.Plans.Planning.Run(futures, new(), null, TestContext.Current.CancellationToken);
        var flat = result.Futures[0];
        var renewing = flat with { Run = flat.Run with { Purchases = [new("renewal of engine at site", 1_000_000, new(10))] } };

        var findings = FutureAudit.Run(result with { Futures = [renewing, result.Futures[1]] }).Findings;

        Assert.Contains("retired in growth, and bought again in another", Assert.Single(findings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_baseline_that_serves_as_the_plan_keeps_the_goals_of_the_case()
    {
        using var scratch = new Scratch();
        var futures = FutureSet.OfScenarios(
            new(scratch.Write("case.yaml", Engines), ["expansion.years=2", "goals.max_capital=1000"]),
            null
        );
        var years = Meshwatt.Studies.Search.StudyYears.Of(futures, new());
        var baselines = Meshwatt.Studies.Plans.BaselineStudy.RunAll(years, new(new(), null, TestContext.Current.CancellationToken));

        var plan = Meshwatt.Studies.Plans.BaselineStudy.AsPlan(baselines, years)!;

        Assert.Equal([1000, 1000, 1000, 1000], plan.Years.Select(year => year.Stage.Site.Goals.MaxCapital ?? 0));
        Assert.Equal(2 * 1.3 * 87_600, plan.ObjectiveIn(years), 0.01);
    }

    [Fact]
    public void The_audit_finds_a_future_that_buys_something_else()
    {
        using var scratch = new Scratch();
        var futures = FutureSet.OfScenarios(new(scratch.Write("case.yaml", Engines), ["expansion.years=2"]), null);
        var result = Meshwatt.Studies.Plans.Planning.Run(futures, new(), null, TestContext.Current.CancellationToken);
        var (growth, late) = (result.Futures[1], result.Futures[1].Run.Stages[1]);
        var larger = late with { Run = late.Run with { Sizes = [late.Run.Sizes[0] with { NewKw = 200 }] } };

        var apart = result with
        {
            Futures = [result.Futures[0], growth with { Run = growth.Run with { Stages = [growth.Run.Stages[0], larger] } }],
        };

        Assert.Contains("engine at site in year 2 in growth", Assert.Single(FutureAudit.Run(apart).Findings), StringComparison.Ordinal);
    }

    internal static JsonNode Plan(string yaml, params string[] options)
    {
        using var scratch = new Scratch();
        var run = CommandRun.Of([
            "plan",
            scratch.Write("case.yaml", yaml),
            "--json",
            .. options.Contains("--gap") ? options : [.. options, "--gap", "0.000001"],
        ]);
        Assert.True(run.Exit == 0, run.Error);
        return run.Json;
    }
}
