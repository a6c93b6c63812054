using CsCheck;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Optimization.DantzigWolfe;
using Meshwatt.Studies.Plans;
using static System.FormattableString;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>Buildings with their own meters, which the decomposed method plans one by one.</summary>
public sealed class DantzigWolfeTests
{
    private const string TwoRoofs =
        OneDay
        + $$$"""
            tariffs: {t: {energy: 0.05, export: 0}}
            grid: {}
            technologies:
              pv: {type: pv, yield: {{{Sun}}}, cost_per_kw: 2190, lifetime: 10}
            nodes:
              factory: {loads: {electricity: 100}, tariff: t}
              school: {loads: {electricity: 20}, tariff: t, candidates: [pv]}
            goals: {zero_net_energy: true}
            """;

    [Theory]
    [MemberData(nameof(Plans.Methods), MemberType = typeof(Plans))]
    public void Zero_net_energy_costs_a_kwh_of_pv_at_the_margin(SolveMethod method)
    {
        // A kW makes 2,190 kWh a year for 219, and its exports earn nothing.
        var site = CaseReader.Parse(TwoRoofs, "case.yaml", Places.Root, []);
        var model = new SiteModel(site, Meshwatt.Domain.Schedule.Year(site.Timeline), method, new ModelSettings());
        var outcome = model.Solve(new(1e-6, Budget.Unlimited));
        Assert.Equal((480 * 219) + (365 * 0.05 * (2400 + 360)), outcome.Best!.Cost, 1);
        Assert.Equal(0.1, model.Goals.Single().PriceIn(outcome)!.Value, 6);
    }

    [Fact]
    public void Districts_prove_a_goal_out_of_reach()
    {
        var site = CaseReader.Parse(TwoRoofs, "case.yaml", Places.Root, ["nodes.school.candidates={pv: {max_kw: 479}}"]);
        var model = new SiteModel(site, Meshwatt.Domain.Schedule.Year(site.Timeline), SolveMethod.Decomposed, new ModelSettings());
        Assert.Equal(Termination.Infeasible, DantzigWolfeSolver.Run(model.Problem, new(1e-3, Budget.Unlimited))!.Termination);
    }

    [Fact]
    public void Decomposed_equals_whole() => Seeded.Sample(Gen.Int[0, 1_000_000], 4, seed =>
        {
            var yaml = Community(new(seed));
            var options = new PlanOptions { Gap = 2e-3, Threads = 1 };
            var (whole, decomposed) = (
                Run(yaml, options with { Method = SolveMethod.Whole }),
                Run(yaml, options with { Method = SolveMethod.Decomposed })
            );
            foreach (var (one, other) in new[] { (whole, decomposed), (decomposed, whole) })
            {
                Assert.True(one.Proof!.IsOptimal, yaml);
                Assert.True(one.Proof.Bound <= other.Cost!.Total * (1 + 2e-5), yaml);
            }
        });

    /// <summary>Every day of the street is alike, so the whole method has the optimum from one.</summary>
    [Theory]
    [InlineData("grid.export_limit_kw=1000")]
    [InlineData("goals.max_co2_kg=105000")]
    [InlineData("finance.co2_price_per_kg=0.2")]
    public void Meters_that_keep_their_blocks_reach_the_optimum(string coupling)
    {
        var exact = Run(Street(days: 1), SolveMethod.Whole, coupling).Cost!.Total;
        var plan = Run(Street(days: 24), new PlanOptions { Gap = 0.01, Threads = 2 }, coupling);
        Assert.True(plan.Proof!.IsOptimal);
        Assert.InRange(exact, plan.Proof.Bound!.Value - 0.1, plan.Cost!.Total + 0.1);
    }

    [Fact]
    public void A_limit_that_binds_in_many_steps_is_left_to_benders_with_a_true_bound()
    {
        const string Limit = "grid.import_limit_kw=50";
        var site = CaseReader.Parse(Street(days: 4), "case.yaml", Places.Root, [Limit]);
        var model = new SiteModel(site, Meshwatt.Domain.Schedule.Year(site.Timeline), SolveMethod.Decomposed, new ModelSettings());
        var outcome = DantzigWolfeSolver.Run(model.Problem, new(1e-3, Budget.Unlimited))!;
        Assert.Equal(Termination.Exhausted, outcome.Termination);
        Assert.True(outcome.Bound <= Run(Street(days: 1), SolveMethod.Whole, Limit).Cost!.Total + 0.1);
    }

