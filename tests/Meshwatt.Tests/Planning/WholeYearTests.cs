using System.Text.Json.Nodes;
using CsCheck;
using Meshwatt.IO.Cases;
using Meshwatt.Results;
using Meshwatt.Studies.Search;
using Meshwatt.Tests.Cli;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>Days that Meshwatt picks are only a way to search.</summary>
public sealed class WholeYearTests
{
    /// <summary>
    /// The sun shines for six hours on every other day. Each of the first 100 kW of PV saves 109.5 a year for 90, and more saves nothing.
    /// A mean day has about half of that sun, so on it about 200 kW seem to pay.
    /// </summary>
    internal static readonly string Sunny = $$"""
        format: 1
        time: {start: 2017-02-01, hours: 672, days: typical}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: 0.1} }
        grid: {tariff: t}
        technologies:
          pv: {type: pv, yield: {{List(
            Enumerable.Range(0, 672).Select(hour => hour / 24 % 2 == 1 && hour % 24 is >= 10 and < 16 ? 1.0 : 0)
        )}}, cost_per_kw: 900, lifetime: 10}
        nodes: {site: {loads: {electricity: 100}, candidates: [pv]} }
        """;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Every_figure_is_the_years(SolveMethod method)
    {
        var plan = Run(Sunny, method);

        Assert.Equal(100, plan.Size("site", "pv").Kw, 0.001);
        Assert.Equal(1950, plan.Saving!.Value, 0.1);
        Assert.Equal(87_600 - 1950, plan.Bound!.Value, 0.1);
        Assert.Equal((PlanStatus.Optimal, 672, plan.TotalCost), (plan.Status, plan.Steps.Count, plan.Year!.Cost));
        Assert.Equal(3, plan.Sample!.Days);
        Assert.True(plan.Sample.Cost < plan.Bound - 1000);
    }

    [Fact]
    public void Progress_has_no_figure_of_the_sample_and_its_plan_only_improves()
    {
        List<PlanProgress> reports = [];
        var options = new PlanOptions { Method = SolveMethod.Decomposed, Threads = 1 };

        Planner.Plan(Case.Parse(Sunny), options, new Watcher(reports.Add), Token);

        var costs = reports.Where(report => report.Stage == "plan").Select(report => report.Cost!.Value).ToList();
        Assert.Contains(reports, report => report.Stage == "sampled days");
        Assert.DoesNotContain(reports, report => report is { Stage: "sampled days" } and ({ Cost: not null } or { Bound: not null }));
        Assert.Equal(87_600, costs[0], 0.1);
        Assert.Equal(costs.OrderDescending(), costs);
        Assert.InRange(costs[^1], 85_649.9, 85_650 * 1.005);
    }

