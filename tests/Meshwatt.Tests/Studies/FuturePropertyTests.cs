using System.Text.Json.Nodes;
using CsCheck;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Studies;

/// <summary>Plans of random futures, against every design and against the other method.</summary>
public sealed class FuturePropertyTests
{
    [Fact]
    public void The_shared_design_is_the_best_of_all_designs() => Seeded.Sample(Gen.Int, 6, seed =>
        {
            var random = new Random(seed);
            double[][] loads =
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(_ => random.Next(50, 300))
                    .Select(top => Enumerable.Range(0, 24).Select(_ => (double)random.Next(top)).ToArray()),
            ];
            var (price, weight) = (random.Next(1000, 9000), random.Next(3));
            var yaml =
                Plans.OneDay
                + $$$"""
                    technologies:
                      engine: {type: generator, om_per_kwh: 0.1, unit_kw: 50, cost_per_kw: {{{price}}}, cost_fixed: 20000, lifetime: 10}
                    nodes: {site: {loads: {electricity: 0}, lost_load_per_kwh: {electricity: 0.6}, candidates: [engine]}}
                    scenarios:
                    {{{string.Join(
                        '\n',
                        loads.Select((load, i) => $"  s{i}: {{set: {{nodes.site.loads.electricity: {Plans.List(load)}}}}}")
                    )}}}
                    """;
            double Cost(int units, IEnumerable<double> load) =>
                (((50.0 * units * price) + (units > 0 ? 20_000 : 0)) / 10)
                + (365 * load.Sum(kw => (0.1 * Math.Min(kw, 50 * units)) + (0.6 * Math.Max(0, kw - (50 * units)))));
            double Expected(int units) => loads.Average(load => Cost(units, load));
            var best = Enumerable
                .Range(0, 8)
                .Min(units =>
                    ((1 - (weight / 2.0)) * Expected(units))
                    + (weight / 2.0 * loads.Select(load => Cost(units, load)).OrderDescending().Take(2).Average())
                );
            var forTheMean = Enumerable
                .Range(0, 8)
                .MinBy(units => Cost(units, Enumerable.Range(0, 24).Select(hour => loads.Average(load => load[hour]))));

            foreach (var method in (string[])["whole", "decomposed"])
            {
                var shared = FutureTests.Plan(
                    yaml,
                    "--across-scenarios",
                    "--method",
                    method,
                    "--risk-weight",
                    $"{50 * weight}%",
                    "--risk-tail",
                    "50%"
                );
                Assert.Equal(best, (double)shared["risk"]!["objective"]!, 1e-5 * best);
                Assert.InRange((double)shared["risk"]!["bound"]!, best * (1 - 1e-5), best * (1 + 1e-7));
                Assert.Equal(Expected(forTheMean), (double)shared["designs"]![1]!["expected_cost"]!, 1e-5 * best);
                Assert.All(loads.Zip(shared["futures"]!.AsArray()), each =>
                    Assert.Equal(
                        Enumerable.Range(0, 8).Min(units => Cost(units, each.First)),
                        (double)each.Second!["foresight_cost"]!,
                        1e-5 * best
                    )
                );
            }
        });

    [Fact]
    public void The_shared_design_equals_the_whole_models_and_lies_between_foresight_and_the_design_for_the_mean() =>
        Seeded.Sample(SmallCases, 4, seed =>
        {
            const double Gap = 0.002;
            var plans = BothMethods(seed, "--gap", "0.002");
            foreach (var plan in plans)
            {
                var (shared, foresight) = (
                    (double)plan["cost"]!["total"]!,
                    plan["futures"]!.AsArray().Sum(future => (double)future!["weight"]! * (double)future["foresight_cost"]!)
                );
                Assert.All(plans, other => Assert.InRange((double)other["bound"]!, shared * (1 - (2 * Gap)), shared * (1 + 2e-5)));
                Assert.InRange(shared, foresight * (1 - 1e-6), (double)plan["designs"]![1]!["expected_cost"]! * (1 + Gap + 2e-5));
            }
        });

    [Fact]
    public void Both_methods_prove_the_same_objective_with_a_weight_on_the_worst_cases() => Seeded.Sample(SmallCases, 3, seed =>
        {
            var plans = BothMethods(seed, "--gap", "0.002", "--risk-weight", seed % 2 == 0 ? "0.4" : "1", "--risk-tail", "0.3");

            Assert.All(plans, plan =>
                Assert.All(plans, other =>
                    Assert.InRange((double)other["risk"]!["bound"]! / (double)plan["risk"]!["objective"]!, 0.996, 1 + 2e-5)
                )
            );
        });

    [Fact]
    public void Both_methods_prove_the_same_schedule_for_random_sites_in_stages_and_futures() => Seeded.Sample(SmallCases, 2, seed =>
        {
            var plans = BothMethods(seed, "--gap", "0.005", "--set", "expansion={years: 4, stages: [1, 3], load_growth: 0.05}");

            Assert.All(plans, plan =>
                Assert.All(plans, other => Assert.InRange((double)other["bound"]! / (double)plan["cost"]!["total"]!, 0.99, 1 + 2e-5))
            );
        });

    /// <summary>The seeds of cases with no more than two days of one node, or one day of two.</summary>
    private static Gen<int> SmallCases =>
        Gen.Int[0, 1_000_000].Where(seed => new RandomCase(seed).Write().Count(letter => letter == ',') < 220);

    /// <summary>A random case with lost load priced, and three futures of its prices and loads, each solved to the gap.</summary>
    private static List<JsonNode> BothMethods(int seed, params string[] options)
    {
        var random = new Random(seed);
        var yaml =
            new RandomCase(seed)
                .Write()
                .Replace("power_factor:", "lost_load_per_kwh: {electricity: 3, heat: 1}, power_factor:", StringComparison.Ordinal)
            + "scenarios:\n"
            + string.Concat(
                Enumerable
                    .Range(0, 3)
                    .Select(i =>
                        $"  s{i}: {{weight: {random.Next(1, 5)}, set: {{fuels.gas.price: 0.0{random.Next(10, 99)}, tariffs.t.energy.1.rate: 0.{random.Next(10, 25)}, nodes.n0.loads.heat: {random.Next(200)}}}}}\n"
                    )
            );
        List<JsonNode> plans =
        [
            .. ((string[])["whole", "decomposed"]).Select(method =>
                FutureTests.Plan(yaml, ["--across-scenarios", "--method", method, .. options])
            ),
        ];
        Assert.All(plans, plan => Assert.True((string)plan["status"]! == "optimal", yaml));
        return plans;
    }
}
