using CsCheck;
using Meshwatt.Tests.Planning;
using static System.FormattableString;

namespace Meshwatt.Tests.Stages;

/// <summary>
/// A site behind a weak line may replace it, and buy engines, in each of three years. Every way of doing so is priced here by merit order.
/// </summary>
public sealed class EveryDesignTests
{
    private const int Years = 3;
    private const int MostUnits = 3;

    [Fact]
    public void The_staged_plan_costs_the_same_as_the_best_of_every_design() => Seeded.Sample(Gen.Int[0, 1_000_000], 16, seed =>
        {
            var drawn = new Drawn(new(seed));
            var least = drawn.Least(1, 0, 0, 0);
            foreach (var method in new[] { SolveMethod.Whole, SolveMethod.Decomposed })
            {
                var result = Plans.Run(drawn.Yaml, method);
                Assert.True(
                    result.Proof.IsOptimal && Math.Abs(result.Cost.Total - least) <= 1e-5 * least,
                    Invariant($"{method}: {result.Cost.Total}, not {least}\n{drawn.Yaml}")
                );
            }
        });

    private sealed class Drawn(Random random)
    {
        private const double LostLoad = 2;
        private const double Critical = 0.1;

        private readonly double rate = random.Next(0, 12) / 100.0;
        private readonly double growth = random.Next(-10, 60) / 100.0;
        private readonly double[] loads = [random.Next(40, 120), random.Next(80, 200)];
        private readonly double[] prices = [.. Enumerable.Range(0, Years).Select(_ => random.Next(8, 25) / 100.0)];
        private readonly double[] perKw = [.. Enumerable.Range(0, Years).Select(_ => (double)random.Next(500, 3000))];
        private readonly double[] budgets = [.. Enumerable.Range(0, Years).Select(_ => 1000.0 * random.Next(200, 500))];
        private readonly (double Kva, double Cost)[] lines =
        [
            (random.Next(30, 80), 1000 * random.Next(20, 150)),
            (random.Next(100, 250), 1000 * random.Next(100, 400)),
        ];
        private readonly double fixedCost = 20_000 * random.Next(0, 3);
        private readonly int secureFrom = random.Next(1, 6);
        private readonly double running = random.Next(10, 25) / 100.0;

        public string Yaml =>
            Invariant(
                $$"""
                format: 1
                time: {hours: 2}
                finance: {discount_rate: {{rate}} }
                expansion: {years: {{Years}}, load_growth: {{growth}} }
                tariffs: {t: {energy: {{ByYear(prices)}}, export: 0} }
                grid: {tariff: t}
                goals: {max_capital: {{ByYear(budgets)}}, n_minus_1_hours: {by_year: { {{secureFrom}}: 1} } }
                technologies: {engine: {type: generator, om_per_kwh: {{running}}, unit_kw: 50, cost_fixed: {{fixedCost}}, cost_per_kw: {{ByYear(
                    perKw
                )}}, lifetime: 15} }
                nodes:
                  a: {}
                  b: {critical: {{Critical}}, loads: {electricity: {{Plans.List(
                    loads
                )}} }, lost_load_per_kwh: {electricity: {{LostLoad}} }, candidates: {engine: {max_units: {{MostUnits}} } } }
                network:
                  model: transport
                  lines:
                    - {name: old, from: a, to: b, switch: closed, kva: 20}
                    - {name: thin, from: a, to: b, switch: closed, kva: {{lines[0].Kva}}, cost: {{lines[
                    0
                ].Cost}}, lifetime: 30, replaces: old}
                    - {name: thick, from: a, to: b, switch: closed, kva: {{lines[1].Kva}}, cost: {{lines[
                    1
                ].Cost}}, lifetime: 30, replaces: old}
                """
            );

        /// <summary>The least present cost from a year on. <paramref name="line"/> counts from 1, and is 0 for the old one.</summary>
        public double Least(int year, int units, int line, double annuities)
        {
            var least = year > Years ? 0 : double.PositiveInfinity;
            for (var now = units; now <= MostUnits && year <= Years; now++)
            {
                foreach (var laid in line > 0 ? [line] : new[] { 0, 1, 2 })
                {
                    var (engines, cable) = (
                        now > units ? fixedCost + (50 * (now - units) * perKw[year - 1]) : 0,
                        laid == line ? 0 : lines[laid - 1].Cost
                    );
                    var owed = annuities + (engines * Recovery(15)) + (cable * Recovery(30));
                    if (engines + cable <= budgets[year - 1] && IsSecure(year, now, laid == 0 ? 20 : lines[laid - 1].Kva))
                    {
                        least = Math.Min(
                            least,
                            ((owed + Run(year, 50 * now, laid == 0 ? 20 : lines[laid - 1].Kva)) / Math.Pow(1 + rate, year))
                                + Least(year + 1, now, laid, owed)
                        );
                    }
                }
            }

            return least;
        }

        private static string ByYear(double[] values) =>
            $"{{by_year: {{{string.Join(", ", values.Select((value, i) => Invariant($"{i + 1}: {value}")))}}} }}";

        /// <summary>The engines alone must carry the critical peak, and so must the line with one engine out.</summary>
        private bool IsSecure(int year, int units, double lineKw) =>
            year < secureFrom
            || Math.Min(50 * units, lineKw + (50 * (units - 1))) >= Critical * loads.Max() * Math.Pow(1 + growth, year - 1);

        private double Recovery(int life) => 1 / Enumerable.Range(1, life).Sum(year => Math.Pow(1 + rate, -year));

        private double Run(int year, double engineKw, double lineKw) =>
            loads.Sum(load =>
            {
                var (left, cost) = (load * Math.Pow(1 + growth, year - 1), 0.0);
                foreach (
                    var (price, kw) in new[]
                    {
                        (prices[year - 1], lineKw),
                        (running, engineKw),
                        (LostLoad, double.PositiveInfinity),
                    }.Order()
                )
                {
                    (left, cost) = (left - Math.Min(left, kw), cost + (price * Math.Min(left, kw)));
                }

                return 4380 * cost;
            });
    }
}
