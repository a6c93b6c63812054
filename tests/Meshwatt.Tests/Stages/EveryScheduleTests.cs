using System.Text.Json.Nodes;
using CsCheck;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;
using static System.FormattableString;

namespace Meshwatt.Tests.Stages;

/// <summary>
/// A site may buy engines in each of three stages, not knowing its loads and prices. Every schedule of purchases is priced here in every
/// future by merit order, with its cash flows and its payback.
/// </summary>
public sealed class EveryScheduleTests
{
    private const int MostUnits = 4;
    private const double UnitKw = 50;
    private const int Life = 12;
    private const int Years = 7;

    private static readonly int[] StageYears = [1, 3, 6];

    /// <summary>The units that stand in each stage.</summary>
    private static IEnumerable<int[]> Schedules =>
        from first in Enumerable.Range(0, MostUnits + 1)
        from second in Enumerable.Range(first, MostUnits + 1 - first)
        from third in Enumerable.Range(second, MostUnits + 1 - second)
        select new[] { first, second, third };

    [Fact]
    public void The_shared_schedule_is_the_best_of_all_and_each_rival_is_priced_in_every_future() =>
        Seeded.Sample(Gen.Int[0, 1_000_000], 8, seed =>
        {
            var drawn = new Drawn(new(seed));
            var least = Schedules.Where(units => drawn.Futures.All(future => drawn.Allows(future, units))).Min(drawn.Objective);
            foreach (var method in (string[])["whole", "decomposed"])
            {
                var plan = drawn.Plan(
                    method,
                    "--across-scenarios",
                    "--risk-weight",
                    Invariant($"{drawn.RiskWeight}"),
                    "--risk-tail",
                    "0.25"
                );
                Assert.Equal(least, (double)plan["risk"]!["objective"]!, 1e-5 * least);
                Assert.InRange((double)plan["risk"]!["bound"]!, least * (1 - 1e-5), least * (1 + 1e-7));
                foreach (var (i, future) in drawn.Futures.Index())
                {
                    Assert.Equal(drawn.Least(future), (double)plan["futures"]![i]!["foresight_cost"]!, 1e-5 * least);
                    Assert.All(plan["designs"]!.AsArray(), design =>
                    {
                        var (units, cost) = (UnitsOf(design!["builds"]!), (double?)design["futures"]![i]!["cost"]);
                        Assert.Equal(drawn.Allows(future, units), cost is not null);
                        Assert.Equal(drawn.Cost(future, units), cost ?? drawn.Cost(future, units), 1e-5 * least);
                    });
                }
            }
        });

    [Fact]
    public void A_payback_limit_gives_the_best_schedule_whose_reported_payback_keeps_it() =>
        Seeded.Sample(Gen.Int[0, 1_000_000], 16, seed =>
        {
            var drawn = new Drawn(new(seed));
            var (future, least) = (drawn.Futures[0], drawn.Least(drawn.Futures[0]));
            foreach (var method in (string[])["whole", "decomposed"])
            {
                var plan = drawn.Plan(method, "--scenario", "s0");
                int[] units =
                [
                    .. plan["stages"]!.AsArray().Select(stage => (int)Math.Round((double)stage!["sizes"]!["site"]!["engine"]!["units"]!)),
                ];
                Assert.Equal(least, (double)plan["cost"]!["total"]!, 1e-5 * least);
                Assert.InRange((double)plan["bound"]!, least * (1 - 1e-5), least * (1 + 1e-7));
                Assert.Equal(drawn.Payback(future, units) ?? -1, (double?)plan["finance"]!["payback_years"] ?? -1, 1e-3);
            }
        });

    [Fact]
    public void A_rejected_engine_pays_once_it_is_cheaper_by_its_cut() => Seeded.Sample(Gen.Int[0, 1_000_000], 8, seed =>
        {
            var drawn = new Drawn(new(seed))
            {
                PaybackYears = null,
                RiskWeight = 0,
                PriceFactor = 40,
            };
            double Expected(int[] units, double share) => (drawn with { PriceFactor = drawn.PriceFactor * share }).Objective(units);
            bool Pays(double share) => Schedules.Skip(1).Min(units => Expected(units, share)) <= Expected([0, 0, 0], share);

            var cut = (double)drawn.Plan("whole", "--across-scenarios", "--why")["why"]!["rejected"]![0]!["price_cut"]!;

            Assert.True(cut < 1 && Pays(1 - cut - 2e-4), drawn.Yaml);

            // A trial buys in one stage, and a second purchase that pays makes the whole a little cheaper.
            Assert.False(Pays(1.1 * (1 - cut)), drawn.Yaml);
        });

    private static int[] UnitsOf(JsonNode builds)
    {
        double BoughtBy(int year) => builds.AsArray().Where(build => (int)build!["year"]! <= year).Sum(build => (double)build!["kw"]!);
        return [.. StageYears.Select(year => (int)Math.Round(BoughtBy(year) / UnitKw))];
    }

    /// <summary>Each value is that of a stage. The load is half of its peak in every other hour.</summary>
    private sealed record Future(double[] PeakKw, double[] Price, double[] PerKw);

    private sealed record Drawn
    {
        private const double Running = 0.08;

        private readonly double rate;
        private readonly double fixedCost;
        private readonly bool hasCashFlows;

        public Drawn(Random random)
        {
            double[] ByStage(int least, int most, double unit) =>
                [.. StageYears.Select(_ => Math.Round(unit * random.Next(least, most), 3))];
            Futures =
            [
                .. Enumerable.Range(0, 4).Select(_ => new Future(ByStage(40, 260, 1), ByStage(110, 220, 0.001), ByStage(600, 2200, 1))),
            ];
            (rate, fixedCost, hasCashFlows) = (random.Next(0, 10) / 100.0, 9_001 * random.Next(3), random.Next(2) == 0);
            PaybackYears = random.Next(4) == 0 ? null : random.Next(15, 80) / 10.0;
            RiskWeight = random.Next(3) / 2.0;
        }