    [Fact]
    public void A_search_that_has_no_plan_in_time_falls_back_on_the_samples_design()
    {
        // The baseline misses the goal, so it is no plan. It is so slow that a fifth of the time left is kept for a run through the year.
        using var cancel = new CancellationTokenSource();
        var (yaml, hasFallenBack) = (Sunny + "\ngoals: {min_new: {pv: 50}}", false);
        var progress = new Watcher(now =>
        {
            hasFallenBack |= now.Stage == "the sample's design";
            if (now.Stage == "plan" && hasFallenBack)
            {
                cancel.Cancel();
                return;
            }

            var seconds = now.Stage switch
            {
                "baseline" => 3 - now.Elapsed.TotalSeconds,
                "plan" => 0.8 * (15 - now.Elapsed.TotalSeconds),
                _ => 0,
            };
            Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, seconds)));
        });

        var plan = Planner.Plan(Case.Parse(yaml), new() { TimeLimit = TimeSpan.FromSeconds(15), Threads = 1 }, progress, cancel.Token);

        var kw = plan.Size("site", "pv").Kw;
        Assert.InRange(kw, 150, 250);
        Assert.Equal(87_600 - 10_950 + (90 * kw), plan.TotalCost, 0.1);
        Assert.Equal((PlanStatus.Feasible, 672), (plan.Status, plan.Steps.Count));
    }

    [Theory]
    [InlineData(false, "plan")]
    [InlineData(true, "whole year")]
    public void A_study_that_is_stopped_with_only_the_samples_design_runs_it_through_the_year(bool isScreening, string stage)
    {
        // The baseline misses the goal, so it is no plan.
        var plan = StoppedAt(stage, new() { SampleOnly = isScreening }, Sunny + "\ngoals: {min_new: {pv: 50}}");

        var kw = plan.Size("site", "pv").Kw;
        Assert.InRange(kw, 150, 250);
        Assert.Equal(87_600 - 10_950 + (90 * kw), plan.TotalCost, 0.1);
        Assert.Equal((PlanStatus.Feasible, StopReason.Cancelled, 672), (plan.Status, plan.Proof.Stop, plan.Steps.Count));
    }

    [Fact]
    public void A_start_gives_every_purchase_of_every_stage()
    {
        // The load grows in year 2, and only the second engine and the new line can serve it. The spare is never worth its cost.
        var yaml =
            OneDay
            + """
                expansion: {years: 3, stages: [1, 2, 3]}
                technologies:
                  engine: {type: generator, om_per_kwh: 0.05, cost_per_kw: 1000, cost_fixed: 10, lifetime: 10}
                nodes:
                  plant: {candidates: [engine]}
                  site: {loads: {electricity: {by_year: {1: 100, 2: 200}}}}
                network:
                  model: transport
                  lines:
                    - {from: plant, to: site, kva: 100}
                    - {name: new, from: plant, to: site, kva: 100, cost: 5000}
                    - {name: spare, from: plant, to: site, kva: 100, cost: 9000}
                """;
        var options = new PlanOptions { Gap = 1e-6 };
        var years = StudyYears.Of(CaseReader.Parse(yaml, "case.yaml", Places.Root, []), options);
        var plan = new PlanSolver(new(options, null, Token), "plan", options.Gap).Solve(years, 1).Plan!;

        var problem = new PlanModel(years.StartingFrom(plan), SolveMethod.Decomposed).Named();

        var starts = problem.Shared.Columns.Zip(problem.Details).Where(each => each.First.IsInteger).ToList();
        double?[] Of(string name) =>
            [
                .. starts
                    .Where(each => each.First.Label.Group.Name.EndsWith(name, StringComparison.Ordinal))
                    .Select(each => each.Second.Start),
            ];
        Assert.Equal([1, 1, 0], Of("plant.engine.bought"));
        Assert.Equal([0, 1, 1], Of("new.built"));
        Assert.Equal([0, 0, 0], Of("spare.built"));
    }

    [Fact]
    public void Picked_days_agree_with_all_days_and_no_bound_passes_their_optimum() => Seeded.Sample(Gen.Int, 10, seed =>
        {
            using var scratch = new Scratch();
            var random = new Random(seed);
            var path = scratch.Write("case.yaml", RandomCase(random));
            var days = random.Next(2) == 0 ? "typical" : "{medoids_per_month: 1}";
            string[] study = random.Next(4) switch
            {
                0 => ["--across-scenarios"],
                1 => ["--set", "expansion={years: 10, stages: [1, 4]}"],
                2 => ["--set", "goals.max_payback_years=5"],
                _ => [],
            };
            JsonNode Plan(params string[] options) => CommandRun.Of(["plan", path, "--json", .. study, .. options]).Json;
            static double Cost(JsonNode plan) => (double)plan["cost"]!["total"]!;

            var exact = Plan("--method", "whole", "--gap", "0.000001");
            var picked = Plan("--method", "decomposed", "--gap", "0.005", "--set", $"time.days={days}");
            var screened = Plan("--sample-only", "--set", $"time.days={days}");

            var (optimum, room) = (Cost(exact), 1e-5 * Cost(exact));
            Assert.Equal(["optimal", "optimal", "feasible"], new[] { exact, picked, screened }.Select(plan => (string?)plan["status"]));
            Assert.InRange((double)picked["bound"]!, 0.995 * Cost(picked) - room, optimum + room);
            Assert.All([picked, screened], plan =>
            {
                Assert.True(Cost(plan) >= optimum - room);
                Assert.Equal(Cost(plan), (double)plan["year"]!["cost"]!, room);
                Assert.Equal(Cost(exact["baseline"]!), Cost(plan["baseline"]!), 0.002 * Cost(exact["baseline"]!));
            });
        });

    /// <summary>Plans a case, and cancels as a stage of its search begins.</summary>
    internal static PlanResult StoppedAt(string stage, PlanOptions options, string yaml)
    {
        using var cancel = new CancellationTokenSource();
        var progress = new Watcher(now =>
        {
            if (now.Stage == stage)
            {
                cancel.Cancel();
            }
        });
        return Planner.Plan(Case.Parse(yaml), options with { Threads = 1 }, progress, cancel.Token);
    }

    /// <summary>Six days whose loads, sun and price spikes differ, which is all that a mean day hides.</summary>
    private static string RandomCase(Random random)
    {
        string Series(Func<int, double> value) => List(Enumerable.Range(0, 144).Select(value));
        double[] clearness = [.. Enumerable.Range(0, 6).Select(_ => random.NextDouble())];
        return $$"""
            format: 1
            time: {start: 2017-01-02, hours: 144}
            finance: {discount_rate: 0.05}
            tariffs: {t: {energy: {{Series(_ => random.Next(40) == 0 ? 1.5 : 0.12)}}, demand: [{rate: {{random.Next(25)}} }]} }
            grid: {tariff: t}
            fuels: {gas: {price: 0.05} }
            technologies:
              pv: {type: pv, yield: {{Series(hour => hour % 24 is >= 9 and < 16 ? clearness[hour / 24] : 0)}}, cost_per_kw: {{random.Next(
                400,
                1500
            )}}, cost_fixed: 8000}
              battery: {type: battery, c_rate: 0.5, charge_efficiency: 0.9, cost_per_kwh: {{random.Next(100, 700)}}, cost_fixed: 3000}
              engine: {type: generator, fuel: gas, efficiency: 0.3, unit_kw: 30, cost_per_kw: {{random.Next(1000, 5000)}} }
            nodes: {site: {loads: {electricity: {{Series(_ => random.Next(40, 120))}} }, candidates: [pv, battery, engine]} }
            scenarios:
              cheap: {set: {fuels.gas.price: 0.02} }
              dear: {set: {fuels.gas.price: 0.08} }
            """;
    }
}
