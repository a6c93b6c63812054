using Meshwatt.Auditing;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Planning;

/// <summary>The bound is for the case as it is given, and the status says whether the plan may be built.</summary>
public sealed class ProofTests
{
    /// <summary>The linear flow round the loop keeps the main line within its 192 kVA at the peak, and the exact flow does not.</summary>
    private const string Loop =
        Plans.OneDay
        + """
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t, node: sub}
            nodes:
              sub: {}
              mid: {}
              works: {loads: {electricity: [150, 150, 150, 150, 150, 150, 150, 150, 150, 150, 150, 150, 150, 150, 150, 150, 150, 150, 300, 150, 150, 150, 150, 150]}}
            network:
              kv: 0.4
              voltage: [0.9, 1.1]
              lines:
                - {name: main, from: sub, to: mid, r_ohm: 0.01, x_ohm: 0.06, kva: 192}
                - {name: cable, from: mid, to: works, r_ohm: 0.06, x_ohm: 0.01, kva: 400}
                - {name: tie, from: sub, to: works, r_ohm: 0.1, x_ohm: 0.1, kva: 400}

            """;

    public static TheoryData<SolveMethod> Methods => Plans.Methods;

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_plan_that_fails_the_exact_flow_has_a_status_of_its_own_and_is_not_called_infeasible(SolveMethod method)
    {
        var result = Plans.Run(Loop, method);

        Assert.Equal(PlanStatus.FailsChecks, result.Status);
        Assert.False(result.IsOptimal);
        Assert.StartsWith(
            "Do not use this plan: it fails the exact AC power flow",
            AnswerSection.Doubts(result).First(),
            StringComparison.Ordinal
        );
        Assert.Contains("branch main carries", Assert.Single(result.FailedChecks), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("plan", "--set", "expansion.years=2")]
    [InlineData("plan", "--across-scenarios")]
    [InlineData("dispatch")]
    public void Every_study_gives_that_status(params string[] words)
    {
        using var scratch = new Scratch();
        var path = scratch.Write("loop.yaml", Loop + "scenarios: {cheap: {}, dear: {set: {tariffs.t.energy: 0.2}}}\n");

        var done = CommandRun.Of([words[0], path, .. words[1..], "--json", "--quiet"]);

        Assert.Equal((0, "fails_checks"), (done.Exit, (string?)done.Json["status"]));
        Assert.Contains("exact AC power flow", (string?)done.Json["failed_checks"]![0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_network_that_the_case_ignores_does_not_change_the_status()
    {
        var result = Plans.Run(Loop, SolveMethod.Whole, "network.model=transport");

        Assert.False(result.AcFlow.Passed);
        Assert.Equal(PlanStatus.Optimal, result.Status);
    }

    [Fact]
    public void Load_that_the_year_leaves_unserved_fails_the_checks()
    {
        // The one day that is given needs 100 kW, and the next 150.
        using var scratch = new Scratch();
        scratch.Write("days.csv", "date,weight\n2017-01-01,365\n");
        var path = scratch.Write(
            "site.yaml",
            $$"""
            format: 1
            time: {start: 2017-01-01, hours: 48, days: days.csv}
            technologies: {engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: 500} }
            nodes: {mine: {loads: {electricity: {{Plans.List([
                .. Enumerable.Repeat(100.0, 24),
                .. Enumerable.Repeat(150.0, 24),
            ])}} }, candidates: [engine]} }
            """
        );

        var done = CommandRun.Of(["plan", path, "--replay", "--json", "--quiet"]);

        Assert.Equal("fails_checks", (string?)done.Json["status"]);
        Assert.Contains("mine is up to 50 kW short of electricity", (string?)done.Json["failed_checks"]![0], StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_load_that_exactly_fills_a_rating_is_feasible(SolveMethod method)
    {
        // 80 kW at a power factor of 0.8 are 100 kVA.
        var result = Plans.Run(
            Plans.OneDay
                + """
                tariffs: {t: {energy: 0.1}}
                grid: {tariff: t, kva: 100}
                nodes: {shop: {loads: {electricity: 80}, power_factor: 0.8}}
                """,
            method
        );

        Assert.Equal(80 * 876, result.Cost.Total, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_unit_that_does_not_run_takes_nothing_with_it(SolveMethod method)
    {
        // The battery bridges the start of either set, so none need run, and the grid's energy is all that is paid for.
        var result = Plans.Run(
            Plans.OneDay
                + """
                tariffs: {t: {energy: 0.1}}
                grid: {tariff: t}
                technologies:
                  engine: {type: generator, unit_kw: 100, start_minutes: 15, om_per_kwh: 0.5}
                  battery: {type: battery, cost_per_kwh: 10, cost_per_kw: 1, lifetime: 1}
                nodes: {a: {loads: {electricity: 100}, existing: {engine: 200}, candidates: [battery]}}
                goals: {n_minus_1_hours: 4}
                """,
            method
        );

        Assert.Equal(87_600 + (25 * 10) + 100, result.Cost.Total, 0.5);
        Assert.Equal(PlanStatus.Optimal, result.Status);
    }

    [Fact]
    public void A_goal_that_sampled_days_flatter_is_kept_and_proved_in_the_year()
    {
        var random = new Random(3);
        var sun = Enumerable
            .Range(0, 60)
            .Select(_ => 0.2 + (0.8 * random.NextDouble()))
            .SelectMany(day => Enumerable.Range(0, 24).Select(hour => hour is >= 10 and < 16 ? Math.Round(day, 4) : 0))
            .ToList();
        var yaml = $$"""
            format: 1
            time: {start: 2017-01-01, hours: 1440, days: typical}
            tariffs: {t: {energy: 0.1} }
            grid: {tariff: t, co2_kg_per_kwh: 1}
            technologies: {pv: {type: pv, cost_per_kw: 3000, yield: {{Plans.List(sun)}} } }
            nodes: {a: {loads: {electricity: 100}, candidates: [pv]} }
            goals: {max_co2_kg: 690000}
            """;
        double Co2Kg(double kw) => 8760 * sun.Average(yield => Math.Max(0, 100 - (kw * yield)));

        var result = Plans.Run(yaml, SolveMethod.Auto);

        // PV costs more than it saves, so the best plan has just enough to reach the cap.
        Assert.Equal(690_000, Co2Kg(result.Size("a", "pv").Kw), 1.0);
        Assert.Equal(PlanStatus.Optimal, result.Status);
        Assert.True(result.Sample!.Cost < result.Bound - 10);
    }

    [Theory]
    [InlineData(1.00001, true)]
    [InlineData(1.001, false)]
    [InlineData(double.PositiveInfinity, false)]
    public void A_bound_above_the_cost_reaches_the_audit_as_it_is(double share, bool passes)
    {
        var plan = Plans.Run(Loop, SolveMethod.Whole, "network.model=transport");
        var solver = new Meshwatt.Studies.Solving.Solver(new(), null, TestContext.Current.CancellationToken);
        var proof = solver.ProofOf(Optimization.Termination.GapReached, share * plan.Cost.Total, plan.Cost.Total, SolveMethod.Whole);

        var result = plan with { Proof = proof, Audit = Audit.Run(plan with { Proof = proof }) };

        Assert.Equal(share * plan.Cost.Total, result.Proof.Bound);
        Assert.Equal(passes ? PlanStatus.Optimal : PlanStatus.FailsChecks, result.Status);
    }

    [Theory]
    [InlineData("whole")]
    [InlineData("decomposed")]
    public void A_wide_gap_leaves_no_sliver_that_costs_nothing_to_drop(string method)
    {
        // In the relaxation the spare's fixed cost is spread thin, so it takes the last 5 kW of one hour. A larger boiler does that for
        // 500.
        var result = Plans.Run(
            Plans.OneDay
                + $$"""
                fuels: {gas: {price: 0.05} }
                technologies:
                  boiler: {type: boiler, fuel: gas, efficiency: 1, cost_per_kw: 100, lifetime: 1}
                  spare: {type: boiler, fuel: gas, efficiency: 0.5, cost_fixed: 2000, cost_per_kw: 50, lifetime: 1}
                nodes: {a: {loads: {heat: {{Plans.List([1005, .. Enumerable.Repeat(1000.0, 23)])}} }, candidates: [boiler, spare]} }
                baseline: {candidates: []}
                """,
            new PlanOptions { Gap = 0.02, Method = Enum.Parse<SolveMethod>(method, ignoreCase: true) }
        );

        Assert.Equal(0, result.Size("a", "spare").Kw);
        Assert.Equal(1005, result.Size("a", "boiler").Kw, 1e-3);
    }

    [Fact]
    public void A_stop_is_not_blamed_on_the_time_limit()
    {
        var site = CaseReader.Parse(Loop, "case.yaml", Places.Root, []);

        var refusal = Assert.Throws<NoPlanException>(() =>
            Meshwatt.Studies.Plans.Planning.Run(site, new(), null, new CancellationToken(canceled: true))
        );

        Assert.Contains("cancelled", refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("time", refusal.Message, StringComparison.Ordinal);
    }
}