        /// <summary>They are equally likely.</summary>
        public Future[] Futures { get; }

        public double? PaybackYears { get; init; }

        /// <summary>Of the dearest future.</summary>
        public double RiskWeight { get; init; }

        public double PriceFactor { get; init; } = 1;

        public string Yaml =>
            string.Join(
                '\n',
                [
                    "format: 1\ntime: {hours: 2}\ntariffs: {t: {energy: 0.1}}\ngrid: {tariff: t}",
                    Invariant($"finance: {{discount_rate: {rate}{(hasCashFlows ? Invariant($", years: {Years}") : "")}}}"),
                    Invariant($"expansion: {{years: {Years}, stages: [{string.Join(", ", StageYears)}]}}"),
                    PaybackYears is null ? "" : Invariant($"goals: {{max_payback_years: {PaybackYears}}}"),
                    Invariant($"technologies: {{engine: {{type: generator, om_per_kwh: {Running}, unit_kw: {UnitKw}, lifetime: {Life},"),
                    Invariant($"  cost_per_kw: 1000, cost_fixed: {PriceFactor * fixedCost}}}}}"),
                    Invariant($"nodes: {{site: {{loads: {{electricity: 100}}, candidates: {{engine: {{max_units: {MostUnits}}}}}}}}}"),
                    "scenarios:",
                    .. Futures.Select(Scenario),
                ]
            );

        public JsonNode Plan(string method, params string[] options)
        {
            using var scratch = new Scratch();
            var run = CommandRun.Of([
                "plan",
                scratch.Write("case.yaml", Yaml),
                "--json",
                "--gap",
                "0.000001",
                "--method",
                method,
                .. options,
            ]);
            Assert.True(run.Exit == 0 && (string)run.Json["status"]! == "optimal", $"{method}: {run.Error}\n{Yaml}");
            return run.Json;
        }

        public bool Allows(Future future, int[] units) => PaybackYears is null || Payback(future, units) <= PaybackYears;

        public double Least(Future future) => Schedules.Where(units => Allows(future, units)).Min(units => Cost(future, units));

        public double Objective(int[] units) =>
            ((1 - RiskWeight) * Futures.Average(future => Cost(future, units))) + (RiskWeight * Futures.Max(future => Cost(future, units)));

        /// <summary>A purchase costs its annuity in each year from then on, or with cash flows its price less what is left of it.</summary>
        public double Cost(Future future, int[] units)
        {
            double Worth(int from, int to) => Enumerable.Range(from, to - from + 1).Sum(Discount);
            double PerUnitPaid(int year) =>
                hasCashFlows ? Discount(year - 1) - (Left(year) * Discount(Years)) : Worth(year, Years) / Worth(1, Life);
            return StageYears.Select((year, stage) => PerUnitPaid(year) * Bought(future, units, stage)).Sum()
                + Enumerable.Range(1, Years).Sum(year => Discount(year) * Run(future, units, StageOf(year)));
        }

        /// <summary>When the running total of savings last turns positive. Without cash flows the last stage runs on.</summary>
        public double? Payback(Future future, int[] units)
        {
            double Saving(int stage) => Run(future, [0, 0, 0], stage) - Run(future, units, stage);
            double[] flows = [0, .. Enumerable.Range(1, hasCashFlows ? Years : 200).Select(year => Saving(StageOf(year)))];
            foreach (var (stage, year) in StageYears.Index())
            {
                flows[year - 1] -= Bought(future, units, stage);
                flows[Years] += hasCashFlows ? Left(year) * Bought(future, units, stage) : 0;
            }

            double[] totals = [.. flows.Select((_, year) => flows.Take(year + 1).Sum())];
            var last = Array.FindLastIndex(totals, total => total < 0);
            return last < 0 ? 0
                : last == totals.Length - 1 ? null
                : last - (totals[last] / flows[last + 1]);
        }

        private static int StageOf(int year) => Array.FindLastIndex(StageYears, start => start <= year);

        /// <summary>The share of its life that a purchase has left at the end.</summary>
        private static double Left(int year) => 1 - ((Years - year + 1.0) / Life);

        private static string ByYear(IEnumerable<string> values) =>
            $"{{by_year: {{{string.Join(", ", StageYears.Zip(values, (year, value) => Invariant($"{year}: {value}")))}}}}}";

        private static double Run(Future future, int[] units, int stage) =>
            new[] { future.PeakKw[stage] / 2, future.PeakKw[stage] }.Sum(kw =>
                4380 * ((future.Price[stage] * kw) - ((future.Price[stage] - Running) * Math.Min(kw, UnitKw * units[stage])))
            );

        private double Discount(int year) => Math.Pow(1 + rate, -year);

        private double Bought(Future future, int[] units, int stage)
        {
            var added = units[stage] - (stage == 0 ? 0 : units[stage - 1]);
            return added == 0 ? 0 : PriceFactor * (fixedCost + (added * UnitKw * future.PerKw[stage]));
        }

        private string Scenario(Future future, int i) =>
            Invariant($"  s{i}:\n    set:\n")
            + $"      nodes.site.loads.electricity: {ByYear(future.PeakKw.Select(kw => Plans.List([kw / 2, kw])))}\n"
            + $"      tariffs.t.energy: {ByYear(future.Price.Select(price => Invariant($"{price}")))}\n"
            + $"      technologies.engine.cost_per_kw: {ByYear(future.PerKw.Select(price => Invariant($"{PriceFactor * price}")))}";
    }
}