    [Fact]
    public void A_bound_holds_only_on_the_line_between_known_prices()
    {
        var bounds = new LagrangianBounds();
        bounds.Add([0, 0], 10);
        bounds.Add([4, 8], 30);
        Assert.Equal(15, bounds.At([1, 2]), 9);
        Assert.Equal(30, bounds.At([4, 8]));
        Assert.Equal(double.NegativeInfinity, bounds.At([1, 3]));
        Assert.Equal(double.NegativeInfinity, bounds.At([5, 10]));
    }

    /// <summary>Three buildings whose net metering pays for a yearly surplus. With 24 days, each is solved by its blocks.</summary>
    private static string Street(int days)
    {
        int[] numbers = [1, 2, 3];
        string Building(int number)
        {
            var load = List(Enumerable.Range(0, 24).Select(hour => (5.0 * number) + (hour * (number + 1) % 13)));
            var candidates = Invariant($"{{pv: {{max_kw: {150 - (25 * number)}}}, battery: {{}}}}");
            return Invariant($"  b{number}: {{loads: {{electricity: {load}}}, power_factor: 0.9, tariff: t, candidates: {candidates}}}");
        }

        var transformers = numbers.Select(number => Invariant($"{{from: feeder, to: b{number}, kva: 70}}"));
        return $$$"""
            format: 1
            time: {hours: {{{24 * days}}}}
            tariffs:
              t: {energy: [{rate: 0.14, hours: [16, 21]}, {rate: 0.08}], net_metering: {non_bypassable: 0.02, surplus_rate: 0.03}}
            technologies:
              pv: {type: pv, yield: {{{Sun}}}, cost_per_kw: 1500, cost_fixed: 2000, lifetime: 20}
              battery: {type: battery, c_rate: 0.5, charge_efficiency: 0.9, cost_per_kwh: 400, cost_fixed: 1000, lifetime: 15}
            grid: {node: feeder, co2_kg_per_kwh: 0.4}
            nodes:
              feeder: {}
            {{{string.Join('\n', numbers.Select(Building))}}}
            network: {model: transport, transformers: [{{{string.Join(", ", transformers)}}}]}
            """;
    }

    private static string Community(Random random)
    {
        string Building(int number) =>
            Invariant(
                $$"""
                  b{{number}}:
                    loads: {electricity: {{List(Enumerable.Range(0, 48).Select(_ => 5 + (10 * random.NextDouble())))}} }
                    power_factor: 0.9
                    tariff: {{(random.Next(2) == 0 ? "home" : "shop")}}
                    candidates: [pv, {{(random.Next(2) == 0 ? "battery" : "solar-battery")}}]
                """
            );
        string Transformer(int number) => Invariant($"{{from: feeder, to: b{number}, kva: {random.Next(22, 60)}}}");
        return Invariant(
            $$$"""
            format: 1
            time: {hours: 48}
            tariffs:
              home: {energy: [{rate: 0.35, hours: [16, 21]}, {rate: 0.12}], net_metering: {non_bypassable: 0.02}}
              shop: {energy: 0.08, demand: [{rate: 15}], export: 0.02}
            technologies:
              pv: {type: pv, yield: {{{Sun}}}, cost_per_kw: {{{random.Next(1500, 4000)}}}, cost_fixed: {{{1000 * random.Next(3)}}}}
              battery: {type: battery, c_rate: 0.5, charge_efficiency: 0.9, cost_per_kwh: {{{random.Next(400, 1200)}}}, min_kwh: 13.5}
              solar-battery: {type: battery, c_rate: 0.5, charge_efficiency: 0.9, cost_per_kwh: {{{random.Next(
                400,
                1200
            )}}}, min_kwh: 13.5, charge_from: renewables}
            grid: {node: feeder}
            nodes:
              feeder: {}
            {{{string.Join('\n', Enumerable.Range(1, 3).Select(Building))}}}
            network: {model: transport, transformers: [{{{string.Join(
                ", ",
                Enumerable.Range(1, random.Next(4) > 0 ? 3 : 0).Select(Transformer)
            )}}}]}
            goals: {zero_net_energy: {{{(random.Next(4) > 0 ? "true" : "false")}}}}
            """
        );
    }
}
